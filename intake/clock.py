"""The Italian day, which has 23, 24 or 25 hours."""

from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

ROME = ZoneInfo("Europe/Rome")


@lru_cache(maxsize=4096)
def midnight(day: date) -> datetime:
    """In UTC, where adding a duration is safe across a clock change."""
    return datetime.combine(day, time.min, ROME).astimezone(UTC)


def slots_in(day: date, minutes: int) -> int:
    return (midnight(day + timedelta(days=1)) - midnight(day)) // timedelta(minutes=minutes)


def slot_start(day: date, position: int, minutes: int) -> datetime:
    """When the day's slot starts, in UTC; `position` counts elapsed slots from 0."""
    return midnight(day) + timedelta(minutes=position * minutes)
