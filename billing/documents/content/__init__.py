"""What a bill says, as typed data with labels in the active language. The PDF, pages and API all show this."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from billing.documents.content import consumption, supply
from billing.documents.content.charges import trimmed
from billing.documents.content.details import DetailGroup, details_of
from billing.documents.content.offer_box import OfferBox, offer_box_of
from billing.documents.content.parties import Parties
from billing.documents.content.payment import Payment, payment_of
from billing.documents.content.scontrino import Scontrino, scontrino_of
from billing.documents.content.source import Source
from billing.documents.content.taxes import Taxes, taxes_of
from billing.models import Bill
from pricing.lines import Group
from pricing.periods import Period

__all__ = ["BillContent", "BillDetails", "bill_content", "bill_details"]


@dataclass(frozen=True)
class Cancelled:
    number: str
    issue_date: date
    reason: str


@dataclass(frozen=True, kw_only=True)
class Heading:
    kind: str
    number: str
    issue_date: date
    period: Period
    parties: Parties
    unit: str
    quantity: Decimal
    estimated_quantity: Decimal | None
    rests_on_example: bool
    cancels: Cancelled | None


@dataclass(frozen=True, kw_only=True)
class BillContent:
    heading: Heading
    payment: Payment
    scontrino: Scontrino
    offer: OfferBox
    technical: supply.Technical
    readings: tuple[consumption.MeterReading, ...]
    use: tuple[consumption.MonthUse, ...]
    history: consumption.History
    ricalcoli: tuple[consumption.Ricalcolo, ...]
    rata_fissa: supply.RataFissa | None
    taxes: Taxes
    bonus_period: Period | None  # the days that this bill credits
    bonus_last_date: date | None  # of the entitlement, as known at issue
    fuel_mix: supply.FuelMix | None
    has_guarantees_of_origin: bool


@dataclass(frozen=True, kw_only=True)
class BillDetails:
    heading: Heading
    groups: tuple[DetailGroup, ...]
    taxes: Taxes
    scontrino: Scontrino


def bill_content(bill: Bill) -> BillContent:
    source = Source(bill)
    bonus = [line.period for line in source.new_lines if line.group is Group.BONUS]
    bonus_last_date = bill.notes.get("bonus_last_date")
    return BillContent(
        heading=_heading(source),
        payment=payment_of(source),
        scontrino=scontrino_of(source),
        offer=offer_box_of(source),
        technical=supply.technical_of(source),
        readings=consumption.readings_of(source),
        use=consumption.use_of(source),
        history=consumption.history_of(source),
        ricalcoli=consumption.ricalcoli_of(source),
        rata_fissa=supply.rata_of(source),
        taxes=taxes_of(source),
        bonus_period=Period(min(bonus).start, max(bonus).end) if bonus else None,
        bonus_last_date=date.fromisoformat(bonus_last_date) if bonus_last_date else None,
        fuel_mix=supply.fuel_mix_of(source),
        has_guarantees_of_origin=bill.version.has_guarantees_of_origin,
    )


def bill_details(bill: Bill) -> BillDetails:
    source = Source(bill)
    return BillDetails(
        heading=_heading(source),
        groups=details_of(source),
        taxes=taxes_of(source),
        scontrino=scontrino_of(source),
    )


def _heading(source: Source) -> Heading:
    bill, cancelled = source.bill, source.bill.cancels
    return Heading(
        kind=bill.kind,
        number=bill.number,
        issue_date=bill.issue_date,
        period=bill.period,
        parties=source.parties,
        unit=source.unit,
        quantity=trimmed(bill.quantity),
        estimated_quantity=trimmed(bill.estimated_quantity) or None,
        rests_on_example=bill.rests_on_example,
        cancels=Cancelled(cancelled.number, cancelled.issue_date, bill.notes["reason"])
        if cancelled
        else None,
    )
