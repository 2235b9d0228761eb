"""The rates and offers that ship with Lucerna, read without a database."""

import csv
import tomllib
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path

from pricing.consumption import Consumption
from pricing.month import SupplyMonth, price_month
from pricing.periods import Period, month_of
from pricing.rates import Rate, RateKey, Rates
from pricing.supply import Commodity, ElectricitySupply
from pricing.terms import AppliedTerms, Terms

ROOT = Path(__file__).resolve().parents[2]
HOME = ElectricitySupply(power_kw=Decimal(3))


def _rows(name):
    with (ROOT / "tariffs/reference" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@cache
def shipped_rates():
    indices = [
        Rate(
            RateKey(row["index"], band=row["band"]),
            month_of(date.fromisoformat(row["month"])),
            Decimal(row["value"]),
        )
        for row in _rows("indices.csv")
    ]
    dated = [
        Rate(
            RateKey(*(row.get(field, "") for field in RateKey._fields)),
            Period.through(date.fromisoformat(row["first_date"]), date.fromisoformat(row["last_date"])),
            Decimal(row["value"]),
            Decimal(row["low"]),
            Decimal(row["high"]) if row["high"] else None,
        )
        for row in _rows("components.csv") + _rows("taxes.csv")
    ]
    return Rates([*indices, *dated, Rate(RateKey("GO"), month_of(date(2025, 1, 1)), Decimal("0.0012"))])


@cache
def shipped_terms(slug):
    sheet = tomllib.loads((ROOT / f"offers/reference/offers/{slug}.toml").read_text(encoding="utf-8"))
    return Terms.from_records(Commodity(sheet["commodity"]), sheet["rules"])


def used(*quantities, **counters):
    """One total, or F1, F2 and F3."""
    values = tuple(map(Decimal, quantities))
    counters = {name: Decimal(value) for name, value in counters.items()}
    return Consumption(sum(values), values if len(values) == 3 else None, **counters)


def price(terms, month, consumption, *, supply=HOME, since=None, rates=None, **more):
    """`terms` is a slug, a list of rules or `Terms`; `month` is a month's first day or the days supplied."""
    period = month if isinstance(month, Period) else month_of(month)
    if isinstance(terms, str):
        terms = shipped_terms(terms)
    elif isinstance(terms, list):
        terms = Terms(supply.commodity, tuple(terms))
    applied = AppliedTerms(terms, period, since or period.start)
    supply_month = SupplyMonth(
        period=period, supply=supply, terms=(applied,), consumption=consumption, **more
    )
    return price_month(supply_month, rates or shipped_rates())


def figures(priced, code, *fields):
    """The named fields of each line with that code."""
    return [tuple(getattr(line, field) for field in fields) for line in priced.lines if line.code == code]
