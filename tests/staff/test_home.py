from collections import Counter
from datetime import date
from decimal import Decimal

import pytest
import time_machine
from django.contrib import admin

from billing.models import Hold
from portal.staff.menu import OTHER
from portal.staff.readiness import needs_of
from portal.staff.roles import Role
from tariffs.change_rates import change_rates
from tariffs.models import Component, IndexValue
from tariffs.queries import current_rates
from tests.billing.runs import at, run
from tests.factories import make_contract
from tests.staff.logins import client_of, make_staff
from tests.subscriptions.stories import sign

JULY, TODAY = date(2026, 7, 1), date(2026, 8, 5)
OFFERS = ("sunlight-luce", "sunlight-gas", "piu-solidale-luce", "sonnen-energia", "nen-luce")


@pytest.fixture(autouse=True)
def _in_august(db):
    with time_machine.travel(at(TODAY)):
        yield


def contract(offer="sunlight-luce", **fields):
    return make_contract(offer, **{"start_date": JULY, "yearly_consumption": 2700} | fields)


def home(role=Role.BILLING, **query):
    return client_of(make_staff(role)).get("/admin/", query)


def gaps(page):
    return {", ".join(gap.names): gap.contracts for gap in page.context["outlook"].gaps if not gap.is_example}


def test_a_month_with_every_rate_can_be_billed():
    contract("piu-solidale-luce")
    assert "Yes, every rate is in." in home().text


def test_each_missing_rate_is_named_with_the_contracts_it_holds_before_any_run():
    for offer in ("piu-solidale-luce", "piu-solidale-luce", "sunlight-gas"):
        contract(offer)
    contract(start_date=date(2026, 8, 1))
    contract(status="pending")
    IndexValue.objects.filter(month=JULY, index="PUN").delete()
    Component.objects.filter(name__in=["ASOS", "ARIM"]).delete()

    page = home()

    assert gaps(page) == {"PUN": 2, "ARIM, ASOS": 2}
    assert "Contracts that would be held: 2 of the 3 still to bill." in page.text
    assert "/admin/tariffs/indexvalue/sheet/?month=2026-07#rate-PUN" in page.text


@pytest.mark.parametrize("name", ["PUN", "PSV", "ASOS", "UG2"])
def test_the_count_is_what_a_run_then_holds(name):
    for offer in OFFERS:
        # In the first year and in a later one, since some offers go from a fixed price to an index.
        for start in (date(2026, 6, 1), date(2023, 6, 1)):
            contract(offer, start_date=start, first_billed_date=JULY)
    IndexValue.objects.filter(month=JULY, index=name).delete()
    Component.objects.filter(name=name).delete()

    foreseen = sum(
        need.contracts for need in needs_of(JULY, rates=current_rates(), today=TODAY) if need.missing
    )

    held = Counter(hold.kind for hold in run(JULY, dry_run=True).holds)
    assert foreseen == held[Hold.Kind.MISSING_RATE] > 0


def test_entering_the_value_changes_the_answer_at_once():
    contract("sunlight-gas")
    IndexValue.objects.filter(month=JULY, index="PSV").delete()
    assert gaps(home()) == {"PSV": 1}

    change_rates(values=[IndexValue(index="PSV", month=JULY, value=Decimal("0.4"), source="Test")])

    assert gaps(home()) == {}


def test_example_values_hold_bills_only_where_they_are_refused(settings):
    contract("piu-solidale-luce")
    IndexValue.objects.filter(month=JULY, index="PUN").update(status="example")
    assert "Yes, but on example values." in home().text

    settings.ALLOW_EXAMPLE_VALUES = False
    assert "Not yet." in home().text


def test_after_a_run_it_shows_the_holds_with_their_fix_and_the_run():
    contract("sunlight-luce")
    contract("sunlight-gas", start_date=date(2026, 6, 1))
    IndexValue.objects.filter(month=JULY, index="PSV").delete()
    run(JULY)

    page = home()

    (row,) = page.context["holds"]["kinds"]
    assert (row["count"], row["fix_url"]) == (1, "/admin/tariffs/indexvalue/sheet/?month=2026-07#rate-PSV")
    assert [(each.issued, each.held) for each in page.context["runs"]] == [(1, 1)]
    assert page.context["outlook"].to_bill == 1


def test_another_month_of_the_grid_can_be_asked_about_and_nonsense_cannot():
    assert "Can we bill June 2026?" in home(month="2026-06").text
    assert "Can we bill July 2026?" in home(month="0001-99").text


def test_a_bill_near_its_limit_is_counted():
    contract(start_date=date(2026, 5, 1))
    contract()
    assert home().context["deadlines"] == (1, 1)


def test_each_queue_opens_a_list_of_its_size():
    sign()
    client = client_of(make_staff(Role.BILLING))
    queues = client.get("/admin/").context["queues"]

    assert {each.label: each.size for each in queues if each.size} == {"Applications waiting": 1}
    for queue in queues:
        assert client.get(queue.url).context["cl"].result_count == queue.size, queue.url


@pytest.mark.parametrize(
    ("role", "shown"),
    [
        (Role.TARIFFS, {"Can we bill"}),
        (Role.CARE, {"Can we bill", "Held bills", "Applications waiting", "Find a customer"}),
        (None, set()),
    ],
)
def test_a_role_sees_only_its_blocks(role, shown):
    blocks = ["Can we bill", "Held bills", "Applications waiting", "Find a customer"]
    blocks += ["Latest runs", "Bank movements to match", "Preview a run"]
    text, everything = home(role).text, home().text
    assert {block for block in blocks if block in text} == shown
    assert all(block in everything for block in blocks)


def test_every_list_has_its_place_in_the_menu(rf):
    request = rf.get("/admin/")
    request.user = make_staff(is_superuser=True)
    assert [each.models for each in admin.site.get_app_list(request) if each.name == OTHER] == []
