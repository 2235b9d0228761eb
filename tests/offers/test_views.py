from datetime import datetime
from io import BytesIO

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from pypdf import PdfReader

from offers.copy_version import copy_version
from offers.load_reference_offers import reference_slugs
from offers.models import Offer, Quote
from pricing.bands import ROME
from tests.factories import offer_version

SHOP = "use=business&yearly_consumption=10000&power_kw=10"


def on(*day):
    return time_machine.travel(datetime(*day, 12, tzinfo=ROME), tick=False)


def pdf_text(response):
    return " ".join(
        " ".join(page.extract_text() for page in PdfReader(BytesIO(response.content)).pages).split()
    )


@pytest.mark.parametrize("slug", reference_slugs())
def test_every_page_of_a_demo_edition_says_that_it_is_one(client, now, slug):
    warning = "This is a demo edition"

    assert warning in client.get(f"/offers/{slug}/").text
    assert warning in client.get(f"/offers/{slug}/comparison/").text
    assert warning in pdf_text(client.get(f"/offers/{slug}/comparison.pdf"))


def test_the_list_holds_only_what_is_open(client, db):
    with on(2025, 12, 1):
        page = client.get("/offers/").text

    assert "Più Solidale Luce" in page
    assert "Sunlight" not in page


def test_with_nothing_open_the_pages_say_so(client, now):
    with on(2030, 1, 1):
        assert "No offer is open today" in client.get("/offers/").text
        assert "No open offer fits" in client.get("/simulator/").text
        for path in ("", "comparison/", "comparison.pdf"):
            response = client.get(f"/offers/nen-luce/{path}")
            assert (response.status_code, "This offer is not open" in response.text) == (404, True)


def test_an_offer_opened_before_any_rate_is_known_still_shows_its_terms(client, now):
    with on(2023, 4, 1):
        assert "No estimate can be made." in client.get("/offers/sonnen-energia/").text
        assert "No value is available yet" in pdf_text(client.get("/offers/sonnen-energia/comparison.pdf"))


def test_column_b_is_left_blank_rather_than_guessed(client, now):
    with on(2025, 11, 26):
        sheet = client.get("/offers/piu-solidale-luce/comparison/").context["sheet"]

    _kwh, offer, *others = sheet.comparisons[0].rows[0]
    assert offer.endswith("€")
    assert others == ["–"] * 3
    assert sheet.gaps == ["No value is available yet for “Regulated dispatching price (PD)”."]


def test_the_gas_sheet_covers_every_area_and_labels_its_examples(client, now):
    sheet = client.get("/offers/sunlight-gas/comparison/").context["sheet"]

    assert [len(table.rows) for table in sheet.comparisons] == [6] * 7
    # At 1,400 Smc: 114 × 0.95 − QVD 55.39 + 1,400 × (0.10 − CCR 0.025212 − QVD 0.007946)
    assert sheet.comparisons[0].rows[3][3] == "+146,49\N{NO-BREAK SPACE}€"
    assert "rest on example values" in sheet.example_warning


def test_more_offers_take_no_more_queries(client, now):
    client.get("/offers/")  # the first request of a process also loads the rates
    with CaptureQueriesContext(connection) as few:
        client.get("/offers/")
    count = len(few)
    original = offer_version("sonnen-energia", 2)
    twin = Offer.objects.create(
        slug="twin", name="Twin", supplier=original.offer.supplier, commodity="electricity"
    )
    copy_version(version=original, offer=twin, published_at=now)

    with CaptureQueriesContext(connection) as more:
        assert "Twin" in client.get("/offers/").text
    assert len(more) == count


@pytest.mark.parametrize(
    ("query", "kwh", "kw"),
    [
        ("", 2700, 3),
        ("yearly_consumption=3.500&power_kw=4,5", 3500, 4.5),
        ("yearly_consumption=3,500&power_kw=4.5", 3500, 4.5),
        ("yearly_consumption=1.234,6", 1235, 3),
    ],
)
def test_numbers_are_read_as_people_type_them(client, now, query, kwh, kw):
    profile = client.get(f"/simulator/?{query}").context["form"].profile

    assert (profile.yearly_consumption, profile.supply.power_kw) == (kwh, kw)


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ("yearly_consumption=lots", "yearly_consumption"),
        ("yearly_consumption=", "yearly_consumption"),
        ("yearly_consumption=-1", "yearly_consumption"),
        ("power_kw=0", "power_kw"),
        ("commodity=gas&territory=Atlantide", "territory"),
        ("present_fee=1.200&present_price=0,12", "present_fee"),
        ("present_fee=100", "present_price"),
        ("present_fee=100&present_price=129", "present_price"),
    ],
)
def test_a_bad_answer_is_pointed_out(client, now, query, field):
    response = client.get(f"/simulator/?{query}", headers={"HX-Request": "true"})

    assert list(response.context["form"].errors) == [field]
    assert f'href="#id_{field}"' in response.text
    assert "<html" not in response.text


def test_a_quote_keeps_its_page_open_past_the_window(client, now):
    with on(2026, 6, 11):
        link = client.post(f"/offers/nen-luce/quote/?{SHOP}").url
    with on(2026, 6, 18):
        assert "until the end of 18 June 2026" in client.get(link).text
        assert client.get(link.replace("/?", "/comparison/?")).status_code == 200
        assert client.get(link.replace("nen-luce", "sunlight-luce")).status_code == 404
    with on(2026, 6, 19):
        assert client.get(link).status_code == 404
    assert "That quote no longer holds" in client.get(link).text


def test_a_quote_goes_on_to_the_adesione(client, now):
    page = client.post(f"/offers/nen-luce/quote/?{SHOP}", follow=True).text

    link = reverse("subscriptions:sign_up", args=["nen-luce"], query={"quote": Quote.objects.get().public_id})
    assert f'href="{link}"' in page


@pytest.mark.parametrize(
    ("path", "reason"),
    [
        ("nen-luce/quote/", "only for businesses"),
        ("moonlight/quote/", "no longer open"),
        ("sunlight-luce/quote/?power_kw=x", "is not a number"),
    ],
)
def test_a_refused_quote_leads_back_with_the_reason(client, now, path, reason):
    assert reason in client.post(f"/offers/{path}", follow=True).text
    assert not Quote.objects.exists()
