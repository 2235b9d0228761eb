import html
import re
from datetime import date
from decimal import Decimal
from uuid import uuid4

import pytest
import time_machine
from django.contrib.auth.models import Permission
from django.urls import reverse

from billing.models import Adjustment, Bill, BillRun, Hold, RicalcoloMark
from tests.billing.runs import at, make_bill, run
from tests.factories import make_contract, make_user, set_consumption

JULY, AUGUST = date(2026, 7, 1), date(2026, 8, 1)


@pytest.fixture(autouse=True)
def _september(db):
    with time_machine.travel(at(date(2026, 9, 5))):
        yield


@pytest.fixture
def staff(client):
    client.force_login(make_user(is_staff=True, is_superuser=True))
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    return client


def url(name, *args):
    return reverse(f"admin:billing_{name}", args=args)


def test_staff_preview_a_run_then_issue_it(staff, django_capture_on_commit_callbacks):
    make_contract("sonnen-energia", AUGUST, yearly_consumption=2700)
    make_contract("sunlight-gas", AUGUST, yearly_consumption=900)

    with django_capture_on_commit_callbacks() as queued:
        page = staff.post(url("billrun_add"), {"month": "2026-08-01"}, follow=True)
    assert "0 of 1 chunks are done" in page.text
    for task in queued:
        task()
    preview = page.request["PATH_INFO"]
    assert "No value for PSV in 2026-08." in staff.get(preview).text
    assert not Bill.objects.exists()

    with django_capture_on_commit_callbacks(execute=True):
        staff.post(preview, {"issue": "1"})

    assert (Bill.objects.count(), Hold.objects.count()) == (1, 1)
    assert BillRun.objects.get(is_preview=False).finished_at
    assert staff.get(url("billrun_changelist")).status_code == 200


def test_staff_review_and_release_an_anomalous_bill(staff):
    contract = make_bill("sonnen-energia").contract
    set_consumption(contract, AUGUST, "7400", "7000", "8100")
    run(AUGUST)
    hold = Hold.objects.get()
    assert "22.500 kWh" in staff.get(url("hold_change", hold.pk)).text

    staff.post(url("hold_changelist"), {"action": "release", "_selected_action": hold.pk})

    assert contract.bills.latest("pk").total == hold.total
    assert not Hold.objects.exists()


def test_each_hold_links_to_its_fix(staff):
    make_contract("sunlight-gas", AUGUST, yearly_consumption=900)
    make_contract("sonnen-energia", AUGUST)
    make_contract("sonnen-energia", AUGUST, power_kw=None)
    run(AUGUST)

    links = re.findall(r'href="([^"]+)">Put right', staff.get(url("hold_changelist")).text)

    assert [link.split("/")[2] for link in sorted(links)] == ["metering", "subscriptions", "tariffs"]
    assert {staff.get(html.unescape(link)).status_code for link in links} == {200}


def test_staff_cancel_and_reissue_a_bill(staff):
    bill = make_bill()
    assert "Network losses F1" in staff.get(url("bill_change", bill.pk)).text

    staff.post(url("bill_cancel", bill.pk), {"reason": "Wrong name", "reissue": "on"})

    assert list(Bill.objects.order_by("pk").values_list("kind", flat=True)) == [
        "periodic",
        "credit_note",
        "periodic",
    ]
    assert "already cancelled" in staff.post(url("bill_cancel", bill.pk), {"reason": "Again"}).text


def test_bills_are_found_by_number_or_point(staff):
    bill, other = make_bill(), make_bill("sonnen-energia")

    for term in ("sor-2026", bill.contract.point.code.lower()):
        page = staff.get(url("bill_changelist"), {"q": term}).text
        assert (bill.number in page, other.number in page) == (True, False)


def test_a_manual_credit_submitted_twice_is_one(staff):
    form = {"contract": make_contract().pk, "amount": "-30", "reason": "Indemnity"}
    form["token"] = staff.get(url("adjustment_add")).context["adminform"].form["token"].value()

    for _ in range(2):
        staff.post(url("adjustment_add"), form)

    adjustment = Adjustment.objects.get()
    assert (adjustment.amount, adjustment.bears_vat) == (-30, False)
    assert "Indemnity" in staff.get(url("adjustment_change", adjustment.pk)).text


def test_a_manual_credit_that_no_bill_would_carry_is_refused(staff):
    contract = make_contract(status="cancelled")
    form = {"contract": contract.pk, "amount": "-30", "reason": "Indemnity", "token": uuid4()}
    assert list(staff.post(url("adjustment_add"), form).context["adminform"].form.errors) == ["contract"]


def test_a_canone_flag_for_billed_months_marks_them(staff):
    contract = make_bill().contract

    staff.post(url("canonecharge_add"), {"contract": contract.pk, "first_date": "01/07/2026"})
    mark = RicalcoloMark.objects.get()
    staff.post(url("ricalcolomark_changelist"), {"action": "bill_apart", "_selected_action": mark.pk})

    assert (mark.month, contract.bills.latest("pk").canone) == (JULY, 9)


def test_staff_raise_a_rata_fissa(staff):
    contract = make_contract("nen-luce", AUGUST, power_kw=Decimal(6), yearly_consumption=9000)
    form = {"contract": contract.pk, "reason": "sii"}

    assert "can only raise" in staff.post(url("instalment_add"), form | {"consumo_storico": 8000}).text
    staff.post(url("instalment_add"), form | {"consumo_storico": 12000})

    assert contract.instalments.last().consumo_storico == 12000


def test_the_deadlines_page_lists_a_late_contract(staff):
    contract = make_contract("sonnen-energia", JULY)

    assert contract.point.code in staff.get(url("bill_deadlines")).text


def test_staff_who_may_only_look_cannot_issue_or_cancel(client):
    bill, viewer = make_bill(), make_user(is_staff=True)
    viewer.user_permissions.set(
        Permission.objects.filter(content_type__app_label="billing", codename__startswith="view")
    )
    client.force_login(viewer)

    attempts = [
        client.post(url("billrun_add"), {"month": "2026-08-01"}),
        client.post(url("billrun_change", BillRun.objects.get().pk), {"issue": "1"}),
        client.post(url("bill_cancel", bill.pk), {"reason": "x"}),
        client.post(url("instalment_add"), {}),
    ]

    assert {attempt.status_code for attempt in attempts} == {403}
