import re
from urllib.parse import urlsplit

import pytest
import time_machine
from django import forms

from offers.issue_quote import issue_quote
from subscriptions import extras
from subscriptions.models import Application
from tests.factories import make_contract, make_customer, make_point, make_user
from tests.subscriptions.stories import IBAN, PDR, POD, at, day, new_version, point_order

pytestmark = pytest.mark.django_db

PLACE = {"street": "Via Roma 1", "postcode": "20121", "city": "Milano", "province": "mi"}
ANSWERS = {
    "supply": {**PLACE, "use": "resident"},
    "electricity": {
        "start_event": "switch",
        "code": POD,
        "yearly_consumption": "2700",
        "power_kw": "4,5",
        "meter": "bands",
    },
    "gas": {
        "start_event": "new_connection",
        "code": "",
        "yearly_consumption": "900",
        "territory": "Lombardia",
    },
    "holder": {"first_name": "Mario", "last_name": "Rossi", "tax_code": "RSSMRA70A01H5L1D"},
    "payment": {"method": "sdd", "holder_name": "Mario Rossi", "iban": IBAN, "authorises_debit": "on"},
}


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(at("2025-11-05")) as traveller:
        yield traveller


@pytest.fixture
def visitor(client):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    client.force_login(make_user())
    return client


def fill_in(client, start="/sign-up/sunlight-luce/", **changes):
    """Answer each step until the review, or until one does not move on. Returns the page reached."""
    page, answered = client.get(start, follow=True), []
    while (step := path_of(page).split("/")[-2]) in ANSWERS and step not in answered:
        answered.append(step)
        page = client.post(path_of(page), ANSWERS[step] | changes.get(step, {}), follow=True)
    return page


def path_of(page):
    return urlsplit(page.request["PATH_INFO"]).path


def signature(review, **answers):
    hidden = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', review.text))
    return hidden | {"accepts_terms": "on"} | answers


def test_both_commodities_are_signed_once_however_often_the_button_is_pressed(visitor):
    review = fill_in(visitor, supply={"companion": "sunlight-gas"})
    assert "1 January 2026" in review.text

    for _ in range(2):
        answer = visitor.post(path_of(review), signature(review, consents=["marketing", "partners"]))
        assert answer.url == "/contracts/"

    electricity, gas = Application.objects.order_by("pk")
    assert (str(electricity.power_kw), electricity.province, gas.code) == ("4.50", "MI", "")
    assert gas.consents == ["marketing", "partners"]


def test_a_mistake_and_what_was_typed_survive_a_reload_and_going_back(visitor):
    page = fill_in(visitor, holder={"tax_code": "RSSMRA70AO1H501G"})
    assert path_of(page).endswith("/holder/")

    reloaded = visitor.get(path_of(page))
    assert list(reloaded.context["form"].errors) == ["tax_code"]
    assert 'value="RSSMRA70AO1H501G"' in reloaded.text
    assert f'value="{POD}"' in visitor.get("/sign-up/sunlight-luce/electricity/").text


@pytest.mark.parametrize(
    ("step", "typed", "field"),
    [
        ("supply", {"postcode": "2012"}, "postcode"),
        ("supply", {"province": "ß1"}, "province"),
        ("supply", {"street": "Via\x00Roma"}, "street"),
        ("supply", {"use": "business"}, "use"),
        ("electricity", {"code": PDR}, "code"),
        ("electricity", {"power_kw": "0,2"}, "power_kw"),
        ("electricity", {"yearly_consumption": "molti"}, "yearly_consumption"),
        ("holder", {"bills_elsewhere": "on", **PLACE, "city": ""}, "city"),
        ("payment", {"method": "transfer"}, "method"),
        ("payment", {"iban": IBAN[:-1] + "7"}, "iban"),
    ],
)
def test_a_step_names_the_field_at_fault(visitor, step, typed, field):
    page = fill_in(visitor, **{step: typed})
    assert (path_of(page).split("/")[-2], list(page.context["form"].errors)) == (step, [field])


@pytest.mark.parametrize(("street", "elsewhere"), [("Via Roma 1", False), ("Via del Mare 2", True)])
def test_a_second_supply_offers_to_keep_the_billing_address(visitor, street, elsewhere):
    visitor.force_login(make_customer(**PLACE | {"province": "MI"}).user)
    visitor.post("/sign-up/sunlight-luce/supply/", ANSWERS["supply"] | {"street": street})

    form = visitor.post("/sign-up/sunlight-luce/electricity/", ANSWERS["electricity"], follow=True).context[
        "form"
    ]

    assert (form["bills_elsewhere"].value(), form["street"].value()) == (elsewhere, "Via Roma 1")


def test_a_switch_from_ones_own_supply_starts_from_its_details(visitor):
    point = make_point(code=POD, street="Via del Mare 2")
    contract = make_contract("sonnen-energia", point=point, use="non_resident", yearly_consumption=900)
    make_customer(user=contract.customer.user, first_name="Anna")
    start = f"/sign-up/sunlight-luce/?supply={contract.public_id}"
    assert "Via del Mare" not in visitor.get(start, follow=True).text

    visitor.force_login(contract.customer.user)
    page = visitor.get(start, follow=True)
    for _step in ("supply", "electricity", "holder"):
        as_shown = {field.name: field.value() or "" for field in page.context["form"]}
        page = visitor.post(path_of(page), as_shown, follow=True)
    review = visitor.post(path_of(page), ANSWERS["payment"], follow=True)
    visitor.post(path_of(review), signature(review))

    signed = Application.objects.get()
    assert (signed.code, signed.street, signed.use) == (POD, "Via del Mare 2", "non_resident")
    assert (signed.yearly_consumption, signed.power_kw, signed.customer) == (900, 3, contract.customer)


def test_terms_that_changed_must_be_accepted_afresh(visitor):
    review = fill_in(visitor)
    new_version("sunlight-luce", "300", first_sign_up_date=day("2025-11-05"))

    again = visitor.post(path_of(review), signature(review), follow=True)

    assert "have changed since you saw them" in again.text
    assert not again.context["form"]["accepts_terms"].value()


def test_a_phone_number_is_refused_with_an_example(visitor):
    errors = fill_in(visitor, holder={"phone": "call me"}).context["form"].errors
    assert errors == {"phone": ["Give the number in digits, such as 333 1234567."]}


def test_thousands_are_read_as_a_bill_prints_them(visitor):
    review = fill_in(visitor, electricity={"yearly_consumption": "3.000"})
    assert "3.000\xa0kWh" in review.text


def test_no_step_can_be_skipped_and_no_one_signs_without_a_login(client):
    assert client.post("/sign-up/sunlight-luce/review/", {"accepts_terms": "on"}).url.endswith("/supply/")
    review = fill_in(client, payment={"method": "card", "iban": "nonsense"})
    assert "/accounts/signup/?next=" in review.text
    client.post(path_of(review), signature(review))
    assert not Application.objects.exists()


def test_a_business_signs_on_its_quote_after_the_window_has_closed(client, clock):
    point = point_order("nen-luce")
    quote = issue_quote(
        version=point.version, supply=point.supply, yearly_consumption=9000, now=at("2026-06-11")
    )
    clock.move_to(at("2026-06-15"))
    client.force_login(make_user())
    assert client.get("/sign-up/nen-luce/").status_code == 410

    review = fill_in(
        client,
        f"/sign-up/nen-luce/?quote={quote.public_id}",
        supply={"use": "business", "kind": "business"},
        holder={
            "business_name": "Bar Sport",
            "vat_number": "IT 12345670017",
            "tax_code": "",
            "sdi_code": "abc1234",
        },
    )
    client.post(path_of(review), signature(review))

    customer = Application.objects.get().customer
    assert (customer.name, customer.vat_number, customer.sdi_code) == ("Bar Sport", "12345670017", "ABC1234")


def test_only_its_own_holder_learns_that_a_point_is_supplied(visitor):
    def words(page):
        return re.sub(r'(csrfmiddlewaretoken|submission_id)" value="[^"]*"|hx-headers=\'.*\'', "", page.text)

    before = words(fill_in(visitor))
    contract = make_contract(point=make_point(code=POD))
    assert words(fill_in(visitor)) == before

    visitor.force_login(contract.customer.user)
    assert path_of(fill_in(visitor)) == f"/contracts/{contract.public_id}/offers/"


def test_the_live_check_shows_the_clean_code_or_the_fault(visitor):
    def check(kind, typed):
        return visitor.post(f"/check-code/{kind}/", {"x": typed}, headers={"HX-Trigger-Name": "x"}).text

    assert POD in check("pod", "it001e 123456789")
    assert "right length" in check("pdr", PDR[2:])
    assert 'class="bad"' in check("codice-fiscale", "RSSMRA70AO1H501G")
    assert "<b>" not in check("pdr", "<b>")


def test_a_higher_apps_question_is_filled_in_from_the_session_and_checked(visitor, monkeypatch):
    class Referral(extras.Extra):
        def fields(self, version):
            return {"friend": forms.CharField()}

        def initial(self, session):
            return {"friend": session["friend"]}

        def validate(self, *, version, user, answers):
            if answers["friend"] != "ADA":
                raise forms.ValidationError({"friend": "No such code."})

    monkeypatch.setattr(extras, "_registry", {Referral: Referral()})
    session = visitor.session
    session["friend"] = "ADA"
    session.save()

    form = fill_in(visitor, payment={"friend": "EVE"}).context["form"]
    assert (form.initial["friend"], form.errors) == ("ADA", {"friend": ["No such code."]})
    review = fill_in(visitor, payment={"friend": "ADA"})
    visitor.post(path_of(review), signature(review))
    assert Application.objects.get().extras == {"friend": "ADA"}
