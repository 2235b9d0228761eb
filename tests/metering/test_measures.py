from datetime import date
from decimal import Decimal

import pytest

from metering.measures import Metered, UnableToEstimate, measure_month
from pricing.periods import month_of
from pricing.supply import ElectricitySupply, GasArea, GasSupply

HOME = ElectricitySupply(power_kw=Decimal(3))
GAS = GasSupply(area=GasArea.NORD_ORIENTALE, territory="Lombardia")
JANUARY = date(2026, 1, 1)


def metered(month, total, *, days=None, kind="actual", bands=None):
    bands = bands and tuple(map(Decimal, bands))
    return {month: Metered(days or month_of(month).days, kind, Decimal(total), bands, None, ())}


def measure(history, *, supply=HOME, month=JANUARY, declared=None):
    return measure_month(month_of(month), supply=supply, history=history, declared_yearly=declared)


@pytest.mark.parametrize(("kind", "estimated"), [("actual", 0), ("self", 0), ("estimated", 200)])
def test_a_whole_month_of_data_is_taken_as_it_is(kind, estimated):
    found = measure(metered(JANUARY, 200, kind=kind), declared=9000)

    assert (found.total, found.kind, found.estimated) == (200, kind, estimated)


def test_without_history_the_declared_year_is_used():
    found = measure({}, declared=2400)

    assert (found.total, found.bands, found.kind) == (200, (66, 62, 72), "estimated")


def test_with_nothing_to_go_on_there_is_no_estimate():
    with pytest.raises(UnableToEstimate, match="2026-01"):
        measure(metered(date(2025, 12, 1), 500, kind="estimated"))


def test_the_same_month_of_last_year_comes_before_the_average():
    history = metered(date(2025, 1, 1), 400) | metered(date(2025, 12, 1), 100)

    assert measure(history, declared=1200).total == 400


def test_history_comes_before_the_declared_year_and_gives_the_bands():
    found = measure(metered(date(2025, 12, 1), 100, bands=(50, 30, 20)), declared=9000)

    assert (found.total, found.bands) == (100, (50, 30, 20))


def test_only_the_missing_days_are_estimated():
    found = measure(metered(JANUARY, 200, days=20, bands=(100, 60, 40)))

    assert (found.total, found.estimated, found.bands) == (310, 110, (155, 93, 62))


# A 1,400 Smc home: 1,100 follow the heating profile of zone E, and 300 that of cooking and hot water.
NOVEMBER_SMC, JANUARY_SMC, JULY_SMC = 191, 307, 15


@pytest.mark.parametrize("declared", [1400, None])
@pytest.mark.parametrize(("month", "expected"), [(JANUARY, JANUARY_SMC), (date(2026, 7, 1), JULY_SMC)])
def test_gas_follows_the_seasons(declared, month, expected):
    found = measure(metered(date(2025, 11, 1), NOVEMBER_SMC), supply=GAS, month=month, declared=declared)

    assert found.total == expected


def test_one_summer_month_does_not_double_the_winter():
    found = measure(metered(date(2025, 7, 1), 2 * JULY_SMC), supply=GAS, declared=1400)

    assert JANUARY_SMC < found.total < JANUARY_SMC * Decimal("1.1")
