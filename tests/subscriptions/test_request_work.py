from decimal import Decimal

import pytest

from billing.models import BillLine
from subscriptions.request_work import UnableToHandleRequest, complete_work, decline_work, request_work
from tests.billing.runs import bill_month
from tests.factories import make_contract
from tests.subscriptions.stories import at, day

pytestmark = pytest.mark.django_db
JULY, AUGUST = day("2026-07-01"), day("2026-08-01")


@pytest.fixture
def contract():
    return make_contract("sunlight-luce", JULY)


def charged(code):
    return sum(BillLine.objects.filter(code=code).values_list("amount", flat=True))


def test_the_offers_fee_is_billed_first_and_the_distributors_when_it_is_known(contract):
    request = request_work(contract=contract, kind="check_meter", now=at("2026-07-10"))
    bill_month(contract, JULY, 70, 70, 80)
    assert (charged("technical_request"), charged("distributor_fee")) == (23, 0)

    complete_work(request=request, distributor_fee=Decimal("47.50"), now=at("2026-08-20"))
    bill_month(contract, AUGUST, 70, 70, 80)
    assert (charged("technical_request"), charged("distributor_fee")) == (23, Decimal("47.50"))


def test_a_declined_request_gives_its_fee_back(contract):
    request = request_work(contract=contract, kind="move_meter", now=at("2026-07-10"))
    bill_month(contract, JULY, 70, 70, 80)
    decline_work(request=request, reason="Non fattibile", now=at("2026-08-20"))
    bill_month(contract, AUGUST, 70, 70, 80)
    assert charged("technical_request") == 0
    with pytest.raises(UnableToHandleRequest):
        complete_work(request=request, now=at("2026-08-21"))


def test_a_change_of_power_is_asked_once_and_applies_when_done(contract):
    for power_kw in (None, Decimal(3), Decimal(9999), Decimal("0.4")):  # the offer starts at 0.5 kW
        with pytest.raises(UnableToHandleRequest):
            request_work(contract=contract, kind="power", power_kw=power_kw, now=at("2026-07-10"))
    request = request_work(contract=contract, kind="power", power_kw=Decimal("4.5"), now=at("2026-07-10"))
    with pytest.raises(UnableToHandleRequest):
        request_work(contract=contract, kind="power", power_kw=Decimal("4.5"), now=at("2026-07-10"))
    assert (contract.power_kw, contract.fee_events.count()) == (3, 1)

    complete_work(request=request, now=at("2026-07-15"))
    contract.refresh_from_db()
    assert contract.power_kw == Decimal("4.5")
