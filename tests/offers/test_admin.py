from datetime import date

import pytest
from django.contrib.auth.models import Permission

from offers.copy_version import copy_version
from offers.edit_rules import rule_key
from offers.load_reference_offers import reference_slugs
from offers.models import ForwardPrice, OfferVersion, Supplier
from tests.factories import make_user, offer_version
from tests.offers.staff import VERSIONS, errors, log_in_staff, submit


@pytest.fixture
def staff(client, october):
    return log_in_staff(client)


@pytest.fixture
def draft(october):
    signing = [("2026-10-31", "2026-12-01"), ("2026-11-30", "2027-01-01"), ("2026-12-31", "2027-02-01")]
    return copy_version(
        version=offer_version("piu-solidale-luce"),
        first_sign_up_date=date(2026, 10, 1),
        last_sign_up_date=date(2026, 12, 31),
        start_dates=[{"signed_by": signed_by, "starts": starts} for signed_by, starts in signing],
    )


def stored(version):
    return OfferVersion.objects.values().get(pk=version.pk)


def rule_url(version, position):
    return f"{VERSIONS}/{version.pk}/rules/{rule_key(version.terms.rules[position])}/"


@pytest.mark.parametrize("slug", reference_slugs())
def test_the_forms_can_hold_every_shipped_offer(staff, slug):
    original = offer_version(slug)
    staff.post(f"{VERSIONS}/{original.pk}/copy/")
    copy = offer_version(slug, 2)
    before = stored(copy)

    assert errors(submit(staff, f"{VERSIONS}/{copy.pk}/change/")) == ""
    for position in {rule.kind: n for n, rule in enumerate(copy.terms.rules)}.values():
        assert "The rule was saved." in submit(staff, rule_url(copy, position)).text

    assert stored(copy) == before
    assert (copy.published_at, copy.rules) == (None, original.rules)


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"last_sign_up_date": "2020-01-01"}, "cannot come before the first"),
        ({"start_dates_1": ""}, "needs both dates"),
        ({"start_dates_1": "2026-01-01"}, "start after the signing"),
        ({"start_dates_2": "2026-10-31"}, "same signing date"),
        ({"fuel_mix_0": "90"}, "adds up to 90"),
        ({"fuel_mix_year": ""}, "Give the year"),
        ({"payment_methods": []}, "required"),
        ({"duration_months": "0"}, "greater than or equal to 1"),
        ({"declarations": "x" * 301}, "at most 300"),
    ],
)
def test_a_bad_version_is_refused(staff, draft, changes, error):
    before = stored(draft)

    assert error in errors(submit(staff, f"{VERSIONS}/{draft.pk}/change/", **changes))
    assert stored(draft) == before


@pytest.mark.parametrize(
    ("kind", "values", "error"),
    [
        ("fixed_price", {"price": "129"}, "less than or equal to 5"),
        ("fixed_price", {"price": "0.1", "f1": "0.1"}, "all three bands"),
        ("fixed_price", {"price": "0.1", "code": ""}, "Choose a line"),
        ("fixed_price", {"price": "0.1", "up_to_yearly": "0"}, "must end after it starts"),
        ("yearly_fee", {"amount": "1", "first_month": "13", "last_month": "12"}, "must end after it starts"),
        ("yearly_fee", {"amount": "1", "only_with": "e_bill", "only_without": "e_bill"}, "never apply"),
        ("yearly_fee", {"amount": "144"}, "already has this rule"),
        ("indexed_price", {"index": "GO", "banding": "f1_f23"}, "Only the PUN has bands"),
        ("pass_through", {"component": "CDISPD", "add_losses": "on"}, "never added"),
        ("pass_through", {"component": "CCR"}, "valid choice"),
    ],
)
def test_a_bad_rule_is_refused(staff, draft, kind, values, error):
    assert error in errors(submit(staff, f"{VERSIONS}/{draft.pk}/rules/add/{kind}/", **values))
    assert stored(draft)["rules"] == draft.rules


def test_removing_a_rule_twice_removes_one(staff, draft):
    url = rule_url(draft, 3)

    assert [staff.post(url, {"_remove": ""}).status_code for _ in range(2)] == [302, 404]
    assert stored(draft)["rules"] == draft.rules[:3] + draft.rules[4:]


def test_a_charge_cannot_go_while_a_discount_depends_on_it(staff, draft):
    assert "Remove the discount first" in errors(submit(staff, rule_url(draft, 0), _remove=""))


def test_a_published_version_is_shown_in_words_and_cannot_change(staff):
    version = offer_version("sunlight-luce")
    before = stored(version)

    assert "From month 13" in staff.get(f"{VERSIONS}/{version.pk}/change/").text
    assert staff.post(f"{VERSIONS}/{version.pk}/change/", {"code": "X"}).status_code == 403
    assert "never changes" in errors(submit(staff, rule_url(version, 1), price="0.5"))
    assert stored(version) == before


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"rules": []}, "No rule prices the energy in month 1"),
        (
            {"rules": [{"kind": "fixed_price", "code": "energy", "price": each} for each in "12"]},
            "apply at once",
        ),
        ({"for_households": False}, "Open the offer to"),
        ({"last_sign_up_date": date(2026, 10, 14)}, "closed on 14/10/2026"),
        ({"last_sign_up_date": date(2027, 6, 1)}, "decorrenza table must reach"),
    ],
)
def test_an_unsound_draft_is_not_published(staff, draft, changes, error):
    unsound = copy_version(version=draft, **changes)

    assert error in errors(staff.post(f"{VERSIONS}/{unsound.pk}/publish/", follow=True))
    assert stored(unsound)["published_at"] is None


def test_staff_are_told_of_the_2026_rule_for_households(staff, draft):
    assert "pass on dispatching and capacity as CDISPD" in staff.get(f"{VERSIONS}/{draft.pk}/publish/").text


def test_viewers_may_preview_but_not_edit_copy_or_publish(client, draft):
    viewer = make_user(is_staff=True)
    viewer.user_permissions.add(Permission.objects.get(codename="view_offerversion"))
    client.force_login(viewer)

    for page in ("change/", "sample-bill/", "comparison/?pdf"):
        assert client.get(f"{VERSIONS}/{draft.pk}/{page}").status_code == 200
    for page in ("copy/", "publish/", "rules/add/yearly_fee/"):
        assert client.post(f"{VERSIONS}/{draft.pk}/{page}").status_code == 403


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"iban": "IT60X0542811101000000123457"}, "not a valid IBAN"),
        ({"vat_number": "12345678901"}, "not a valid partita IVA"),
        ({"creditor_id": "IT00ZZZ0000099999919998"}, "not a valid Creditor ID"),
        ({"bic": "123"}, "not a valid BIC"),
        ({"cuc": "SHORT"}, "eight letters"),
        ({"iban": "it60 x054 2811 1010 0000 0123 456"}, None),
    ],
)
def test_a_suppliers_codes_are_checked(staff, changes, error):
    supplier = Supplier.objects.get(slug="nen")

    response = submit(staff, f"/admin/offers/supplier/{supplier.pk}/change/", **changes)

    if error:
        assert error in errors(response)
    else:
        assert Supplier.objects.get(slug="nen").iban == "IT60X0542811101000000123456"


def test_a_forward_price_in_euros_per_mwh_is_refused(staff):
    point = {"index": "PUN", "month": "2027-01-01", "value": "115", "source": "Desk"}

    assert "not in €/MWh" in errors(submit(staff, "/admin/offers/forwardprice/add/", **point))
    assert not ForwardPrice.objects.exists()
