"""/healthz and /readyz. They answer before Django does, since probes come over plain HTTP to a bare address."""

import json
import logging
from collections.abc import Callable, Iterable
from functools import cache
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.core.cache import cache as shared_cache
from django.db import close_old_connections, connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from portal.celery import app

logger = logging.getLogger(__name__)


def with_probes(site: WSGIApplication) -> WSGIApplication:
    def application(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        match environ.get("PATH_INFO"):
            case "/healthz":
                return _answer(start_response, {"status": "ok"})
            case "/readyz":
                return _answer(start_response, _readiness())
        return site(environ, start_response)

    return application


def _answer(start_response: StartResponse, report: dict[str, str]) -> list[bytes]:
    status = "503 Service Unavailable" if report["status"] == "unavailable" else "200 OK"
    start_response(status, [("Content-Type", "application/json"), ("Cache-Control", "no-store")])
    return [json.dumps(report).encode()]


def _readiness() -> dict[str, str]:
    """Without its broker the site still serves: work waits in the database."""
    parts = {"database": _state(_database), "cache": _state(_cache), "broker": _state(_broker)}
    if parts["database"] != "ok" or parts["cache"] != "ok":
        return {"status": "unavailable"} | parts
    return {"status": "ok" if parts["broker"] == "ok" else "degraded"} | parts


def _state(probe: Callable[[], str]) -> str:
    try:
        return probe()
    except Exception:  # each backend has errors of its own
        logger.warning("A readiness probe failed.", exc_info=True)
        return "unreachable"


def _database() -> str:
    close_old_connections()
    applied = MigrationRecorder(connection).applied_migrations()
    return "ok" if _latest_migrations() <= applied.keys() else "not migrated"


@cache
def _latest_migrations() -> set[tuple[str, str]]:
    return set(MigrationLoader(None).graph.leaf_nodes())


def _cache() -> str:
    shared_cache.get("readiness")
    return "ok"


def _broker() -> str:
    with app.connection_for_write() as broker:
        broker.ensure_connection(max_retries=0)
    return "ok"
