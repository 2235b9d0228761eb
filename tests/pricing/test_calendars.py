from datetime import date

import pytest

from pricing.calendars import TARGET, WORKING_DAYS


@pytest.mark.parametrize(
    ("day", "banks_settle", "offices_work"),
    [
        (date(2026, 4, 3), False, True),  # Good Friday
        (date(2026, 4, 6), False, False),  # Easter Monday
        (date(2026, 6, 2), True, False),
        (date(2024, 10, 4), True, True),
        (date(2027, 10, 4), True, False),
        (date(2026, 8, 22), False, False),  # a Saturday
    ],
)
def test_the_two_calendars_differ(day, banks_settle, offices_work):
    assert (TARGET.is_open(day), WORKING_DAYS.is_open(day)) == (banks_settle, offices_work)


def test_counting_over_easter():
    assert TARGET.add(date(2027, 3, 25), 1) == TARGET.on_or_after(date(2027, 3, 26)) == date(2027, 3, 30)
    assert WORKING_DAYS.add(date(2027, 3, 25), 3) == date(2027, 3, 31)
