import json
import logging
from io import StringIO
from smtplib import SMTPRecipientsRefused

import pytest
from django.db import IntegrityError

from accounts.tasks import deliver_message
from foundation.logs import JsonFormatter, mask
from tests.factories import make_customer

logger = logging.getLogger("lucerna.test")


@pytest.fixture
def log():
    handler = logging.StreamHandler(StringIO())
    handler.setFormatter(JsonFormatter())
    logging.root.addHandler(handler)
    yield handler.stream
    logging.root.removeHandler(handler)


@pytest.mark.parametrize(
    ("text", "masked"),
    [
        ("to <Mario.Rossi+luce@posta.example.it>", "to <[e-mail]>"),
        ("IT60X0542811101000000123456,", "[iban],"),
        ("IT60 X054 2811 1010 0000 0123 456.", "[iban]."),
        ("RSSMRA70A01H501S", "[tax code]"),
        ("rssmra70a01h5l1s.pdf", "[tax code].pdf"),
        ("curve_IT001E12345678.csv", "curve_[pod].csv"),
        ("PDR 00881234567890, VAT IT00743110157", "PDR [number], VAT IT[number]"),
        ("0d9f3b1e-6a52-4c1f-9d0e-2b7c8a4f5e61", "[token]"),
        ("from 203.0.113.7", "from [ip]"),
        ("redis://:s3cret@broker:6379/0 is down", "redis://broker:6379 is down"),
        ("Referer https://site.example/amico/ANNA42/?key=x", "Referer https://site.example"),
    ],
)
def test_codes_and_secrets_are_masked(text, masked):
    assert mask(text) == masked


def test_what_an_operator_needs_is_kept():
    text = "Bill SOR-2026-0000001 of contract 4821, 2026-11-05, at 127.0.0.1:8000: billing.tasks.bill_chunk"

    assert mask(text) == text


def test_a_database_error_gives_its_constraint_and_not_its_row(db, log):
    customer = make_customer(last_name="Pellegrini")
    try:
        make_customer(last_name="Pellegrini", email=customer.email, street=None)
    except IntegrityError as error:
        quoted = str(error)
        logger.exception("Could not save: %s", error)

    assert "Pellegrini" in quoted
    assert "Pellegrini" not in log.getvalue()
    entry = json.loads(log.getvalue())
    assert (entry["level"], entry["message"]) == ("ERROR", "Could not save: IntegrityError")
    assert entry["errors"][1]["sqlstate"] == "23502"
    assert any("in make_customer" in frame for frame in entry["errors"][0]["stack"])


def test_an_outage_keeps_its_text_without_the_address(log):
    logger.error("Not sent", exc_info=SMTPRecipientsRefused({"anna@example.com": (550, b"Mailbox full")}))

    assert json.loads(log.getvalue())["errors"][0]["text"] == "{'[e-mail]': (550, b'Mailbox full')}"


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("/offers/anna-bianchi/?email=anna@example.com", "Not Found: /offers/<slug:slug>/"),
        ("/no such page/Anna Bianchi", "Not Found: [path]"),
    ],
)
def test_a_request_is_logged_by_its_route(db, client, log, path, message):
    client.get(path)

    entry = json.loads(log.getvalue())
    assert (entry["message"], entry["method"], entry["status"]) == (message, "GET", 404)


def test_a_failed_task_is_logged_without_its_arguments_or_the_text_of_its_error(db, log):
    deliver_message.apply(["Anna Bianchi"], throw=False)

    assert "Bianchi" not in log.getvalue()
    entry = json.loads(log.getvalue())
    assert entry["task"] == "accounts.tasks.deliver_message"
    assert entry["errors"][0]["type"] == "builtins.ValueError"


def test_a_mistake_in_a_log_call_does_not_print_its_arguments():
    record = logging.makeLogRecord({"msg": "Contract %d", "args": ("Anna Bianchi",)})

    assert json.loads(JsonFormatter().format(record))["message"] == "Contract %d"
