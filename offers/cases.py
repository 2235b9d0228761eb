"""Worked cases: JSON files that describe supplies to price, as an analyst would write them."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar

from offers.models import OfferVersion
from offers.queries import published_versions
from pricing.errors import InvalidInput, PricingError
from pricing.money import ONE
from pricing.periods import parse_month
from pricing.rates import Index, RateKey, Rates
from pricing.records import from_record, read_value
from pricing.supply import Commodity, ElectricitySupply, GasSupply, Supply

T = TypeVar("T")


class BadCaseFile(Exception):
    pass


@dataclass(frozen=True, kw_only=True)
class Case:
    """The fields that monthly and yearly cases share."""

    name: str = ""
    version: int = 1
    month: str
    supply: dict
    indices: dict | None = None
    expected: dict | None = None

    @property
    def first_day(self) -> date:
        try:
            first_day = parse_month(self.month)
        except ValueError as error:
            raise InvalidInput(str(error)) from None
        if not 2000 <= first_day.year <= 2100:
            raise InvalidInput(f"the year of {self.month} must lie between 2000 and 2100")
        return first_day

    @property
    def c(self) -> Decimal:
        return read_value(Decimal, self.supply.get("c", ONE), "c")

    def supply_of(self, commodity: Commodity) -> Supply:
        try:
            if commodity is Commodity.ELECTRICITY:
                return from_record(ElectricitySupply, self.supply)
            return from_record(GasSupply, {name: value for name, value in self.supply.items() if name != "c"})
        except InvalidInput as error:
            raise InvalidInput(f"{commodity} supply: {error}") from None

    def rates_from(self, stored: Rates) -> Rates:
        values = {
            key: value for name, given in (self.indices or {}).items() for key, value in _index(name, given)
        }
        return stored.with_indices(self.first_day, values, source="case file") if values else stored


def run_cases(path: Path, run: Callable[[Any], T]) -> list[T]:
    """Each case's result, or one error that names every bad case and its cause."""
    try:
        cases = json.loads(path.read_bytes(), parse_float=Decimal)
    except ValueError as error:
        raise BadCaseFile(f"{path.name} is not valid JSON: {error}") from None
    if not isinstance(cases, list):
        raise BadCaseFile(f"{path.name} must hold a list of cases.")
    results, problems = [], []
    for number, case in enumerate(cases, start=1):
        try:
            results.append(run(case))
        except PricingError as error:
            name = f" ({case['name']})" if isinstance(case, dict) and case.get("name") else ""
            problems.append(f"Case {number}{name}: {error}.")
    if problems:
        raise BadCaseFile("\n".join(problems))
    return results


def published_version(slug: str, number: int) -> OfferVersion:
    published = published_versions()
    if version := published.filter(offer__slug=slug, number=number).first():
        return version
    slugs = sorted(set(published.values_list("offer__slug", flat=True)))
    if slug in slugs:
        raise InvalidInput(f"offer {slug!r} has no published version {number}")
    raise InvalidInput(
        f"unknown offer {slug!r}; the catalogue has: {', '.join(slugs) or 'nothing, run bootstrap'}"
    )


def _index(name: str, given: Any) -> list[tuple[RateKey, Decimal]]:
    index = read_value(Index, name, "an index")
    by_band = given if isinstance(given, Mapping) else dict.fromkeys(index.bands, given)
    if unknown := sorted(by_band.keys() - set(index.bands)):
        raise InvalidInput(f"{name} has no band {unknown[0]!r}")
    return [
        (RateKey(name, band=str(band)), read_value(Decimal, value, name)) for band, value in by_band.items()
    ]
