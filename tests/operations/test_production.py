"""The documented commands, in production settings. No database or broker answers."""

import json
import os
from http.client import HTTPConnection

import pytest

from tests import processes


@pytest.fixture
def production(tmp_path):
    return {
        "LUCERNA_ENV": "production",
        "SECRET_KEY": os.urandom(40).hex(),
        "SITE_URL": "https://portal.example",
        "DATA_DIR": tmp_path,
        "DATABASE_URL": f"postgres://lucerna:hunter2@127.0.0.1:{processes.free_port()}/lucerna",
        "CELERY_BROKER_URL": f"redis://127.0.0.1:{processes.free_port()}/0",
        "EMAIL_URL": f"smtp://127.0.0.1:{processes.free_port()}",
    }


def test_the_deployment_check_is_clean(production):
    check = processes.start("portal", "check", "--deploy", "--fail-level=WARNING", environment=production)

    assert processes.finish(check) == "System check identified no issues (0 silenced).\n"


def test_the_deployment_check_warns_of_each_default_that_suits_only_a_demo(production):
    defaults = {name: production[name] for name in ("LUCERNA_ENV", "SECRET_KEY", "DATA_DIR")}

    _, warnings = processes.start("portal", "check", "--deploy", environment=defaults).communicate()

    assert [
        code
        for code in ("accounts.W001", "portal.W001", "portal.W002", "portal.W003")
        if code not in warnings
    ] == []


def test_gunicorn_answers_probes_over_plain_http_and_logs_only_json(production):
    port = processes.free_port()
    web = ("gunicorn", "--config=python:portal.gunicorn", f"--bind=127.0.0.1:{port}", "--workers=1")

    def status_of(path, **headers):
        client = HTTPConnection("127.0.0.1", port)
        client.request("GET", path, headers=headers | {"Connection": "close"})
        with client.getresponse() as response:
            return response.status

    with processes.running(*web, environment=production) as server:
        processes.wait_until(lambda: processes.is_listening(port), "gunicorn listens")
        assert (status_of("/healthz"), status_of("/readyz")) == (200, 503)
        assert status_of("/offers/", Host="portal.example") == 301
        behind_tls = {"Host": "portal.example", "X-Forwarded-Proto": "https"}
        assert status_of("/offers/anna-bianchi/?email=anna@example.com", **behind_tls) == 500
        server.terminate()
        out, log = server.communicate()

    assert "ERROR" in [json.loads(line)["level"] for line in (out + log).splitlines()]
    assert "Connection refused" in log
    assert "anna" not in log
    assert "hunter2" not in log
