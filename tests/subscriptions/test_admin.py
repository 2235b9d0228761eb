import pytest
import time_machine
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import Permission

from billing.models import RicalcoloMark
from portal.demo.applications import add_demo_applications
from portal.demo.editions import add_demo_editions
from subscriptions import tasks
from subscriptions.give_notice import plan_notice
from subscriptions.models import Application, Contract, StartRule, TermsChange
from subscriptions.request_work import request_work
from tests.billing.runs import make_bill
from tests.factories import ADDRESS, make_contract, make_user
from tests.subscriptions.stories import accept, at, day, new_version, point_order, sign

pytestmark = pytest.mark.django_db
NOW = at("2025-11-10")


@pytest.fixture(autouse=True)
def _clock():
    with time_machine.travel(NOW):
        yield


@pytest.fixture
def staff(client):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    client.force_login(make_user(is_staff=True, is_superuser=True))
    return client


def act(client, action, *rows, **answers):
    url = (
        f"/admin/subscriptions/{rows[0]._meta.model_name}/?status=all"
        if isinstance(rows[0], Application)
        else f"/admin/subscriptions/{rows[0]._meta.model_name}/"
    )
    selection = {"action": action, "_selected_action": [row.pk for row in rows]}
    return client.post(url, selection | {"confirm": "1"} | answers, follow=True)


def test_staff_work_the_demos_queue(staff):
    held = make_contract("sonnen-energia")
    add_demo_editions(now=NOW)
    for _ in range(2):
        add_demo_applications(now=NOW)
    *clean, contested = Application.objects.order_by("pk")
    assert staff.get("/admin/subscriptions/application/").text.count("The point is under contract.") == 1

    assert "done for 2 of 3" in act(staff, "accept", *clean, contested).text
    assert list(staff.get("/admin/subscriptions/application/").context["cl"].result_list) == [contested]

    act(staff, "accept_with_changes", contested, takes_over="on")
    contested.refresh_from_db()
    assert (contested.contract.replaces, contested.decided_by.is_staff) == (held, True)


def test_an_action_asks_before_it_acts(staff):
    contract = accept(sign())
    asked = staff.post(
        "/admin/subscriptions/contract/", {"action": "postpone", "_selected_action": contract.pk}
    )
    assert 'name="start_date"' in asked.text
    act(staff, "postpone", contract, start_date="2026-02-01", reason="Ritardo del distributore")
    assert Contract.objects.get().start_date == day("2026-02-01")


@pytest.mark.usefixtures("real_pdfs")
def test_who_may_only_view_can_do_nothing_else(client):
    application = sign()
    user = make_user(is_staff=True)
    client.force_login(user)
    document = f"/admin/subscriptions/timelineevent/{application.events.get().pk}/document/"
    assert client.get(document).status_code == 403

    user.user_permissions.add(Permission.objects.get(codename="view_application"))
    assert client.get(document).getvalue().startswith(b"%PDF")
    assert (
        'value="accept"' not in client.get(f"/admin/subscriptions/application/{application.pk}/change/").text
    )
    act(client, "accept", application)
    assert not Contract.objects.exists()


@pytest.mark.parametrize("chunk_size", [200, 2])
def test_notice_to_many_contracts_skips_those_it_does_not_suit(staff, monkeypatch, chunk_size):
    monkeypatch.setattr(tasks, "CHUNK_SIZE", chunk_size)
    contracts = [make_contract(offer) for offer in ("sonnen-energia", "sunlight-luce", "sonnen-energia")]
    act(
        staff,
        "give_notice",
        *contracts,
        kind="unilateral",
        version=new_version("sonnen-energia").pk,
        not_before_date="2026-06-01",
    )
    assert set(TermsChange.objects.exclude(status="refused").values_list("contract", "effective_date")) == {
        (contract.pk, day("2026-06-01")) for contract in contracts[::2]
    }


def save(client, row, **values):
    url = f"/admin/subscriptions/{row._meta.model_name}/{row.pk}/change/"
    inlines = {
        f"{formset.formset.prefix}-{name}": 0
        for formset in client.get(url).context["inline_admin_formsets"]
        for name in ("TOTAL_FORMS", "INITIAL_FORMS")
    }
    return client.post(url, values | inlines)


def test_a_correction_keeps_the_contract_billable(staff):
    contract = make_contract()
    assert "power_kw" in save(staff, contract, use="resident").context["adminform"].form.errors
    save(staff, contract, use="non_resident", power_kw="3")
    assert Contract.objects.get().use == "non_resident"


def test_a_corrected_coefficient_has_billed_months_redone(staff):
    point = make_bill("sunlight-gas").contract.point
    save(staff, point, **ADDRESS, territory="Lombardia", meter_class="<=G6", c="1.02", pcs="0.03852")
    assert RicalcoloMark.objects.get().month == day("2026-07-01")


def test_every_list_and_page_opens(staff):
    accept(sign())
    contract = make_contract("sonnen-energia")
    request_work(contract=contract, kind="check_meter", now=NOW)
    plan_notice(contract=contract, version=new_version("sonnen-energia"), kind="unilateral", now=NOW)
    StartRule.objects.create(commodity="gas")
    for model in filter(admin.site.is_registered, apps.get_app_config("subscriptions").get_models()):
        url = f"/admin/subscriptions/{model._meta.model_name}/"
        assert staff.get(url, {"q": "IT001E"}).status_code == 200
        assert staff.get(f"{url}{model.objects.last().pk}/change/").status_code == 200


def test_a_past_switch_out_can_be_corrected_from_the_ended_contracts_page(staff):
    contract = make_contract("sonnen-energia", start_date=day("2025-01-01"))
    act(staff, "switch_out", contract, last_date="2025-09-30")
    contract.refresh_from_db()
    assert contract.status == Contract.Status.ENDED

    page = staff.get(f"/admin/subscriptions/contract/{contract.pk}/change/")
    assert [name for name, _label in page.context["row_actions"]] == ["switch_out", "call_off_end"]

    act(staff, "call_off_end", contract)
    contract.refresh_from_db()
    assert (contract.status, contract.end_date) == (Contract.Status.ACTIVE, None)


def test_a_start_during_the_ripensamento_needs_the_customers_request(staff):
    application = sign(point_order("sunlight-luce", start_event="subentro"), on="2025-11-05")
    assert (
        "Start on 20/11/2025 or later"
        in act(staff, "accept_with_changes", application, start_date="2025-11-19").text
    )
    act(staff, "accept_with_changes", application, start_date="2025-11-20")
    contract = Contract.objects.get()
    assert "has not asked" in act(staff, "start", contract, start_date="2025-11-09").text

    page = staff.get(f"/admin/subscriptions/application/{application.pk}/change/").text
    assert ('value="start_early"' in page, '/application/?status=all"' in page) == (True, True)
    act(staff, "start_early", application, evidence="PEC of 7 November")
    act(staff, "start", contract, start_date="2025-11-09")
    assert Contract.objects.values_list("status", "start_date").get() == ("active", day("2025-11-09"))
