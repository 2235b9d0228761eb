import re

import pytest

from subscriptions import queries, tasks
from subscriptions.give_notice import UnableToGiveNotice, call_off_notice, plan_notice, record_posting
from tests.factories import make_contract, offer_version
from tests.subscriptions.stories import (
    at,
    daily,
    day,
    deliver_mail,
    new_version,
    pdf_text,
    stretches,
    timeline,
)

pytestmark = pytest.mark.django_db
START = "2026-01-01"


def contract_on(offer="piu-solidale-luce", **fields):
    return make_contract(offer, day(START), **fields)


def notify(contract, on, kind="renewal", *, mail_works=True, **options):
    version = options.pop("version", None) or new_version(queries.version_on(contract, day(on)).offer.slug)
    change = plan_notice(contract=contract, version=version, kind=kind, now=at(on), **options)
    if mail_works:
        deliver_mail(on)
    return change


@pytest.mark.parametrize(
    ("offer", "sent", "applies"),
    [
        ("piu-solidale-luce", "2026-09-20", "2027-01-01"),
        ("piu-solidale-luce", "2026-09-21", "2028-01-01"),
        ("sonnen-energia", "2026-10-21", "2027-01-01"),
        ("sonnen-energia", "2026-10-22", "2028-01-01"),
        ("nen-luce", "2027-09-20", "2028-01-01"),
        ("nen-luce", "2027-09-21", "2028-02-01"),
    ],
)
def test_new_terms_apply_from_the_first_renewal_that_the_offers_notice_allows(offer, sent, applies):
    assert notify(contract_on(offer, yearly_consumption=2700), sent).effective_date == day(applies)


@pytest.mark.usefixtures("real_pdfs")
def test_a_planned_notice_goes_out_once_with_the_new_terms():
    contract = contract_on(yearly_consumption=2700)
    notify(contract, "2026-03-01")
    daily("2026-08-20")
    assert stretches(contract) == [(1, START)]

    for on in ("2026-08-21", "2026-08-21", "2026-08-22", "2026-12-01", "2027-01-01"):
        daily(on)

    assert stretches(contract) == [(1, START), (2, "2027-01-01")]
    assert timeline(contract) == [("renewal_notice", "2027-01-01"), ("terms_started", "2027-01-01")]
    letter = pdf_text(contract.events.first())
    assert "200,00 €" in letter
    assert re.search(r"spesa annua stimata Imposte escluse [\d.,]+ €", letter)
    assert contract.terms.last().counted_from_date == day(START)


def test_a_notice_missed_in_an_outage_waits_for_the_next_renewal():
    contract = contract_on()
    notify(contract, "2026-03-01")
    daily("2026-09-25")
    assert stretches(contract) == [(1, START)]
    daily("2027-08-25")
    assert stretches(contract) == [(1, START), (2, "2028-01-01")]


@pytest.mark.parametrize(
    ("mailed", "posted", "status"),
    [
        (None, None, "lapsed"),
        ("2026-09-21", None, "lapsed"),
        ("2026-09-20", None, "binding"),
        (None, "2026-09-18", "binding"),
    ],
)
def test_a_notice_counts_only_if_it_really_left_in_time(mailed, posted, status):
    contract = contract_on()
    change = notify(contract, "2026-09-15", mail_works=False)
    if mailed:
        deliver_mail(mailed)
    if posted:
        record_posting(change=change, posted_date=day(posted), today=day(posted))
    daily("2026-09-21", mail_works=False)

    change.refresh_from_db()
    assert (change.status, len(stretches(contract))) == (status, 2 if status == "binding" else 1)


def test_of_two_changes_the_newer_wins_and_calling_it_off_restores_the_older():
    contract = contract_on()
    notify(contract, "2026-09-01")
    newer = notify(contract, "2026-09-10")
    assert stretches(contract) == [(1, START), (3, "2027-01-01")]

    call_off_notice(change=newer, now=at("2026-09-12"))
    assert stretches(contract) == [(1, START), (2, "2027-01-01")]
    assert timeline(contract)[-2:] == [("change_dropped", "2027-01-01"), ("change_restored", "2027-01-01")]


def test_a_newer_change_that_is_late_does_not_displace_one_given_in_time():
    contract = contract_on()
    notify(contract, "2026-09-01")
    notify(contract, "2026-10-01")
    daily("2027-09-01")
    assert stretches(contract) == [(1, START), (2, "2027-01-01"), (3, "2028-01-01")]


def test_a_unilateral_change_takes_three_months_and_keeps_the_renewal_date():
    contract = contract_on("sonnen-energia")
    notify(contract, "2026-02-10", "unilateral")
    assert stretches(contract) == [(1, START), (2, "2026-06-01")]
    assert queries.end_of_current_terms(contract, day("2026-07-01")) == day("2027-01-01")


def test_no_unilateral_change_where_the_offer_has_none_or_the_price_is_fixed():
    fixed = new_version("nen-luce", allows_unilateral_change=True)
    for contract in (contract_on("sunlight-luce"), contract_on(fixed, yearly_consumption=2700)):
        with pytest.raises(UnableToGiveNotice):
            notify(contract, "2026-02-10", "unilateral")


def test_the_new_terms_must_suit_the_contract():
    contract = contract_on("sunlight-luce")
    unsuitable = [offer_version(slug) for slug in ("sunlight-luce", "sunlight-gas", "sonnen-energia")]
    for version in [*unsuitable, new_version("sunlight-luce", payment_methods=["card"])]:
        with pytest.raises(UnableToGiveNotice):
            notify(contract, "2026-09-01", version=version)
    assert not contract.changes.exists()


def test_expired_terms_lose_their_discounts_until_a_late_notice_applies():
    contract = contract_on("nen-luce", yearly_consumption=2700)
    notify(contract, "2027-12-05")
    daily("2028-05-01")
    assert stretches(contract) == [(1, START), (1, "2028-01-01"), (2, "2028-04-01")]
    assert list(contract.terms.values_list("with_discounts", flat=True)) == [True, False, True]


def test_a_refusal_in_the_worker_is_listed_once_and_changes_nothing(settings):
    settings.LANGUAGE_CODE = "en"
    contract, version = contract_on(), new_version("sonnen-energia")

    for _delivery in range(2):
        tasks.plan_notices([contract.pk], version.pk, "renewal", None)

    change = contract.changes.get()
    assert change.status == "refused"
    assert "of the same supplier" in str(change)
    assert (stretches(contract), timeline(contract)) == ([(1, START)], [])
