from datetime import date
from io import BytesIO
from zipfile import ZipFile

import pytest
import time_machine
from django.contrib.auth.models import Permission
from django.urls import reverse

from billing.documents.deliver_bills import deliver_bills
from billing.documents.models import Delivery, EInvoice, EInvoiceBatch
from foundation.formatting import euro
from tests.billing.runs import at, make_bill
from tests.factories import make_user

QUEUE, BATCHES, INVOICES, TAXES = (
    f"admin:documents_{name}_changelist" for name in ("delivery", "einvoicebatch", "einvoice", "taxmonth")
)
PREPARE = "admin:documents_einvoicebatch_prepare"


@pytest.fixture
def staff(db, client):
    with time_machine.travel(at(date(2026, 9, 1))):
        user = make_user(is_staff=True, is_superuser=True)
        client.force_login(user)
        yield user


def act(client, route, action, row):
    return client.post(reverse(route), {"action": action, "_selected_action": [row.pk]})


def names_in(response):
    return ZipFile(BytesIO(response.getvalue())).namelist()


def test_staff_print_and_post_what_is_in_the_queue(staff, client):
    paper, mailed, _waiting = make_bill(e_bill=False), make_bill(), make_bill()
    deliver_bills(bill_ids=[paper.pk, mailed.pk])

    page = client.get(reverse(QUEUE)).text
    assert (paper.number in page, mailed.number in page) == (True, False)
    assert "non ancora recapitate: 1" in page
    assert names_in(act(client, QUEUE, "download", paper)) == [f"{paper.number}.pdf"]

    act(client, QUEUE, "mark_posted", paper)
    assert Delivery.objects.get(bill=paper).posted_at
    assert paper.number not in client.get(reverse(QUEUE)).text
    assert mailed.number in client.get(reverse(QUEUE), {"status": "all"}).text


def test_staff_export_a_batch_and_send_a_rejected_file_again(staff, client):
    bill = make_bill()
    page = client.post(reverse(PREPARE), follow=True).text
    invoice = EInvoice.objects.get()

    assert "File preparati: 1" in page
    assert bill.number in client.get(reverse(INVOICES), {"batch__id__exact": invoice.batch_id}).text
    assert names_in(act(client, BATCHES, "download", invoice.batch)) == [invoice.file_name]
    assert names_in(act(client, INVOICES, "download", invoice)) == [invoice.file_name]
    assert EInvoiceBatch.objects.get().exported_at

    act(client, INVOICES, "reject", invoice)
    client.post(reverse(PREPARE))
    assert bill.einvoices.count() == 2


def test_the_accountant_sees_last_month_and_downloads_it(staff, client):
    bill = make_bill()

    assert euro(bill.vat) in client.get(reverse(TAXES)).text
    for button, name in (("summary", "iva-accise"), ("register", "registro")):
        response = client.get(reverse(TAXES), {"month": "2026-08", button: "1"})
        assert f"{name}-2026-08.xlsx" in response["Content-Disposition"]
    for month in ("agosto", "9999-12"):
        assert "errorlist" in client.get(reverse(TAXES), {"month": month, "summary": "1"}).text


def test_looking_is_not_enough_to_act(staff, client):
    bill = make_bill(e_bill=False)
    deliver_bills(bill_ids=[bill.pk])
    clerk = make_user(is_staff=True)
    clerk.user_permissions.set(
        Permission.objects.filter(codename__in=["view_delivery", "view_einvoicebatch"])
    )
    client.force_login(clerk)

    act(client, QUEUE, "mark_posted", bill)
    assert Delivery.objects.get().status == "to_print"
    assert client.post(reverse(PREPARE)).status_code == client.get(reverse(TAXES)).status_code == 403
