from decimal import Decimal

import pytest
import time_machine

from loyalty.referrals.refer import code_for
from portal.demo.example_rates import add_example_rates
from subscriptions import extras
from subscriptions.models import Application
from tests.billing.runs import run
from tests.factories import make_contract, make_customer, make_user
from tests.loyalty.programme import make_association, make_campaign, swept
from tests.subscriptions.stories import ANNA, accept, at, daily, day
from tests.subscriptions.test_wizard import ANSWERS, fill_in, path_of, signature

pytestmark = pytest.mark.django_db


def test_from_a_shared_link_through_the_sign_up_to_both_bills(client):
    make_campaign()
    band, start = make_association("Banda"), day("2026-01-01")
    anna = make_customer(tax_code=ANNA.tax_code)
    referrer = make_contract(
        "piu-solidale-luce", customer=anna, first_billed_date=start, yearly_consumption=2000
    )
    code = code_for(user=anna.user).code

    with time_machine.travel(at("2025-11-26")):
        assert "/offers/piu-solidale-luce/" in client.get(f"/amico/{code}/").text
        client.force_login(make_user())
        unanswered = fill_in(client, "/sign-up/piu-solidale-luce/")
        assert list(unanswered.context["form"].errors) == ["association"]
        assert extras.initial_from(client.session) == {"referral_code": code}
        answers = ANSWERS["payment"] | {"referral_code": code, "association": band.pk}
        review = client.post(path_of(unanswered), answers, follow=True)
        client.post(path_of(review), signature(review))
    friend = accept(Application.objects.get())
    assert friend.pledges.get().association == band

    daily("2026-01-01")
    swept("2026-01-01")
    add_example_rates(since=start, today=day("2026-03-05"))
    assert run(day("2026-02-01")).issued == 2
    lines = [each.bills.get().lines.get(label="Sconto Amico").amount for each in (referrer, friend)]
    assert lines == [Decimal("-30.00"), Decimal("-20.00")]
