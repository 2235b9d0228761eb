import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.factories import PASSWORD, make_contract, make_point, make_user
from tests.subscriptions.stories import accept, at, day, new_version, point_order, sign, stretches

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _clock():
    with time_machine.travel(at("2025-11-10")):
        yield


@pytest.fixture
def contract(client):
    contract = make_contract("piu-solidale-luce")
    client.force_login(contract.customer.user)
    return contract


@pytest.mark.usefixtures("real_pdfs")
def test_one_link_serves_from_the_signature_to_the_ripensamento(client):
    application = sign()
    client.force_login(application.customer.user)
    url = application.get_absolute_url()
    withdrawal = f"{url}ripensamento/{application.public_id}/"
    assert withdrawal in client.get(url).text
    client.post(f"{url}consents/", {"consents": ["marketing", "unknown"]})

    contract = accept(application)
    page = client.post(withdrawal, {"name": "Mario Rossi", "receipt_email": "m@example.com"}, follow=True)

    contract.refresh_from_db()
    assert (contract.status, application.consents) == ("cancelled", ["marketing"])
    assert withdrawal not in page.text
    receipt = f"{url}documents/{contract.events.last().public_id}/"
    assert receipt in page.text
    assert client.get(receipt).getvalue().startswith(b"%PDF")


def test_another_login_reaches_nothing(client):
    application = sign()
    url, event = application.get_absolute_url(), application.events.get()
    pages = [url + each for each in ("", f"documents/{event.public_id}/", "offers/")]
    forms = [url + each for each in (f"ripensamento/{application.public_id}/", "recesso/", "consents/")]
    forms += [url + each for each in ("technical-request/", "offers/sunlight-luce/1/", "delivery/")]

    def statuses():
        return {each.status_code for each in (*map(client.get, pages), *map(client.post, forms))}

    assert statuses() == {302}

    client.force_login(make_user())
    assert statuses() == {404}
    accept(application)
    assert statuses() == {404}
    assert application.code not in client.get("/contracts/").text


def test_the_list_takes_no_more_queries_for_more_contracts(client, contract):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get("/contracts/")
        return len(captured)

    few = queries()
    for number in range(3):
        make_contract(customer=contract.customer)
        sign(point_order("sunlight-luce", code=f"IT001E9999999{number}"), user=contract.customer.user)
    assert queries() == few


def test_a_recesso_that_is_too_soon_is_explained(client, contract):
    url = f"{contract.get_absolute_url()}recesso/"
    assert (
        "10/12/2025"
        in client.post(url, {"last_date": "2025-12-09", "understood": "on"})
        .context["form"]
        .errors["__all__"][0]
    )
    assert (
        "last_date"
        in client.post(url, {"last_date": "9999-12-31", "understood": "on"}).context["form"].errors
    )
    client.post(url, {"last_date": "2025-12-10", "understood": "on"})
    contract.refresh_from_db()
    assert contract.end_date == day("2025-12-11")


def test_a_technical_request_shows_its_fee_first(client):
    contract = make_contract("sunlight-luce")
    client.force_login(contract.customer.user)
    url = f"{contract.get_absolute_url()}technical-request/"
    assert "23,00" in client.get(url).text
    client.post(url, {"kind": "power", "power_kw": "4,5"})
    assert str(contract.technical_requests.get().power_kw) == "4.50"


def test_a_customer_changes_offer_and_bill_format(client, contract):
    new_version("piu-solidale-luce", first_sign_up_date=day("2025-11-01"))
    url = contract.get_absolute_url()
    change = f"{url}offers/piu-solidale-luce/2/"
    assert change in client.get(f"{url}offers/").text
    assert "200,00" in client.get(change).text

    client.post(change, {"accepts_terms": "on"})
    page = client.post(f"{url}delivery/", {"format": "paper"}, follow=True)

    assert stretches(contract)[-1] == (2, "2025-12-01")
    assert not page.context["contract"].e_bill
    assert f"ripensamento/{contract.changes.get().public_id}/" in page.text


def test_a_button_pressed_after_the_login_expired_leads_home_and_not_to_a_blank_page(client):
    contract = make_contract()
    login = client.post(f"{contract.get_absolute_url()}delivery/").url

    page = client.post(login, {"login": contract.customer.user.email, "password": PASSWORD}, follow=True)

    assert (page.status_code, page.request["PATH_INFO"]) == (200, "/")


def test_a_supply_shows_its_fault_line_while_it_runs_and_its_bills_after(client):
    contract = make_contract(point=make_point(fault_phone="803 500"))
    client.force_login(contract.customer.user)
    assert "803 500" in client.get(contract.get_absolute_url()).text

    contract.status, contract.end_date = "ended", day("2025-11-01")
    contract.save()
    assert f"/bills/?supply={contract.public_id}" in client.get(contract.get_absolute_url()).text
