"""The customer's pages and the admin, without a browser."""

import io
import uuid
from decimal import Decimal
from functools import partial

import pytest
import time_machine
from django.apps import apps
from django.contrib import admin
from django.contrib.admin.models import LogEntry
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import load_workbook
from pypdf import PdfReader

from accounts.models import Mandate
from billing.ledger import owed_on, unused_credit
from billing.payments import tasks
from billing.payments.arrears.chase_arrears import chase_arrears
from billing.payments.arrears.instalment_plans import request_plan
from billing.payments.cards.pay_by_card import pay_by_card
from billing.payments.debits import staff_export
from billing.payments.models import BankFile, BankMovement, DebitFile, FormalNotice
from billing.payments.queries import card_of
from offers.models import Supplier
from tests.billing.payments.bank_files import (
    ISSUED,
    after_due,
    credit_for,
    entry,
    export,
    load,
    mails,
    make_bill,
    make_debit,
    return_of,
    statement,
    status_of,
)
from tests.billing.runs import at
from tests.factories import make_user


@pytest.fixture
def bill(db, client):
    with time_machine.travel(at(ISSUED)):
        bill = make_bill()
        client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
        client.force_login(bill.customer.user)
        yield bill


@pytest.fixture
def staff(bill, client):
    client.force_login(make_user(is_staff=True, is_superuser=True))
    return client


def url(name, row):
    return reverse(f"payments:{name}", args=[row.public_id])


def act(staff, model, action, pk, **answers):
    data = {"action": action, "_selected_action": pk}
    changelist = reverse(f"admin:{model}_changelist")
    assert 'name="confirm"' in staff.post(changelist, data).text
    return staff.post(changelist, data | {"confirm": "1"} | answers, follow=True).text


def upload(staff, content):
    page = staff.get(reverse("admin:payments_bankfile_add")).url
    return staff.post(page, {"file": SimpleUploadedFile("a.xml", content)}, follow=True)


def confirm(staff, preview):
    assert 'name="confirmed"' in preview.text
    fingerprint = preview.context["job"].outcome["fingerprint"]
    return staff.post(preview.request["PATH_INFO"], {"confirmed": fingerprint}, follow=True)


def test_nobody_else_reaches_a_customers_pages(client, bill):
    payment, contract = pay_by_card(bill=bill, now=at(ISSUED)), bill.contract
    of_contract = ("sign_mandate", "revoke_mandate", "use_method", "save_card", "remove_card")
    pages = [url("method", contract), url("mandate_pdf", contract.mandate), url("card_paid", payment)]
    forms = [url("pay", bill), url("plan", bill), *(url(name, contract) for name in of_contract)]

    def answers():
        return [*map(client.get, pages), *map(client.post, forms)]

    client.force_login(make_user())
    assert {each.status_code for each in answers()} == {404}
    assert bill.number not in client.get(reverse("payments:statement"), {"supply": contract.public_id}).text
    client.logout()
    assert {each.url.partition("?")[0] for each in answers()} == {reverse("account_login")}


def test_changing_iban_then_revoking(client, bill):
    form = {"holder_name": "Anna <b>Neri</b>", "agrees": "on"}
    page = url("sign_mandate", bill.contract)
    assert "not valid" in client.post(page, form | {"iban": "FR1420041010050500013M02607"}).text
    text = client.post(page, form | {"iban": "FR1420041010050500013M02606"}, follow=True).text
    assert ("FR•• •••• 2606" in text, "0500013M" in text, "<b>Neri" in text) == (True, False, False)

    mandate = Mandate.objects.get(status="active")
    pdf = PdfReader(io.BytesIO(client.get(url("mandate_pdf", mandate)).getvalue()))
    assert mandate.reference in pdf.pages[0].extract_text()
    assert "cannot collect" in client.post(url("revoke_mandate", bill.contract), follow=True).text
    assert status_of(bill, ISSUED) == "to_pay"


def test_saving_and_removing_a_card(client, bill):
    gateway = client.post(url("save_card", bill.contract)).url
    assert "Test •••• 4242" in client.post(gateway, {"card": "4242"}, follow=True).text
    assert status_of(bill, ISSUED) == "card_scheduled"
    client.post(url("remove_card", bill.contract))
    assert (card_of(bill.customer_id), status_of(bill, ISSUED)) == (None, "to_pay")


def test_going_back_without_paying_then_paying_a_part(client, bill):
    client.post(url("pay", bill), {"amount": "10"})
    assert "Nothing was taken" in client.get(url("card_paid", bill.card_payments.get()), follow=True).text
    client.post(client.post(url("pay", bill), {"amount": "10,00 €"}).url, {"card": "4242"}, follow=True)
    assert (owed_on(bill), status_of(bill, ISSUED)) == (bill.amount_due - 10, "debit_scheduled")


def test_with_no_gateway_there_are_no_cards(client, bill, settings):
    gateway = client.post(url("save_card", bill.contract)).url
    settings.CARD_GATEWAY = "none"
    assert "Pay now by card" not in client.get(url("pay", bill)).text
    assert "Save a card" not in client.get(url("method", bill.contract)).text
    assert (
        client.get(gateway).status_code == client.post(reverse("payments:stripe_webhook")).status_code == 404
    )


def test_asking_for_instalments(client, bill):
    assert "Instalments requested" in client.post(url("plan", bill), {"count": 3}, follow=True).text
    assert "already been asked" in client.get(url("plan", bill), follow=True).text


def test_staff_export_download_import_and_match(staff, bill):
    staff.post(reverse("admin:payments_debitfile_add"), {"file_format": "pain008"})
    file = DebitFile.objects.get()
    assert staff.get(reverse("admin:payments_debitfile_download", args=[file.pk])).getvalue() == file.content
    assert f"{bill.number}-1" in staff.get(reverse("admin:payments_debit_changelist"), {"file": file.pk}).text

    assert "not a pain.002" in upload(staff, b"a;b").text
    assert (
        "Left for staff in Bank movements: 1"
        in confirm(staff, upload(staff, statement(entry(10, text="luce")))).text
    )
    act(staff, "payments_bankmovement", "match", BankMovement.objects.get().pk, bill=bill.number.lower())
    assert owed_on(bill) == bill.amount_due - 10

    request_plan(bill=bill, count=2, today=ISSUED)
    act(staff, "payments_instalmentplan", "grant", bill.plan.pk)
    assert "already been answered" in act(staff, "payments_instalmentplan", "refuse", bill.plan.pk)
    pay_by_card(bill=bill, despite_debit=True, now=at(ISSUED))
    for model in [Mandate, *filter(admin.site.is_registered, apps.get_app_config("payments").get_models())]:
        name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        pages = [reverse(f"{name}_changelist"), reverse(f"{name}_changelist") + "?q=x"]
        pages += [
            reverse(f"{name}_change", args=[row.pk])
            for row in model.objects.all()[:1]
            if model.__name__ != "ContractInCredit"
        ]
        for page in pages:
            response = staff.get(page)
            assert (response.status_code, bill.contract.mandate.iban in response.text) == (200, False), page


def test_staff_record_a_payment_and_refund_the_surplus(staff, bill):
    sheet = load_workbook(io.BytesIO(staff.get(reverse("admin:payments_ageing") + "?xlsx").getvalue())).active
    assert sheet["B2"].value == float(bill.amount_due)
    act(
        staff,
        "payments_receivable",
        "pay",
        bill.pk,
        amount=bill.amount_due + 5,
        paid_date=ISSUED,
        key=uuid.uuid4(),
    )
    act(staff, "payments_contractincredit", "refund", bill.contract_id, amount="3,50", key=uuid.uuid4())
    assert (owed_on(bill), str(unused_credit(bill.contract_id))) == (0, "1.50")


def test_staff_issue_a_notice_and_others_may_not_read_it(staff, bill):
    act(staff, "accounts_mandate", "revoke", bill.contract.mandate_id)
    for days in (7, 21):
        chase_arrears(today=after_due(days))
    notice = FormalNotice.objects.get()
    download = reverse("admin:payments_formalnotice_download", args=[notice.pk])
    with time_machine.travel(at(after_due(21))):
        staff.force_login(make_user(is_staff=True, is_superuser=True))
        assert "no PEC address" in act(staff, "payments_formalnotice", "issue", notice.pk, channel="pec")
        act(staff, "payments_formalnotice", "issue", notice.pk, channel="post")
        assert staff.get(download).getvalue().startswith(b"%PDF")

        staff.force_login(make_user(is_staff=True))
        pages = [
            download,
            *(reverse(f"admin:payments_{name}") for name in ("ageing", "debitfile_add", "bankfile_add")),
        ]
        assert {staff.get(page).status_code for page in pages} == {403}


def test_a_bank_file_does_nothing_until_its_preview_is_confirmed(staff, bill):
    export()
    content = statement(return_of(bill.debits.get(), "AC04"))
    preview = upload(staff, content)
    assert "Rejected or returned: 1" in preview.text
    assert (bill.debits.get().status, mails("debit_failed"), BankFile.objects.count()) == ("sent", [], 0)

    confirm(staff, preview)
    assert (bill.debits.get().status, len(mails("debit_failed"))) == ("returned", 1)
    assert "imported before" in upload(staff, content).text


def test_a_large_export_goes_to_the_worker_and_reports_back(
    staff, bill, monkeypatch, django_capture_on_commit_callbacks
):
    monkeypatch.setattr(staff_export, "MOST_IN_A_REQUEST", 0)
    make_bill("sonnen-energia")
    Supplier.objects.exclude(pk=bill.supplier_id).update(cuc="")
    tasks.export_debits(make_user().pk, "cbi", "en", "2026-08-04")  # asked for yesterday
    with django_capture_on_commit_callbacks(execute=True):
        page = staff.post(reverse("admin:payments_debitfile_add"), {"file_format": "cbi"}, follow=True)
        assert ("A worker is writing" in page.text, DebitFile.objects.count()) == (True, 0)

    first, second = (staff.get(reverse("admin:payments_debitfile_changelist")).text for _ in range(2))
    assert ("Files ready to download: 1." in first, "CUC" in first, "Files ready" in second) == (
        True,
        True,
        False,
    )


def test_an_outcome_that_cannot_be_true_is_refused(staff, bill):
    other = make_debit()
    file = other.file_id
    assert "due by today" in act(staff, "payments_debitfile", "settle", file)
    load(statement(credit_for(other)))
    assert "collect it twice" in act(staff, "payments_debitfile", "release", file)
    assert bill.debits.get().status == "sent"

    assert "done for 1" in act(staff, "payments_debit", "record_return", other.pk, reason_code="md06")
    assert "already recorded" in act(staff, "payments_debit", "record_return", other.pk, reason_code="AM04")
    assert "record_return" not in staff.get(reverse("admin:payments_debit_change", args=[other.pk])).text


# Collected on Tuesday 25 August, it can be returned until Tuesday 1 September.
@pytest.mark.parametrize(("days", "late"), [(7, 0), (8, 1)])
def test_the_home_counts_debits_that_the_bank_has_not_answered(client, bill, days, late):
    export()
    with time_machine.travel(at(after_due(days))):
        client.force_login(make_user(is_staff=True, is_superuser=True))
        [queue] = [each for each in client.get("/admin/").context["queues"] if "/debit/" in each.url]
        assert queue.size == client.get(queue.url).context["cl"].result_count == late


def test_a_payment_by_hand_is_booked_once_and_its_amount_is_in_the_history(staff, bill):
    pay = partial(act, staff, "payments_receivable", "pay", bill.pk, paid_date=ISSUED, key=uuid.uuid4())
    assert "2000 and 2099" in pay(amount="1", paid_date="0026-08-05")
    pay(amount="12,50")
    assert "sent before" in pay(amount="20")
    assert owed_on(bill) == bill.amount_due - Decimal("12.50")
    assert "12.50" in LogEntry.objects.get().change_message
