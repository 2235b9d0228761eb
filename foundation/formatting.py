"""Numbers and dates as an Italian bill writes them, whatever the language. Only month names follow it."""

from datetime import date, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal

from django.utils import timezone, translation
from django.utils.dates import MONTHS

Number = Decimal | int | float | str

NO_BREAK = "\N{NO-BREAK SPACE}"
_ITALIAN_SIGNS = str.maketrans(",.-", ".,−")


def number(value: Number, places: int | None = None) -> str:
    """1.234,5: rounded half-up to `places`, or else with the decimals it needs, six at most."""
    rounded = Decimal(str(value)).quantize(Decimal(10) ** -(6 if places is None else places), ROUND_HALF_UP)
    text = f"{rounded or abs(rounded):,f}"
    if places is None:
        text = text.rstrip("0").rstrip(".")
    return text.translate(_ITALIAN_SIGNS)


def euro(amount: Number, places: int = 2) -> str:
    """1.234,50 €"""
    return f"{number(amount, places)}{NO_BREAK}€"


def signed_euro(amount: Number) -> str:
    """+12,00 €, for a difference."""
    return f"+{euro(amount)}" if Decimal(str(amount)) >= Decimal("0.005") else euro(amount)


def unit_price(price: Number, unit: str = "") -> str:
    """0,123450 €/kWh"""
    return euro(price, 6) + (f"/{unit}" if unit else "")


def quantity(value: Number, unit: str) -> str:
    """2.700 kWh"""
    return f"{number(value)}{NO_BREAK}{unit}"


def percent(fraction: Number, places: int | None = None) -> str:
    """22%, from 0.22."""
    return f"{number(Decimal(str(fraction)) * 100, places)}%"


def short_date(day: date) -> str:
    """05/03/2026"""
    return f"{_local(day):%d/%m/%Y}"


def date_time(instant: datetime) -> str:
    """05/03/2026 14:30, in Italian time."""
    return f"{_local(instant):%d/%m/%Y %H:%M}"


def long_date(day: date) -> str:
    """5 marzo 2026"""
    return f"{_local(day).day} {month_name(day)}"


def month_name(day: date) -> str:
    """marzo 2026"""
    return f"{_month(day)} {_local(day).year}"


def short_month(day: date) -> str:
    """mar 26"""
    return f"{_month(day)[:3]} {_local(day):%y}"


def period(start: date, end: date) -> str:
    """01/03/2026 – 31/03/2026, given the excluded end that the code uses (1 April)."""
    return f"{short_date(start)} – {short_date(last_day(end))}"


def months(start: date, end: date) -> str:
    """marzo 2026, or marzo – aprile 2026, given the excluded end."""
    last = last_day(end)
    if (start.year, start.month) == (last.year, last.month):
        return month_name(start)
    return f"{_month(start) if start.year == last.year else month_name(start)} – {month_name(last)}"


def last_day(end: date) -> date:
    return end - timedelta(days=1)


def _month(day: date) -> str:
    name = str(MONTHS[_local(day).month])
    return name.lower() if (translation.get_language() or "").startswith("it") else name


def _local(day: date) -> date:
    return timezone.localtime(day) if isinstance(day, datetime) and timezone.is_aware(day) else day
