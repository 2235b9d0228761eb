import json

import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from kombu import Connection

from portal import health
from portal.wsgi import application
from tests.processes import free_port

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _keep_the_tests_transaction(monkeypatch):
    monkeypatch.setattr(health, "close_old_connections", lambda: None)


def probe(path):
    statuses = []
    (body,) = application({"PATH_INFO": path}, lambda status, headers: statuses.append(int(status[:3])))
    return *statuses, json.loads(body)


def test_alive_asks_nothing_of_the_database(django_assert_num_queries):
    with django_assert_num_queries(0):
        assert probe("/healthz") == (200, {"status": "ok"})


def test_ready():
    assert probe("/readyz") == (200, {"status": "ok", "database": "ok", "cache": "ok", "broker": "ok"})


def test_not_ready_until_the_database_is_migrated():
    MigrationRecorder(connection).migration_qs.filter(app="billing").delete()

    status, report = probe("/readyz")

    assert (status, report["database"]) == (503, "not migrated")


def test_still_serving_without_a_broker(monkeypatch):
    monkeypatch.setattr(
        health.app, "connection_for_write", lambda: Connection(f"redis://127.0.0.1:{free_port()}")
    )

    status, report = probe("/readyz")

    assert (status, report["status"], report["broker"]) == (200, "degraded", "unreachable")
