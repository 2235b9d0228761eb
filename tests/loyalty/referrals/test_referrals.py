import pytest
import time_machine
from django.core.exceptions import ValidationError

from accounts.models import Message
from billing.models import Adjustment
from loyalty.models import Campaign, Referral
from loyalty.referrals.refer import code_for
from subscriptions import extras
from subscriptions.activate import activate
from subscriptions.end_supply import switch_out
from subscriptions.withdraw import withdraw
from tests.factories import make_contract, make_customer, make_user, offer_version
from tests.loyalty.programme import join, ledger, make_campaign, make_mission, swept
from tests.subscriptions.stories import ANNA, MARIO, accept, at, daily, day, sign

pytestmark = pytest.mark.django_db
SOLIDALE, SIGNED = "piu-solidale-luce", "2025-11-26"


@pytest.fixture
def referrer():
    make_campaign(first_date=day("2025-11-01"), last_date=day("2025-11-30"))
    with time_machine.travel(at(SIGNED)):
        yield make_contract(SOLIDALE)


def code_of(contract):
    return code_for(user=contract.customer.user).code


def invite(referrer, holder=ANNA, **options):
    return sign(
        SOLIDALE, SIGNED, holder=holder, extras={"referral_code": code_of(referrer).lower()}, **options
    )


def credits():
    return sorted(Adjustment.objects.values_list("amount", "contract"))


def test_both_sides_get_what_was_promised_at_signing_once_the_supply_starts(referrer):
    make_mission("referral", 300)
    member = join(make_contract(customer=referrer.customer), "2025-11-01")
    friend = accept(invite(referrer), now=at("2025-12-02"))  # the campaign has ended by now
    Campaign.objects.update(friend_credit=1)
    swept("2025-12-31")
    assert credits() == []

    daily("2026-01-01")
    swept("2026-01-01")
    swept("2026-01-02")
    assert credits() == [(-30, referrer.pk), (-20, friend.pk)]
    assert Message.objects.filter(kind="referral_credited").count() == 2
    assert ledger(member) == [("earned", 300)]


def start_early(referrer):
    friend = accept(invite(referrer, early_start=True), start_date=day("2025-12-01"))
    activate(contract=friend, now=at("2025-12-01"))
    return friend


def test_a_supply_that_starts_early_waits_for_the_end_of_the_cooling_off(referrer):
    start_early(referrer)
    assert [swept(on).referrals_credited for on in ("2025-12-10", "2025-12-11")] == [0, 1]


def test_a_friend_who_withdraws_earns_nobody_anything(referrer):
    withdraw(
        signed=start_early(referrer), name="Anna", receipt_email="anna@example.com", now=at("2025-12-10")
    )
    swept("2026-01-01")
    assert (Referral.objects.get().status, credits()) == ("withdrawn", [])


def test_the_friend_keeps_their_credit_if_the_referrer_has_left(referrer):
    friend = start_early(referrer)
    switch_out(contract=referrer, end_date=day("2025-12-05"), now=at("2025-12-06"))
    daily("2025-12-11")
    swept("2025-12-11")
    assert credits() == [(-20, friend.pk)]


def test_another_login_with_the_referrers_tax_code_gets_no_credit(referrer):
    assert accept(invite(referrer, holder=MARIO)).referral.status == "oneself"


def test_someone_already_with_the_supplier_gets_no_credit(referrer):
    make_contract(SOLIDALE, customer=make_customer(tax_code=ANNA.tax_code))
    assert accept(invite(referrer)).referral.status == "not_new"


def test_the_sign_up_refuses_codes_that_cannot_earn(referrer, settings):
    settings.LANGUAGE_CODE = "en"

    def refusal(code, user=None):
        with pytest.raises(ValidationError) as raised:
            extras.clean_answers(version=offer_version(SOLIDALE), user=user, typed={"referral_code": code})
        return raised.value.message_dict["referral_code"][0]

    assert "do not know" in refusal("NOSUCH")
    assert "your own" in refusal(code_of(referrer), referrer.customer.user)
    assert "this supplier" in refusal(code_for(user=make_user()).code)
    assert "new customers" in refusal(code_of(referrer), make_contract(SOLIDALE).customer.user)
    with time_machine.travel(at("2025-12-01")):
        assert "not running" in refusal(code_of(referrer))
    assert extras.fields_for(offer_version("sunlight-luce")) == {}


def test_a_code_that_died_after_signing_does_not_stop_the_contract(referrer, caplog):
    application = invite(referrer)
    referrer.customer.user.delete()
    assert accept(application).status == "pending"
    assert not Referral.objects.exists()
    assert "was created without" in caplog.text
