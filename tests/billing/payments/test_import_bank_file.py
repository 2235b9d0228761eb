import io
import json
import re
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from billing.ledger import owed_on, unused_credit
from billing.payments.audit import problems
from billing.payments.bank.import_bank_file import UnableToImport
from billing.payments.bank.transfers import UnableToMatch, match_movement
from billing.payments.debits.mandates import pay_by_direct_debit
from billing.payments.debits.outcomes import settle_unreturned_debits
from billing.payments.models import BankFile, BankMovement, Debit
from billing.reissue import cancel_and_reissue
from tests.billing.payments.bank_files import (
    DUE,
    ISSUED,
    after_due,
    credit_for,
    entry,
    export,
    load,
    mails,
    make_bill,
    make_debit,
    rejection,
    return_of,
    statement,
    status_of,
    status_report,
)
from tests.billing.runs import at, bill_month
from tests.factories import make_contract, make_user


@pytest.fixture(autouse=True)
def _the_audit_stays_clean(db):
    yield
    assert list(problems()) == []


def test_a_statement_settles_a_debit_once_whichever_file_repeats_it():
    debit = make_debit()
    assert load(statement(credit_for(debit))) == {"settled": 1}
    assert load(statement(credit_for(debit))) == load(statement(credit_for(debit), name="N2")) == {}
    assert (status_of(debit.bill, DUE), unused_credit(debit.bill.contract_id)) == ("paid", 0)


@pytest.mark.parametrize("debits_credited", [1, 2])
def test_a_batch_is_credited_whole_or_net_of_its_rejections(debits_credited):
    bills = [make_bill(), make_bill()]
    export()
    rejected = bills[1].debits.get()
    load(rejection(rejected))
    assert load(statement(entry(Decimal("1.23"), batch=rejected.batch))) == {"unmatched": 1}
    assert load(statement(entry(rejected.amount * debits_credited, batch=rejected.batch))) == {"settled": 1}
    assert [owed_on(bill) for bill in bills] == [0, rejected.amount]


@pytest.mark.parametrize("return_comes_first", [True, False])
def test_a_return_reopens_the_bill_in_either_order(return_comes_first):
    debit = make_debit()
    files = [statement(credit_for(debit)), statement(return_of(debit, "MD06")), rejection(debit, "MD06")]
    for file in reversed(files) if return_comes_first else files:
        load(file)
    assert (owed_on(debit.bill), status_of(debit.bill, DUE)) == (debit.amount, "returned")
    [mail] = mails("debit_failed")
    assert "asked the bank for a refund" in mail


def test_no_funds_is_tried_once_more_after_fresh_notice():
    first = make_debit()
    load(rejection(first))
    assert "by direct debit on 8 September 2026" in mails("debit_failed")[0]
    second = export(DUE).files[0].debits.get()
    assert (second.collection_date, second.reference) == (date(2026, 9, 8), f"{first.bill.number}-2")

    load(rejection(second), on=after_due(14))
    assert export(after_due(15)).files == []
    assert "will not debit it again" in mails("debit_failed")[1]


@pytest.mark.parametrize(("code", "status"), [("AC04", "suspended"), ("MS02", "active"), ("ZZ99", "active")])
def test_the_reason_decides_what_happens_to_the_mandate(code, status):
    debit = make_debit()
    load(rejection(debit, code))
    later = bill_month(debit.bill.contract, date(2026, 8, 1), "70", "70", "70")
    export(later.issue_date)
    debit.mandate.refresh_from_db()
    waiting = [each.bill for each in Debit.objects.filter(status="sent")]
    assert (debit.mandate.status, waiting) == (status, [later] if status == "active" else [])


def test_a_refused_file_goes_again_without_troubling_anyone():
    debit = make_debit()
    assert load(status_report(debit.file.message_id, status="ACCP")) == {}
    assert load(status_report(debit.file.message_id, reason="AC01"), on=ISSUED) == {"failed": 1}
    assert (status_of(debit.bill, ISSUED), mails("debit_failed")) == ("debit_scheduled", [])
    assert export().files[0].debits.get().collection_date == DUE


@pytest.mark.parametrize("credited_by", ["batch", "reference"])
def test_a_refused_file_that_the_bank_collects_after_all_pays_its_bills(credited_by):
    debit = make_debit()
    load(status_report(debit.file.message_id, reason="FF01"), on=ISSUED)
    assert load(statement(entry(debit.amount, **{credited_by: getattr(debit, credited_by)}))) == {
        "settled": 1
    }
    assert (status_of(debit.bill, DUE), export(DUE).files) == ("paid", [])


def test_a_debit_of_a_refused_file_stays_unpaid_if_its_return_comes_before_its_credit():
    debit = make_debit()
    load(status_report(debit.file.message_id, reason="FF01"), on=ISSUED)
    load(statement(return_of(debit, "MD06")))
    load(statement(credit_for(debit)))
    assert status_of(debit.bill, DUE) == "returned"


def test_staff_cannot_book_a_debits_money_beside_the_debit():
    debit = make_debit()
    load(statement(entry(debit.amount, batch="UNKNOWN")))
    with pytest.raises(UnableToMatch, match="collected"):
        match_movement(movement=BankMovement.objects.get(), bill=debit.bill, by=None)


def test_a_file_refused_as_a_duplicate_is_not_sent_again():
    debit = make_debit()
    assert load(status_report(debit.file.message_id, reason="AM05")) == {"unmatched": 1}
    assert export().files == []


@pytest.mark.parametrize(("code", "status"), [("AM05", "in_progress"), ("FF01", "debit_scheduled")])
def test_debits_listed_in_a_refused_file_share_its_reason(code, status):
    debit = make_debit()
    listed = (
        f"<OrgnlPmtInfAndSts><OrgnlPmtInfId>{debit.batch}</OrgnlPmtInfId><TxInfAndSts><OrgnlEndToEndId>"
        f"{debit.reference}</OrgnlEndToEndId><TxSts>RJCT</TxSts></TxInfAndSts></OrgnlPmtInfAndSts></CstmrPmtStsRpt>"
    )
    load(status_report(debit.file.message_id, reason=code).replace(b"</CstmrPmtStsRpt>", listed.encode()))
    assert (status_of(debit.bill, DUE), mails("debit_failed")) == (status, [])


def test_the_return_of_a_second_copy_leaves_the_bill_paid():
    debit = make_debit()
    twice = statement(credit_for(debit), credit_for(debit), return_of(debit, "AM05"))
    assert load(twice) == {"settled": 1, "unmatched": 1}
    assert (owed_on(debit.bill), mails("debit_failed")) == (0, [])


def test_the_refusal_of_a_file_that_counts_as_collected_goes_to_staff():
    debit = make_debit()
    settle_unreturned_debits(today=after_due(10))
    assert load(status_report(debit.file.message_id, reason="FF01")) == {"unmatched": 1}


def test_a_closed_account_that_was_already_replaced_asks_for_no_new_mandate():
    debit = make_debit()
    iban = "DE89370400440532013000"
    pay_by_direct_debit(contract=debit.bill.contract, holder_name="Anna Neri", iban=iban, now=at(DUE))
    load(rejection(debit, "AC04"))
    [mail] = mails("debit_failed")
    assert ("We will try again" in mail, "suspended" in mail) == (True, False)


def test_a_suspension_locks_the_mandates_contracts_in_one_go_as_a_bill_run_does():
    older = make_contract()
    debit = make_debit(customer=older.customer, mandate=older.mandate)
    with CaptureQueriesContext(connection) as queries:
        load(rejection(debit, "AC04"))
    first_lock = next(each["sql"] for each in queries if "FOR NO KEY UPDATE" in each["sql"])
    locked = re.search(r"\{(.*)\}", first_lock)[1].split(",")
    assert set(map(int, locked)) == {older.pk, debit.bill.contract_id}


def test_silence_settles_only_after_five_target_days():
    make_debit()
    assert [settle_unreturned_debits(today=date(2026, 9, day)) for day in (1, 2)] == [0, 1]


def test_a_bill_paid_while_its_debit_was_out_leaves_credit_for_the_next():
    debit = make_debit()
    load(statement(entry(debit.amount, text=debit.bill.number), credit_for(debit)))
    later = bill_month(debit.bill.contract, date(2026, 8, 1), "170", "170", "170")
    assert (later.credit_used, owed_on(later)) == (debit.amount, later.total - debit.amount)


def test_the_debit_of_a_cancelled_bill_pays_its_replacement():
    debit = make_debit()
    replacement = cancel_and_reissue(bill=debit.bill, reason="Wrong address", today=ISSUED)
    assert export().files == []
    load(statement(credit_for(debit)))
    assert (status_of(debit.bill, DUE), status_of(replacement, DUE)) == ("cancelled", "paid")
    assert unused_credit(replacement.contract_id) == 0


@pytest.mark.parametrize("text", ["Saldo SOR-2026-0000001", "bolletta sor 2026/1 luce", "FATTSOR20260000001"])
def test_a_transfer_is_matched_however_the_number_is_typed(text):
    bill = make_bill()
    transfer = entry(30, text=text, bank_reference="T1")
    assert load(statement(transfer, entry(-900, text="Rent"))) == {"transfers": 1, "ignored": 1}
    assert load(statement(transfer, name="N2")) == {}
    assert owed_on(bill) == bill.amount_due - 30


def test_one_transfer_pays_several_bills_oldest_first():
    first = make_bill()
    second = bill_month(first.contract, date(2026, 8, 1), "70", "70", "70")
    load(statement(entry(first.amount_due + 10, text=f"{second.number} {first.number}")))
    assert (owed_on(first), owed_on(second)) == (0, second.amount_due - 10)


def test_what_cannot_be_matched_waits_for_staff():
    bill, other = make_bill(), make_bill()
    load(statement(entry(5, text=bill.number), account="IT60X0542811101000000123456"))
    load(
        statement(
            entry(10, text="luce di luglio"),
            entry(11, text=f"{bill.number} {other.number}"),
            entry(12, text=bill.number, currency="CHF"),
            entry(-13, reference="UNKNOWN", reason="AM04"),
            entry(14, text=other.number, bank_reference="A"),
            entry(14, text=other.number),
        )
    )
    queue = {each.problem: each for each in BankMovement.objects.filter(status="open")}
    assert set(queue) == {
        "other_account",
        "no_bill",
        "several_customers",
        "not_euros",
        "unknown_debit",
        "maybe_repeated",
    }

    match_movement(movement=queue["no_bill"], bill=bill, by=make_user())
    for problem in ("no_bill", "not_euros", "unknown_debit"):
        with pytest.raises(UnableToMatch):
            match_movement(movement=queue[problem], bill=bill, by=None)
    assert owed_on(bill) == bill.amount_due - 10


def test_one_bad_entry_leaves_everything_as_it_was():
    debit = make_debit()
    with pytest.raises(UnableToImport, match="not a date"):
        load(statement(credit_for(debit), entry(5, day="soon")))
    assert (owed_on(debit.bill), BankFile.objects.count()) == (debit.amount, 0)


def test_the_command(tmp_path):
    path = tmp_path / "camt.xml"
    with pytest.raises(CommandError, match="No such file"):
        call_command("import_bank_file", path)
    path.write_bytes(statement(credit_for(make_debit())))
    first, second = io.StringIO(), io.StringIO()
    call_command("import_bank_file", path, "--json", stdout=first)
    call_command("import_bank_file", path, stdout=second)
    assert json.loads(first.getvalue())["settled"] == 1
    assert "imported before" in second.getvalue()
