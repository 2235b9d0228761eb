from io import BytesIO

import openpyxl
import pytest
import time_machine
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import Permission
from django.urls import reverse

from loyalty.greeners.coins import balance_of
from loyalty.models import CoinEntry, Statement
from tests.factories import make_user
from tests.loyalty.programme import make_association, make_member, make_mission, make_reward, sinergas, take
from tests.subscriptions.stories import at, day

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def staff(client):
    with time_machine.travel(at("2027-07-01")):
        client.force_login(user := make_user(is_staff=True, is_superuser=True))
        yield user


@pytest.fixture
def statement():
    band = make_association("=Banda", iban="IT60X0542811101000000123456")
    figures = {"carried_in": 5, "accrued": 20, "payable": 25, "carried_out": 0}
    return Statement.objects.create(association=band, beneficiary=band, year=2026, **figures)


def url_of(model, page="changelist", *args):
    return reverse(f"admin:loyalty_{model._meta.model_name}_{page}", args=args)


def act(client, action, row, **answers):
    return client.post(url_of(row), {"action": action, "_selected_action": row.pk, **answers})


def test_every_list_search_and_row_opens(client, statement):
    take(make_member(100), make_reward())
    for model in filter(admin.site.is_registered, apps.get_app_config("loyalty").get_models()):
        assert client.get(url_of(model), {"q": "rossi"}).status_code == 200
        if row := model.objects.first():
            assert client.get(url_of(model, "change", row.pk)).status_code == 200


def test_coin_movements_say_whether_they_come_from_an_example(client, settings):
    settings.ALLOW_EXAMPLE_VALUES = True
    member = make_member(100)
    assert "icon-yes.svg" not in client.get(url_of(CoinEntry)).text
    take(member, make_reward(is_example=True))
    assert client.get(url_of(CoinEntry)).text.count("icon-yes.svg") == 1


def test_staff_confirm_a_mission_and_work_the_queue(client):
    member, mission = make_member(), make_mission("manual", 200)
    assert 'name="occasion"' in act(client, "confirm", member).text
    act(client, "confirm", member, confirm=1, mission=mission.pk, occasion="Parco")
    sent, dropped = take(member, make_reward()), take(member, make_reward())
    act(client, "mark_fulfilled", sent, confirm=1, note="RR123")
    act(client, "cancel", dropped, confirm=1)
    act(client, "cancel", sent, confirm=1)
    assert list(member.redemptions.order_by("pk").values_list("status", "note")) == [
        ("fulfilled", "RR123"),
        ("cancelled", ""),
    ]
    assert balance_of(member) == 100


def test_actions_need_the_permission_to_change(client):
    redemption, viewer = take(make_member(100), make_reward()), make_user(is_staff=True)
    viewer.user_permissions.add(Permission.objects.get(codename="view_redemption"))
    client.force_login(viewer)
    act(client, "cancel", redemption, confirm=1)
    assert balance_of(redemption.member) == 0


def test_a_late_payout_is_listed_downloaded_and_recorded(client, statement, staff):
    def late():
        return list(client.get(url_of(statement), {"payout": "late"}).context["cl"].result_list)

    assert late() == [statement]
    row = openpyxl.load_workbook(BytesIO(act(client, "download", statement).content)).active[2]
    assert [cell.value for cell in row[:6]] == [2026, "=Banda", 5, 20, 25, 0]
    assert row[1].data_type == "s"

    act(client, "record", statement, confirm=1, paid_date="2027-06-29", reference="CRO 1")
    statement.refresh_from_db()
    assert (statement.paid_date, statement.recorded_by, late()) == (day("2027-06-29"), staff, [])


def test_forms_refuse_a_stock_below_what_is_taken_and_a_mistyped_iban(client):
    reward = take(make_member(100), make_reward(stock=5)).reward
    fields = {"name": "Premio", "kind": "donation", "coins": 100, "credit": 0, "first_date": "2026-01-01"}
    response = client.post(url_of(reward, "change", reward.pk), fields | {"stock": 0})
    assert list(response.context["adminform"].form.errors) == ["stock"]

    fields = {"name": "Coro", "supplier": sinergas().pk, "iban": "IT60X0542811101000000123457"}
    response = client.post(reverse("admin:loyalty_association_add"), fields)
    assert list(response.context["adminform"].form.errors) == ["iban"]


def test_a_rewards_own_page_offers_what_can_still_be_done(client):
    redemption = take(make_member(100), make_reward())
    page = url_of(redemption, "change", redemption.pk)
    assert 'value="mark_fulfilled"' in client.get(page).text
    act(client, "mark_fulfilled", redemption, confirm="1")
    assert 'name="action"' not in client.get(page).text
