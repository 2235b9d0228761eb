"""The technical data of the supply, its fuel mix, and the rata of a Rata Fissa."""

from dataclasses import dataclass
from decimal import Decimal

from billing.documents.content.charges import as_percent, trimmed
from billing.documents.content.source import Source
from billing.queries import rata_fissa_of
from foundation.choices import USES
from offers.fuel_mix import describe_fuel_mix
from pricing.money import cents
from pricing.supply import ElectricitySupply, GasSupply, Meter


@dataclass(frozen=True, kw_only=True)
class Technical:
    use: str = ""
    power_kw: Decimal | None = None
    available_kw: Decimal | None = None
    reads_by_band: bool = False
    meter_class: str = ""
    pcs: Decimal | None = None


@dataclass(frozen=True)
class FuelMix:
    year: str
    mixes: tuple[str, ...]
    sources: tuple[tuple[str, tuple[Decimal, ...]], ...]  # each with its percentage in each mix


@dataclass(frozen=True, kw_only=True)
class RataFissa:
    """Amounts are before VAT unless they say so. Above zero, more was used than paid for."""

    vat_percent: Decimal
    consumo_storico: Decimal
    instalments: Decimal
    instalments_with_vat: Decimal
    real_cost: Decimal
    gap: Decimal
    planned_quantity: Decimal
    real_quantity: Decimal
    gap_quantity: Decimal
    settled: Decimal | None
    balance: Decimal
    balance_with_vat: Decimal
    balance_quantity: Decimal


def technical_of(source: Source) -> Technical:
    match source.supply:
        case ElectricitySupply() as supply:
            return Technical(
                use=str(USES[supply.use]),
                power_kw=trimmed(supply.power_kw),
                available_kw=supply.available_kw and trimmed(supply.available_kw),
                reads_by_band=supply.meter is Meter.BANDS,
            )
        case GasSupply() as supply:
            return Technical(use=str(USES[supply.use]), meter_class=supply.meter_class, pcs=supply.pcs)
    return Technical()


def fuel_mix_of(source: Source) -> FuelMix | None:
    mix = describe_fuel_mix(source.bill.version.fuel_mix)
    if mix is None:
        return None
    sources = tuple((name, tuple(cents(share * 100) for share in shares)) for name, shares in mix.rows)
    return FuelMix(str(mix.year), tuple(mix.columns), sources)


def rata_of(source: Source) -> RataFissa | None:
    rata = rata_fissa_of(source.bill)
    if rata is None:
        return None
    return RataFissa(
        vat_percent=as_percent(rata.vat_rate),
        consumo_storico=trimmed(rata.consumo_storico),
        instalments=cents(rata.instalments),
        instalments_with_vat=cents(rata.instalments * (1 + rata.vat_rate)),
        real_cost=cents(rata.real_cost),
        gap=cents(rata.real_cost - rata.instalments),
        planned_quantity=trimmed(rata.planned_quantity),
        real_quantity=trimmed(rata.real_quantity),
        gap_quantity=trimmed(rata.real_quantity - rata.planned_quantity),
        settled=cents(rata.settled) or None,
        balance=cents(rata.balance),
        balance_with_vat=cents(rata.balance * (1 + rata.vat_rate)),
        balance_quantity=trimmed(rata.balance_quantity),
    )
