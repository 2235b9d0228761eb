import pytest

from loyalty import audit
from loyalty.models import CoinEntry, Member, Pledge, Referral
from portal.demo.loyalty import add_demo_loyalty
from tests.factories import make_contract, make_customer
from tests.subscriptions.stories import ANNA, at

pytestmark = pytest.mark.django_db


def test_the_demo_has_a_member_a_referral_and_donors_and_comes_once():
    friend = make_contract("piu-solidale-luce", customer=make_customer(tax_code=ANNA.tax_code))
    contracts = [make_contract(), make_contract(), make_contract("piu-solidale-luce"), friend]
    add_demo_loyalty(contracts=contracts, now=at("2026-08-10"))
    entries = list(CoinEntry.objects.order_by("pk").values_list("coins", flat=True))
    add_demo_loyalty(contracts=contracts, now=at("2026-08-11"))

    assert Member.objects.get().user == contracts[0].customer.user
    assert (Referral.objects.get().status, Pledge.objects.count()) == ("credited", 2)
    assert entries == [100, 150, 200, 250, -500]
    assert CoinEntry.objects.count() == 5
    assert list(audit.problems()) == []
