"""Everything but the rates that priced a billed month, in a form that is stored with it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from offers.models import OfferVersion
from pricing.consumption import Consumption
from pricing.extras import Bonus, Canone, Occurrence
from pricing.month import SupplyMonth
from pricing.periods import Period
from pricing.records import from_record, read_value, to_record
from pricing.rules import Condition
from pricing.supply import Commodity, ElectricitySupply, GasSupply, Supply
from pricing.terms import AppliedTerms

Versions = Mapping[int, OfferVersion]

_supply_record = lru_cache(maxsize=4096)(to_record)


class AppliedVersion(NamedTuple):
    version_id: int
    period: Period
    counted_from: date
    with_discounts: bool

    def terms(self, versions: Versions) -> AppliedTerms:
        terms = versions[self.version_id].terms
        return AppliedTerms(
            terms if self.with_discounts else terms.without_discounts, self.period, self.counted_from
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class MonthInputs:
    period: Period
    supply: Supply
    versions: tuple[AppliedVersion, ...]
    conditions: frozenset[Condition]
    invoice_date: date  # of the first billing: a ricalcolo keeps its VAT rates
    consumption: Consumption
    kind: str
    estimated: Decimal
    readings: Sequence[dict[str, Any]]
    occurrences: tuple[Occurrence, ...]
    bonuses: tuple[Bonus, ...]
    canone: Canone | None

    def supply_month(self, versions: Versions) -> SupplyMonth:
        return SupplyMonth(
            period=self.period,
            supply=self.supply,
            terms=tuple(applied.terms(versions) for applied in self.versions),
            consumption=self.consumption,
            conditions=self.conditions,
            invoice_date=self.invoice_date,
            occurrences=self.occurrences,
            bonuses=self.bonuses,
            canone=self.canone,
        )

    def to_record(self) -> dict[str, Any]:
        record = {
            "period": _days(self.period),
            "commodity": self.supply.commodity,
            "supply": _supply_record(self.supply),
            "versions": [
                [version_id, _days(period), counted_from.isoformat(), with_discounts]
                for version_id, period, counted_from, with_discounts in self.versions
            ],
            "conditions": sorted(self.conditions),
            "invoice_date": self.invoice_date.isoformat(),
            "consumption": to_record(self.consumption),
            "kind": self.kind,
            "estimated": str(self.estimated),
            "readings": self.readings,
        }
        if self.occurrences:
            record["occurrences"] = [to_record(each) for each in self.occurrences]
        if self.bonuses:
            record["bonuses"] = [to_record(each) for each in self.bonuses]
        if self.canone:
            record["canone"] = to_record(self.canone)
        return record

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "MonthInputs":
        supply: Supply
        if record["commodity"] == Commodity.GAS:
            supply = from_record(GasSupply, record["supply"])
        else:
            supply = from_record(ElectricitySupply, record["supply"])
        return cls(
            period=read_value(Period, record["period"], "period"),
            supply=supply,
            versions=tuple(
                AppliedVersion(
                    version_id, read_value(Period, days, "period"), date.fromisoformat(counted), discounts
                )
                for version_id, days, counted, discounts in record["versions"]
            ),
            conditions=frozenset(map(Condition, record["conditions"])),
            invoice_date=date.fromisoformat(record["invoice_date"]),
            consumption=from_record(Consumption, record["consumption"]),
            kind=record["kind"],
            estimated=Decimal(record["estimated"]),
            readings=record["readings"],
            occurrences=tuple(from_record(Occurrence, each) for each in record.get("occurrences", ())),
            bonuses=tuple(from_record(Bonus, each) for each in record.get("bonuses", ())),
            canone=from_record(Canone, record["canone"]) if "canone" in record else None,
        )


def versions_by_id() -> Versions:
    return OfferVersion.objects.filter(published_at__isnull=False).select_related("offer").in_bulk()


def _days(period: Period) -> list[str]:
    return [period.start.isoformat(), period.end.isoformat()]
