from datetime import date

import pytest

from subscriptions.change_preferences import UnableToChangePreferences, set_delivery, set_payment_method
from tests.factories import make_contract, make_mandate

pytestmark = pytest.mark.django_db
TODAY = date(2026, 3, 1)


def test_a_method_that_the_offer_allows_replaces_the_mandate():
    contract = make_contract("sunlight-luce")
    set_payment_method(contract=contract, method="card", today=TODAY)
    contract.refresh_from_db()
    assert (contract.payment_method, contract.mandate) == ("card", None)


def test_sonnen_takes_direct_debit_only():
    with pytest.raises(UnableToChangePreferences):
        set_payment_method(contract=make_contract("sonnen-energia"), method="card", today=TODAY)


def test_a_mandate_must_be_active_the_customers_own_and_for_this_supplier():
    contract, other = make_contract("sunlight-luce"), make_contract("sonnen-energia")
    for mandate in (
        None,
        make_mandate(other.customer, contract.supplier),
        make_mandate(contract.customer, other.supplier),
        make_mandate(contract.customer, contract.supplier, status="revoked"),
    ):
        with pytest.raises(UnableToChangePreferences):
            set_payment_method(contract=contract, method="sdd", mandate=mandate, today=TODAY)


def test_paper_only_where_the_offer_has_it():
    contract = make_contract("piu-solidale-luce")
    set_delivery(contract=contract, e_bill=False, today=TODAY)
    contract.refresh_from_db()
    assert not contract.e_bill
    with pytest.raises(UnableToChangePreferences):
        set_delivery(contract=make_contract("sunlight-luce"), e_bill=False, today=TODAY)
