import errno
import io
import json
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
import time_machine
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import etree

from accounts.models import Mandate
from billing.ledger import owed_on
from billing.payments.correct_balance import write_off
from billing.payments.debits.mandates import pay_by_direct_debit, revoke_mandate
from billing.payments.models import Debit, DebitFile
from billing.payments.record_payment import record_payment
from offers.models import Supplier
from tariffs.models import Tax
from tests.billing.payments.bank_files import DUE, ISSUED, after_due, export, mails, make_bill, status_of
from tests.billing.runs import at, bill_month
from tests.factories import make_contract
from tests.outside import shared

pytestmark = pytest.mark.django_db


def texts(file, path):
    steps = "/".join(f"{{*}}{step}" for step in path.split("/"))
    return [each.text for each in etree.fromstring(file.content).iterfind(f".//{steps}")]


def change_mandate(bill, **fields):
    Mandate.objects.filter(pk=bill.contract.mandate_id).update(**fields)


@pytest.mark.parametrize(
    ("file_format", "wrapped", "schema"),
    [
        ("cbi", False, "cbi/CBISDDReqLogMsg.00.01.01.xsd"),
        ("cbi", True, "cbi/CBIBdySDDReq.00.01.01.xsd"),
        ("pain008", False, "iso20022/pain.008.001.08.xsd"),
    ],
)
def test_awkward_debtors_make_a_valid_file(file_format, wrapped, schema, settings):
    settings.SDD_CBI_WRAPPER = wrapped
    small, swiss, paid = make_bill(), make_bill(), make_bill()
    change_mandate(small, holder_name="Niccolò Müller & <Figli> " + "x" * 90, bic="nonsense")
    change_mandate(swiss, iban="CH9300762011623852957", bic="UBSWCHZH80A")
    record_payment(bill=small, amount=small.amount_due - Decimal("0.5"), paid_date=ISSUED, key="a")
    record_payment(bill=paid, amount=paid.amount_due + 1, paid_date=ISSUED, key="b")

    [file] = export(file_format=file_format).files

    assert texts(file, "InstdAmt") == ["0.50", str(swiss.amount_due)]
    assert texts(file, "GrpHdr/CtrlSum") == [str(swiss.amount_due + Decimal("0.50"))]
    assert texts(file, "Dbtr/Nm")[0] == "Niccolo Muller + Figli " + "x" * 47
    assert Mandate.objects.get(pk=small.contract.mandate_id).holder_name.startswith("Niccolò Müller &")
    assert (texts(file, "DbtrAgt/FinInstnId/BICFI"), texts(file, "TwnNm")) == (["UBSWCHZH80A"], ["Milano"])
    etree.XMLSchema(file=str(shared(f"schemas/{schema}"))).assertValid(etree.fromstring(file.content))


def test_each_supplier_has_a_file_and_no_debit_goes_twice():
    bills = [make_bill(), make_bill("nen-luce"), make_bill(payment_method="card")]
    assert [file.supplier for file in export().files] == [bills[0].supplier, bills[1].supplier]
    assert export().files == []
    assert (Debit.objects.count(), owed_on(bills[0])) == (2, bills[0].amount_due)


@pytest.mark.parametrize(
    ("issued", "exported", "notice_days", "collected"),
    [
        (ISSUED, ISSUED, 14, DUE),
        (ISSUED, ISSUED, 24, date(2026, 8, 31)),  # the notice ends on a Saturday
        (ISSUED, date(2026, 8, 29), 14, date(2026, 9, 1)),  # made on Saturday, handed in on Monday
        (ISSUED, date(2027, 3, 25), 14, date(2027, 3, 30)),  # over Easter
    ],
)
def test_the_collection_date(issued, exported, notice_days, collected, settings):
    settings.SDD_NOTICE_DAYS = notice_days
    make_bill(on=issued)
    assert texts(export(exported).files[0], "ReqdColltnDt") == [str(collected)]


def test_a_debit_waits_until_it_is_near_enough(settings):
    settings.SDD_DAYS_AHEAD = 14
    make_bill()
    assert (len(export(after_due(-15)).files), len(export(after_due(-14)).files)) == (0, 1)


def test_only_a_mandates_first_debit_is_marked_as_such(settings):
    settings.SDD_SEND_FRST = True
    contract = make_bill().contract
    first = export().files[0]
    bill_month(contract, date(2026, 8, 1), "70", "70", "70")
    assert (texts(first, "SeqTp"), texts(export(date(2026, 9, 5)).files[0], "SeqTp")) == (["FRST"], ["RCUR"])


@pytest.mark.parametrize(
    "fault",
    [
        {"iban": "IT00X0542811101000000123456"},
        {"holder_name": "🙂"},
        {"reference": "à"},
        {"creditor_id": "X"},
    ],
)
def test_one_bad_debtor_does_not_sink_the_file(fault):
    bad, good = make_bill(), make_bill()
    change_mandate(bad, signed_at=at(ISSUED), **fault)
    result = export()
    assert [each.name for each in result.bills_left_out] == [bad.number]
    assert [debit.bill for debit in result.files[0].debits.all()] == [good]
    assert status_of(bad, after_due(1)) == "overdue"
    assert "0542811101" not in result.bills_left_out[0].reason + mails("mandate_stopped")[0]


def test_the_time_barred_part_is_never_debited():
    Tax.objects.filter(name="iva_electricity").update(last_date=date(2028, 12, 31))
    bill = make_bill(on=date(2028, 8, 31))
    assert 0 < bill.time_barred < bill.amount_due
    write_off(bill=bill, amount=Decimal(1), reason="Claimed", today=bill.issue_date, key="a")
    change_mandate(bill, last_presented_date=date(2028, 1, 1))
    assert export(bill.issue_date).files[0].total == bill.amount_due - bill.time_barred


@pytest.mark.parametrize(
    ("last_used", "status"), [(date(2023, 8, 5), "lapsed"), (date(2023, 8, 6), "active")]
)
def test_a_mandate_lapses_after_36_unused_months(last_used, status):
    bill = make_bill()
    change_mandate(bill, last_presented_date=last_used)
    assert len(export().files) == (status == "active")
    assert Mandate.objects.get().status == status


def test_a_new_iban_gets_its_own_notice():
    bill = make_bill()
    old = bill.contract.mandate
    pay_by_direct_debit(
        contract=bill.contract,
        holder_name="Anna Neri",
        iban="de89 3704 0044 0532 0130 00",
        now=at(after_due(-5)),
    )
    [file] = export(after_due(-5)).files
    assert (texts(file, "DbtrAcct/Id/IBAN"), texts(file, "ReqdColltnDt")) == (
        ["DE89370400440532013000"],
        ["2026-09-03"],
    )
    assert "by direct debit on 3 September 2026" in mails("mandate_signed")[0]
    assert Mandate.objects.get(pk=old.pk).status == "revoked"


def test_a_revoked_mandate_is_not_used_and_its_discount_ends():
    discounted = make_contract("piu-solidale-luce")
    for contract in (make_bill().contract, discounted):
        revoke_mandate(mandate=contract.mandate, today=ISSUED)
    discounted.refresh_from_db()
    assert (export().files, discounted.payment_method) == ([], "transfer")


def test_queries_do_not_grow_with_the_debits():
    counts = []
    for bills in (1, 4):
        for _ in range(bills):
            make_bill()
        with CaptureQueriesContext(connection) as queries:
            assert export().files[0].count == bills
        counts.append(len(queries))
    assert counts[0] == counts[1]


@time_machine.travel(at(ISSUED))
def test_the_command_writes_the_kept_file_and_names_a_supplier_at_fault(tmp_path):
    bill, other = make_bill(), make_bill("nen-luce")
    Supplier.objects.filter(pk=other.supplier_id).update(cuc="")
    (tmp_path / "taken").touch()
    with pytest.raises(CommandError, match="taken"):
        call_command("export_debits", "--out", tmp_path / "taken")
    assert not Debit.objects.exists()

    out = io.StringIO()
    with pytest.raises(CommandError, match="CUC"):
        call_command("export_debits", "--format", "cbi", "--out", tmp_path / "new", "--json", stdout=out)
    assert json.loads(out.getvalue())["total"] == str(bill.amount_due)
    assert [each.read_bytes() for each in (tmp_path / "new").iterdir()] == [DebitFile.objects.get().content]


@time_machine.travel(at(ISSUED))
@pytest.mark.parametrize(("step", "debits_sent"), [("open", 0), ("replace", 1)])
def test_a_disk_that_fails_before_or_after_the_commit_loses_no_file(step, debits_sent, tmp_path, monkeypatch):
    make_bill()
    works = getattr(Path, step)

    def fail(path, *args, **kwargs):
        if path.parent == tmp_path:
            raise OSError(errno.ENOSPC, "No space left on device", str(path))
        return works(path, *args, **kwargs)

    with monkeypatch.context() as patched:
        patched.setattr(Path, step, fail)
        with pytest.raises(CommandError, match="No space left"):
            call_command("export_debits", "--out", tmp_path)
    assert Debit.objects.count() == debits_sent

    (tmp_path / ".SOR-NEVER-COMMITTED.sdd").write_text("<half")
    out = io.StringIO()
    call_command("export_debits", "--out", tmp_path, "--json", stdout=out)
    assert json.loads(out.getvalue())["debits"] == 1
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [DebitFile.objects.get().content]
