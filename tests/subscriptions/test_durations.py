from datetime import date
from types import SimpleNamespace

import pytest

from subscriptions.durations import end_of_terms

ANNIVERSARY = SimpleNamespace(duration_months=12, runs_to_month_end=False, renewal_months=12)
MONTH_END = SimpleNamespace(duration_months=12, runs_to_month_end=True, renewal_months=12)
UNTIL_NOTICE = SimpleNamespace(duration_months=24, runs_to_month_end=True, renewal_months=None)


@pytest.mark.parametrize(
    ("version", "began", "day", "expected"),
    [
        (ANNIVERSARY, "2026-01-15", "2027-01-14", "2027-01-15"),
        (ANNIVERSARY, "2026-01-15", "2027-01-15", "2028-01-15"),
        (ANNIVERSARY, "2024-02-29", "2027-06-01", "2028-02-29"),
        (MONTH_END, "2026-01-15", "2027-01-20", "2027-02-01"),
        (MONTH_END, "2026-01-15", "2027-02-01", "2028-02-01"),
        (MONTH_END, "2026-01-01", "2026-06-01", "2027-01-01"),
        (UNTIL_NOTICE, "2026-07-10", "2028-07-31", "2028-08-01"),
        (UNTIL_NOTICE, "2026-07-10", "2028-08-01", None),
    ],
)
def test_terms_end_on_the_anniversary_or_at_month_end(version, began, day, expected):
    found = end_of_terms(version, date.fromisoformat(began), date.fromisoformat(day))
    assert (found and found.isoformat()) == expected
