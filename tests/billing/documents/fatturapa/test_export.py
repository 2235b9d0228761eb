import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from io import StringIO
from threading import Barrier

import pytest
import time_machine
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection

from accounts.models import Customer
from billing.documents.deliver_bills import deliver_bills
from billing.documents.fatturapa import prepare_batches as batches
from billing.documents.models import EInvoice, EInvoiceBatch
from tests.billing.runs import at, make_bill
from tests.factories import make_customer


@pytest.fixture(autouse=True)
def _in_september():
    with time_machine.travel(at(date(2026, 9, 1))):
        yield


def export(folder):
    out = StringIO()
    call_command("export_einvoices", "--json", out=folder, stdout=out)
    return json.loads(out.getvalue())["exported"]


def on_disk(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def kept():
    return {each.file_name: bytes(each.xml) for each in EInvoice.objects.all()}


def test_each_bill_is_exported_once_and_its_exact_file_is_kept(db, tmp_path):
    make_bill()
    make_bill("sonnen-energia")
    make_bill(on=date(2026, 9, 2))  # the SdI refuses a date in the future

    assert (export(tmp_path / "new"), export(tmp_path / "again")) == (2, 0)
    assert on_disk(tmp_path / "new") == kept()
    with pytest.raises(DatabaseError):
        EInvoice.objects.update(xml=b"")


def test_a_bad_bill_is_named_and_waits_for_its_customer_to_be_corrected(db, tmp_path):
    bad = make_bill(customer=make_customer(tax_code="RSSMRA70A01H501X"))
    make_bill()

    with pytest.raises(CommandError, match=f"{bad.number}: the customer's codice fiscale is not valid"):
        export(tmp_path)
    assert len(on_disk(tmp_path)) == 1

    Customer.objects.update(tax_code="RSSMRA70A01H501S")
    assert export(tmp_path) == 1


def test_production_does_not_export_a_supplier_with_example_details(db, tmp_path, settings):
    make_bill()
    settings.ALLOW_EXAMPLE_VALUES = False
    with pytest.raises(CommandError, match="example details"):
        export(tmp_path)
    assert not EInvoiceBatch.objects.exists()


def test_a_rejected_invoice_goes_again_under_a_new_name(db, tmp_path):
    bill = make_bill()
    export(tmp_path)
    Customer.objects.update(sdi_code="ABC1234")
    batches.mark_as_rejected(invoices=EInvoice.objects.all())
    export(tmp_path)

    old, new = (on_disk(tmp_path)[each.file_name] for each in bill.einvoices.order_by("pk"))
    assert (b"ABC1234" in old, b"ABC1234" in new) == (False, True)


def test_an_interrupted_export_overwrites_nothing_and_resumes(db, tmp_path):
    make_bill()
    make_bill()
    batches.prepare_batches(now=at(date(2026, 9, 1)))
    stranger = tmp_path / EInvoice.objects.latest("pk").file_name
    stranger.write_text("from another system")

    with pytest.raises(CommandError, match="already there"):
        export(tmp_path)
    assert stranger.read_text() == "from another system"

    stranger.unlink()
    assert export(tmp_path) == 2
    assert on_disk(tmp_path) == kept()


def test_two_workers_at_once_export_and_mail_each_bill_once(
    transactional_db, tmp_path, settings, monkeypatch, mailoutbox
):
    settings.BILL_DELIVERY = False
    monkeypatch.setattr(batches, "BATCH_SIZE", 1)
    bill_ids = [make_bill().pk for _ in range(3)]
    together = Barrier(2)

    def work(name):
        try:
            together.wait()
            export(tmp_path / name)
            together.wait(timeout=30)
            deliver_bills(bill_ids=bill_ids)
            return list(on_disk(tmp_path / name))
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        one, other = pool.map(work, "ab")

    assert sorted(one + other) == sorted(kept())
    assert len(kept()) == len(mailoutbox) == 3
