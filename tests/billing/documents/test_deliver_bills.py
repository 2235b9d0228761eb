import logging
from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from accounts.deliver_message import RETRY_DELAYS, deliver_message
from accounts.models import Message
from billing.cancel_bill import cancel_bill
from billing.documents import tasks
from billing.documents.bill_pdf import bill_pdf
from billing.documents.deliver_bills import deliver_bills, record_as_delivered
from billing.documents.models import Delivery, StoredPdf
from billing.documents.queries import undelivered_bills
from billing.models import Bill
from foundation.formatting import euro
from tests.billing.documents import samples
from tests.billing.runs import make_bill

pytestmark = pytest.mark.django_db


@pytest.fixture
def committing(django_capture_on_commit_callbacks):
    return lambda: django_capture_on_commit_callbacks(execute=True)


def test_a_bill_is_mailed_once_however_often_its_task_runs(committing, mailoutbox):
    with committing():
        bill = make_bill()
        assert not StoredPdf.objects.exists()  # nothing slow happens inside the run
    with committing():
        tasks.deliver_bills.delay([bill.pk])
        tasks.sweep_bills.delay()

    [mail] = mailoutbox
    assert mail.to == [bill.customer.email]
    assert bill.number in mail.subject
    assert f"Il 25/08/2026 addebiteremo {euro(bill.amount_due)}" in mail.body
    assert f"/bills/{bill.public_id}/pdf/" in mail.body
    assert list(mail.attachments[0]) == [f"{bill.number}.pdf", bill_pdf(bill), "application/pdf"]


def test_the_sweep_delivers_a_bill_whose_task_was_lost(committing, mailoutbox):
    make_bill()
    with committing():
        tasks.sweep_bills.delay()
    assert len(mailoutbox) == 1


def test_mails_say_when_there_is_nothing_to_pay():
    bill = samples.below_zero()
    note = cancel_bill(bill=bill, reason="Errore", today=bill.issue_date)
    deliver_bills(bill_ids=[bill.pk, note.pk])

    credit, cancellation = Message.objects.filter(kind="bill_issued").order_by("pk")
    assert f"hai un credito di {euro(-bill.amount_due)}" in credit.body
    assert f"annulla la bolletta {bill.number}" in cancellation.body
    assert "€" not in credit.subject + cancellation.subject


def test_mail_that_keeps_failing_goes_to_print_and_the_contract_stays_digital(settings):
    settings.EMAIL_BACKEND = "no.such.Backend"
    bill = make_bill("sonnen-energia")
    deliver_bills(bill_ids=[bill.pk])
    message_id = Delivery.objects.get().message_id

    for day in range(len(RETRY_DELAYS) + 1):
        assert Delivery.objects.get().status == "by_mail"
        deliver_message(message_id=message_id, now=timezone.now() + timedelta(days=day))

    assert Delivery.objects.values_list("status", "paper_reason").get() == ("to_print", "mail_failed")
    bill.contract.refresh_from_db()
    assert bill.contract.e_bill
    assert not bill.contract.adjustments.exists()


def test_a_paper_bill_goes_straight_to_print():
    deliver_bills(bill_ids=[make_bill(e_bill=False).pk])

    assert Delivery.objects.values_list("status", "paper_reason").get() == ("to_print", "chosen")
    assert not Message.objects.filter(kind="bill_issued").exists()


def test_a_bill_that_cannot_be_stored_waits_and_does_not_stop_the_next(settings, tmp_path, caplog):
    settings.MEDIA_ROOT = tmp_path
    stuck, fine = make_bill(), make_bill()
    (tmp_path / f"bills/2026/08/{stuck.number}.pdf/in the way").mkdir(parents=True)

    with caplog.at_level(logging.ERROR):
        deliver_bills(bill_ids=[stuck.pk, fine.pk])

    assert list(undelivered_bills()) == [stuck]
    assert stuck.number in caplog.text
    assert default_storage.exists(fine.stored_pdf.path)


def test_past_bills_can_be_issued_without_ever_being_sent(committing, mailoutbox, settings):
    settings.BILL_DELIVERY = False
    with committing():
        make_bill()
        tasks.sweep_bills.delay()
    record_as_delivered(Bill.objects.all())
    settings.BILL_DELIVERY = True
    with committing():
        tasks.sweep_bills.delay()

    assert not mailoutbox
    assert not StoredPdf.objects.exists()
