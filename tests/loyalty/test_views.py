import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from loyalty.load_example_programme import load_example_programme
from loyalty.models import Association, Member, Reward
from loyalty.referrals.refer import code_for
from subscriptions import extras
from tests.factories import make_contract, make_user
from tests.loyalty.programme import LONG_AGO, give, make_member, make_reward, take
from tests.subscriptions.stories import at

pytestmark = pytest.mark.django_db
PAGES = ["/greeners/", "/greeners/friends/", "/greeners/donation/"]


@pytest.fixture(autouse=True)
def _example_programme(client):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    load_example_programme(first_date=LONG_AGO)
    with time_machine.travel(at("2026-07-10")):
        yield


def test_pages_need_a_login_and_open_for_someone_with_no_contract(client):
    assert {client.get(page).status_code for page in [*PAGES, "/greeners/history/"]} == {302}
    client.force_login(make_user())
    assert {client.get(page).status_code for page in PAGES} == {200}
    assert client.get("/greeners/history/").url == "/greeners/"
    assert "None of your offers" in client.post("/greeners/join/", {"consents": "on"}, follow=True).text


def test_joining_needs_the_tick_and_leaving_a_post(client):
    client.force_login(make_contract().customer.user)
    assert "consents" in client.post("/greeners/join/").context["form"].errors
    client.post("/greeners/join/", {"consents": "on"})
    assert "give up your 250 Green Coins" in client.get("/greeners/leave/").text
    assert Member.objects.current().count() == 1
    client.post("/greeners/leave/")
    assert Member.objects.current().count() == 0


def test_the_page_shows_the_sconto_fedelta_step_and_the_next(client):
    client.force_login(make_member().user)
    text = client.get("/greeners/").text
    assert "You get <strong>10%</strong>" in text
    assert "From 1 July 2027 the discount is <strong>15%</strong>" in text


def test_production_offers_no_example(client, settings):
    client.force_login(make_member().user)
    assert "Give 5 meals" in client.get("/greeners/").text
    settings.ALLOW_EXAMPLE_VALUES = False
    assert "Give 5 meals" not in client.get("/greeners/").text
    assert client.get(Reward.objects.first().get_absolute_url()).status_code == 404


def test_queries_do_not_grow_with_history(client):
    member = make_member(1000)
    client.force_login(member.user)

    def count_queries():
        take(member, make_reward("bill_credit"), contract=member.customer.contracts.get())
        give(member, 10)
        with CaptureQueriesContext(connection) as queries:
            assert {client.get(page).status_code for page in ("/greeners/", "/greeners/history/")} == {200}
        return len(queries)

    assert count_queries() == count_queries()


def test_nobody_reaches_another_customers_reward_or_donation(client):
    redemption = take(make_member(100), make_reward())
    contract = make_contract("piu-solidale-luce")
    client.force_login(make_member().user)
    assert client.post(reverse("loyalty:cancel", args=[redemption.public_id])).status_code == 404
    assert client.get(reverse("loyalty:choose_association", args=[contract.public_id])).status_code == 404


def test_a_customer_without_greeners_chooses_an_association_and_shares_a_link(client):
    contract = make_contract("piu-solidale-luce")
    client.force_login(contract.customer.user)
    choice = {"association": Association.objects.get(name="Banda del Borgo").pk}
    response = client.post(
        reverse("loyalty:choose_association", args=[contract.public_id]), choice, follow=True
    )
    assert "Banda del Borgo" in response.text

    code = code_for(user=contract.customer.user).code
    assert f"/amico/{code}/" in client.get("/greeners/friends/").text
    client.logout()
    assert client.get("/amico/NOSUCH/").status_code == 404
    assert "Rossi" not in client.get(f"/amico/{code}/").text
    assert extras.initial_from(client.session)["referral_code"] == code
