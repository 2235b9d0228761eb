"""Each excise rate with its quantity, and each VAT rate with its base."""

from dataclasses import dataclass
from decimal import Decimal

from billing.documents.content.charges import Charge, as_percent, merged_charges, total_of, trimmed
from billing.documents.content.source import Source
from pricing.lines import Group, Totals
from pricing.money import ZERO
from pricing.supply import Commodity


@dataclass(frozen=True)
class VatRow:
    percent: Decimal
    base: Decimal
    amount: Decimal


@dataclass(frozen=True, kw_only=True)
class Taxes:
    excise: tuple[Charge, ...]
    exempt_quantity: Decimal | None
    vat: tuple[VatRow, ...]
    outside_vat: Decimal | None  # the canone apart
    total: Decimal
    asos: Decimal | None
    arim: Decimal | None


def taxes_of(source: Source) -> Taxes:
    lines = [each.line for each in source.lines]
    excise = [line for line in lines if line.group is Group.EXCISE]
    outside = [line for line in lines if line.vat_rate is None and line.group is not Group.CANONE]
    totals = Totals.of(lines)
    is_electricity = source.parties.point.commodity is Commodity.ELECTRICITY
    taxed = sum((line.quantity for line in excise), ZERO)

    def system_charge(code: str) -> Decimal | None:
        return total_of(line for line in lines if line.code == code) if is_electricity else None

    return Taxes(
        excise=tuple(merged_charges(excise)),
        exempt_quantity=(trimmed(_net_quantity(source) - taxed) or None) if is_electricity else None,
        vat=tuple(VatRow(as_percent(rate), base, amount) for rate, base, amount in totals.vat_entries),
        outside_vat=total_of(outside) if outside else None,
        total=total_of(excise) + totals.vat,
        asos=system_charge("ASOS"),
        arim=system_charge("ARIM"),
    )


def _net_quantity(source: Source) -> Decimal:
    """The new consumption, and what the ricalcoli add or take away."""
    now = sum((each.inputs.consumption.total for each in source.months if each.inputs), ZERO)
    before = sum((each.earlier.consumption.total for each in source.months if each.earlier), ZERO)
    return before - now if source.is_credit_note else now - before
