from datetime import date
from decimal import Decimal

import pytest
from lxml import etree

from intake.bank import read_bank_file
from intake.errors import UnreadableFile
from tests.billing.payments.bank_files import entry, statement, status_report
from tests.outside import shared


def sample(name):
    return read_bank_file(shared(f"samples/bank/{name}").read_bytes(), name)


def test_a_real_status_report():
    assert [(each.reference, each.reason_code) for each in sample("pain.002_reject.xml").statuses] == [
        ("E2EID1", "AC01"),
        ("E2EID2", "MS02"),
        ("E2EID3", "MD06"),
        ("E2EID4", "AM04"),
    ]


def test_a_cbi_status_report():
    [status] = sample("synthetic_cbi_sdd_status_00.01.00.xml").statuses
    assert (status.reference, status.is_rejection, status.reason_code) == ("0002", True, "AM04")


def test_a_real_return():
    [movement] = sample("camt.054_return.xml").movements
    assert (movement.reference, movement.amount, movement.reason_code) == ("E2EID1", -100, "AC06")
    assert movement.is_reversal


@pytest.mark.parametrize("name", ["camt.053.001.02.xml", "camt.053.001.08.xml"])
def test_real_statements_in_both_versions(name):
    [movement] = sample(name).movements
    assert (movement.amount, movement.booking_date) == (Decimal("8.85"), date(2014, 12, 31))
    assert (movement.payer, movement.text) == ("NAME NAME", "4654654654654654")


def test_an_entry_is_split_into_its_details():
    amounts = [(abs(each.amount), each.currency) for each in sample("camt.054.001.08.xml").movements]
    assert amounts == [(Decimal("3.1"), "CHF"), (Decimal("3.2"), "CHF"), (Decimal("3.2"), "CHF")]


@pytest.mark.parametrize(
    ("content", "schema"),
    [
        (status_report("M", batch="B", reference="R"), "pain.002.001.10"),
        (
            statement(entry(5, text="x"), entry(-5, reference="R", reason="AM04"), entry(5, batch="B")),
            "camt.054.001.08",
        ),
    ],
    ids=["status", "statement"],
)
def test_our_own_fixtures_follow_the_schemas(content, schema):
    etree.XMLSchema(file=str(shared(f"schemas/iso20022/{schema}.xsd"))).assertValid(etree.fromstring(content))


def test_pending_entries_are_left_out_and_equal_ones_told_apart():
    movements = read_bank_file(statement(entry(5), entry(5), entry(7, status="PDNG")), "a.xml").movements
    assert len({each.identity for each in movements}) == len(movements) == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (status_report("M", status="KO"), "not one of: RJCT"),
        (b"date;amount\n", "not a pain.002"),
        (b"<Document><CstmrDrctDbtInitn/></Document>", "not a pain.002"),
        (statement(entry(5))[:-40], "damaged"),
        (statement(entry(Decimal("5.001"))), "euros and cents"),
        (statement(entry(5, day="2026-02-30")), "row 6.*not a date"),
        (statement(entry(5).replace("CRDT", "")), "missing"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read_bank_file(content, "a.xml")
