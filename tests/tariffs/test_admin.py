from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone

from billing.models import RicalcoloMark
from billing.run_bills import run_bills
from pricing.periods import month_of
from tariffs.coverage import coverage
from tariffs.models import Component, IndexValue
from tests.factories import make_contract, set_consumption
from tests.imports.running import staff

pytestmark = pytest.mark.django_db

JULY = date(2025, 7, 1)


@pytest.fixture(autouse=True)
def _english(client, admin_client):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = admin_client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"


def sheet(table, query):
    return f"{reverse(f'admin:tariffs_{table}_sheet')}?{query}"


def as_shown(client, url, **typed):
    """The form's data, with what is typed in the boxes of some bands."""
    form = client.get(url).context["form"]
    data = {field.name: "" if field.value() is None else field.value() for field in form}
    return data | {
        f"value-{slot.id}": typed[slot.blank.key.band] for slot in form.slots if slot.blank.key.band in typed
    }


def test_a_new_month_is_saved_at_once(admin_client):
    url = sheet("indexvalue", "month=2026-10")

    admin_client.post(url, as_shown(admin_client, url, F0="0,1523", F1="0.161"))

    stored = IndexValue.objects.filter(month=date(2026, 10, 1)).values_list(
        "band", "value", "status", "source"
    )
    assert set(stored) == {
        ("F0", Decimal("0.1523"), "published", "GME"),
        ("F1", Decimal("0.161"), "published", "GME"),
    }


def test_one_bad_box_saves_nothing(admin_client):
    url = sheet("indexvalue", "month=2026-10")

    page = admin_client.post(url, as_shown(admin_client, url, F0="0,15", F1="1.234"))

    assert "is ambiguous" in page.text
    assert not IndexValue.objects.filter(month=date(2026, 10, 1)).exists()


def test_a_confirmation_holds_only_for_the_value_that_was_shown(admin_client):
    url = sheet("indexvalue", "month=2026-10")
    review = admin_client.post(url, as_shown(admin_client, url, F0="152,3"))
    assert "far from the usual" in review.text
    confirmed = {"confirmed": review.context["review"].fingerprint}

    assert admin_client.post(url, as_shown(admin_client, url, F0="1523") | confirmed).status_code == 200
    assert admin_client.post(url, as_shown(admin_client, url, F0="152,3") | confirmed).status_code == 302


@pytest.mark.parametrize(
    ("table", "query", "family"),
    [
        ("component", "commodity=gas", "Gas: network and system"),
        ("component", "commodity=electricity", "Electricity: network and system"),
        ("tax", "", "Taxes, canone and bonus"),
    ],
)
def test_starting_from_the_previous_period_covers_the_new_one(admin_client, table, query, family):
    url = sheet(table, f"month=2027-01&from_previous=1&{query}")

    admin_client.post(url, as_shown(admin_client, url))

    statuses = {row.label: row.cells[0].status for row in coverage(month_of(date(2027, 3, 1)))}
    assert statuses[family] == "provisional"


def test_monthly_components_have_a_box_for_each_month(admin_client):
    slots = admin_client.get(sheet("component", "month=2027-01")).context["form"].slots

    assert [slot.blank.period.days for slot in slots if slot.blank.name == "CDISPD"] == [31, 28, 31]


def test_saving_a_screen_untouched_changes_nothing(admin_client):
    url = sheet("component", "month=2026-10")

    page = admin_client.post(url, as_shown(admin_client, url), follow=True)

    assert "0 values saved" in page.text
    assert not Component.history.exists()


def test_changing_a_billed_value_counts_the_bills_then_marks_them(admin_client, admin_user, time_machine):
    time_machine.move_to("2025-08-10 12:00+02:00")
    admin_client.force_login(admin_user)
    contract = make_contract()
    set_consumption(contract, JULY, 70, 60, 80)
    run_bills(month=JULY, now=timezone.now())
    row = IndexValue.objects.get(index="PUN", band="F1", month=JULY)
    url = reverse("admin:tariffs_indexvalue_change", args=[row.pk])
    data = {
        "index": "PUN",
        "band": "F1",
        "month": "2025-07-01",
        "value": "0,15",
        "status": "published",
        "source": "GME",
    }

    asked = admin_client.post(url, data)
    assert "1 bill used these values" in asked.text
    assert (
        "1 bill used these values"
        in admin_client.get(reverse("admin:tariffs_indexvalue_delete", args=[row.pk])).text
    )
    assert not RicalcoloMark.objects.exists()
    admin_client.post(url, data | {"confirmed": asked.context["adminform"].form["confirmed"].value()})

    assert list(RicalcoloMark.objects.values_list("contract", "month")) == [(contract.pk, JULY)]
    entry, change = admin_client.get(reverse("admin:tariffs_indexvalue_history", args=[row.pk])).context[
        "entries"
    ][0]
    assert (entry.history_user, change.after) == (admin_user, "0,15 €/kWh")
    assert Decimal(change.before.split()[0].replace(",", ".")) == row.value


def test_adding_and_deleting_one_row_are_logged(admin_client, admin_user):
    data = {"index": "GO", "month": "2026-01-01", "value": "0,0011", "status": "published", "source": "GME"}
    admin_client.post(reverse("admin:tariffs_indexvalue_add"), data)
    row = IndexValue.objects.get(index="GO")

    admin_client.post(reverse("admin:tariffs_indexvalue_delete", args=[row.pk]), {"post": "yes"})

    entries = admin_client.get(reverse("admin:tariffs_indexvalue_log")).context["entries"]
    assert [(entry.history_type, entry.history_user) for entry, _ in entries] == [
        ("-", admin_user),
        ("+", admin_user),
    ]


def test_a_viewer_may_look_but_not_save(client):
    client.force_login(staff("view_indexvalue"))
    url = sheet("indexvalue", "month=2026-10")

    assert client.post(url, as_shown(client, url, F0="0,15")).status_code == 403
    assert client.get(sheet("tax", "")).status_code == 403
    assert client.get(sheet("indexvalue", "month=9999-12")).status_code == 404
