from datetime import date

from hypothesis import given
from hypothesis import strategies as st

from pricing.periods import DAY
from subscriptions.notice_periods import earliest_effect, last_day_to_send


def test_notice_runs_from_the_first_of_the_month_after_its_receipt_ten_days_on():
    assert earliest_effect(date(2026, 9, 20), 3) == date(2027, 1, 1)
    assert earliest_effect(date(2026, 9, 21), 3) == date(2027, 2, 1)


@given(st.dates(date(2020, 1, 1), date(2040, 1, 1)), st.integers(0, 6))
def test_the_last_day_to_send_is_the_last_that_is_in_time(effective_date, months):
    last_date = last_day_to_send(effective_date, months)
    assert earliest_effect(last_date, months) <= effective_date < earliest_effect(last_date + DAY, months)
