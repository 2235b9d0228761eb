from decimal import Decimal

import pytest

from loyalty.donations.carry import settle_year


@pytest.mark.parametrize(
    ("years", "to_association", "to_fallback"),
    [
        ("20 19.99 0.01", "20 0 20", "0 0 0"),
        ("7 7 6", "0 0 20", "0 0 0"),
        ("5 6 7 7", "0 0 0 20", "0 0 5 0"),
        ("5 0 0 0", "0 0 0 0", "0 0 5 0"),
        ("25 4 3 2", "25 0 0 0", "0 0 0 4"),
        ("10 5 -8 0", "0 0 0 0", "0 0 2 5"),
        ("25 -3 0 0 22 1", "25 0 0 0 0 20", "0 0 0 0 0 0"),
    ],
)
def test_years_of_one_association(years, to_association, to_fallback):
    carried, before, outcomes = Decimal(0), Decimal(0), []
    for accrued in map(Decimal, years.split()):
        outcome = settle_year(carried_in=carried, accrued=accrued, accrued_year_before=before, threshold=20)
        carried, before = outcome.carried, accrued
        outcomes.append(outcome)
    assert [each.to_association for each in outcomes] == list(map(Decimal, to_association.split()))
    assert [each.to_fallback for each in outcomes] == list(map(Decimal, to_fallback.split()))
