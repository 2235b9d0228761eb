"""Which of a contract's months a bill covers, and what each of them costs now."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from billing.frozen import freeze_rates
from billing.inputs import MonthInputs
from billing.models import BilledMonth, RateSheet
from billing.run.context import RunContext
from billing.run.load import Account, Counted, Standing
from billing.timetable import last_cycle_end, months_per_bill
from metering.measures import Measure, UnableToEstimate, measure_month
from metering.models import ReadingKind
from pricing.consumption import Consumption
from pricing.errors import InvalidInput
from pricing.extras import Bonus, Canone, Occurrence
from pricing.lines import Line
from pricing.money import ZERO, volume_up_to
from pricing.month import price_month
from pricing.periods import Period, add_months, month_of, supply_year
from pricing.supply import ElectricitySupply, GasSupply, Meter, Supply

Reason = BilledMonth.Reason
_NEVER_BILLED = Standing()


@dataclass(slots=True)
class Revision:
    """A month priced for the first time, or again."""

    month: date
    number: int
    reason: BilledMonth.Reason
    inputs: MonthInputs | None  # none if the month is no longer supplied
    earlier: MonthInputs | None
    earlier_bill_id: int | None
    lines: list[Line]  # of the whole month
    sheet: RateSheet | None

    @property
    def is_ricalcolo(self) -> bool:
        return self.earlier is not None


class MissingConsumption(Exception):
    def __init__(self, month: date) -> None:
        super().__init__(month)
        self.month = month


def is_ending(account: Account, context: RunContext) -> bool:
    return account.supplied.end <= context.limit


def revise_months(account: Account, context: RunContext) -> list[Revision] | None:
    """The months that the next bill changes, or none if no bill is due yet."""
    if not account.versions:
        raise InvalidInput("the contract has no terms")
    if any(applied.version_id not in context.versions for applied in account.versions):
        raise InvalidInput("the contract is on an offer version that is not published")
    end = account.unbilled_from if context.ricalcoli_apart else _billed_to(account, context)
    was_cancelled = account.revisions.keys() - account.standing.keys()
    if was_cancelled and context.ricalcoli_apart:
        raise InvalidInput("a cancelled bill must be reissued first")
    if not (
        end > account.unbilled_from or was_cancelled or context.ricalcoli_apart or is_ending(account, context)
    ):
        return None
    return list(_revisions(account, Period(account.first_month, end), context))


def _billed_to(account: Account, context: RunContext) -> date:
    contract, supplied = account.contract, account.supplied
    if is_ending(account, context):
        end = month_of(supplied.last_day).end if supplied.days > 0 else supplied.month
    else:
        version = context.versions[account.version_on(account.unbilled_from).version_id]
        months = months_per_bill(version, account.supply, contract.yearly_consumption)
        end = last_cycle_end(contract.start_date, months, context.limit)
    return max(end, account.unbilled_from)


def _revisions(account: Account, months: Period, context: RunContext) -> Iterator[Revision]:
    previous = account.last_billed
    if account.marks:
        previous = _counted(account.standing.get(add_months(months.start, -1), _NEVER_BILLED).inputs)
    inputs: MonthInputs | None
    for whole in months.by_month():
        month, period = whole.start, account.supplied.overlap(whole)
        earlier, earlier_sheet_id, earlier_bill_id = account.standing.get(month, _NEVER_BILLED)
        if period:
            used_before = _used_before(account, period, previous)
            inputs = _inputs(account, period, earlier, used_before, context)
            previous = Counted(month, inputs.consumption.total, *used_before)
        else:
            inputs = previous = None
        # A cancelled month that is no longer supplied still needs a revision, or it would stay due.
        needs_closing = month in account.revisions and month not in account.standing
        if inputs == earlier and not needs_closing and (inputs is None or month not in account.marks):
            continue
        lines, sheet = [], None
        if inputs:
            priced = price_month(inputs.supply_month(context.versions), context.rates)
            lines, sheet = priced.lines, freeze_rates(priced.lookups, context.rates)
            if inputs == earlier and sheet.id == earlier_sheet_id:
                continue
        number = account.revisions.get(month, 0) + 1
        yield Revision(
            month, number, _reason(earlier, inputs), inputs, earlier, earlier_bill_id, lines, sheet
        )


def _inputs(
    account: Account,
    period: Period,
    earlier: MonthInputs | None,
    used_before: tuple[Decimal, Decimal],
    context: RunContext,
) -> MonthInputs:
    """A ricalcolo keeps the supply and the choices of its time; today's may be different."""
    supply = earlier.supply if earlier else account.supply_on(period.start)
    measure = _measure(account, supply, period, earlier)
    if earlier and not measure.bands and isinstance(supply, ElectricitySupply):
        # The meter was corrected to a single-rate one, so the bands that priced the month are gone.
        supply = replace(supply, meter=Meter(account.contract.meter))
    versions = tuple(
        applied._replace(period=days)
        for applied in account.versions
        if (days := applied.period.overlap(period))
    )
    has_threshold = any(context.versions[each.version_id].terms.has_yearly_threshold for each in versions)
    in_supply_year, in_calendar_year = used_before
    return MonthInputs(
        period=period,
        supply=supply,
        versions=versions,
        conditions=earlier.conditions if earlier else account.conditions,
        invoice_date=earlier.invoice_date if earlier else context.today,
        # Totals that no price depends on stay at zero, so that a correction does not reopen every later month.
        consumption=Consumption(
            measure.total,
            measure.bands,
            measure.peak,
            in_supply_year if has_threshold else ZERO,
            in_calendar_year if isinstance(supply, GasSupply) else ZERO,
        ),
        kind=measure.kind,
        estimated=measure.estimated,
        readings=list(measure.readings),
        occurrences=_occurrences(account, period),
        bonuses=tuple(
            Bonus(days, each.household_size, each.daily_amount)
            for each in account.bonuses
            if (days := each.period.overlap(period))
        ),
        canone=_canone(account, period.month),
    )


def _canone(account: Account, month: date) -> Canone | None:
    """A supply that joins during a year has an instalment of its own for that year only."""
    for charge in account.canone:
        if charge.period.covers(month):
            return Canone(charge.instalment if charge.first_date.year == month.year else None)
    return None


def _measure(account: Account, supply: Supply, period: Period, earlier: MonthInputs | None) -> Measure:
    try:
        measure = measure_month(
            period,
            supply=supply,
            history=account.metered,
            declared_yearly=account.contract.yearly_consumption,
        )
    except UnableToEstimate:
        raise MissingConsumption(period.month) from None
    if not (earlier and earlier.period == period and earlier.kind == measure.kind == ReadingKind.ESTIMATED):
        return measure
    # An estimate gives way only to a reading, never to a newer estimate.
    old = earlier.consumption
    if old.total - earlier.estimated != measure.total - measure.estimated:
        return measure
    return measure._replace(
        total=old.total,
        bands=old.bands,
        peak=old.peak,
        estimated=earlier.estimated,
        readings=earlier.readings,
    )


def _used_before(account: Account, period: Period, previous: Counted | None) -> tuple[Decimal, Decimal]:
    """Consumption so far in the supply year and in the calendar year."""
    contract = account.contract
    if previous is None:
        return contract.opening_supply_year_volume, contract.opening_calendar_year_volume
    in_calendar_year = ZERO if period.start.month == 1 else previous.used_in_calendar_year + previous.quantity
    year_start = supply_year(account.version_on(period.start).counted_from, period.start).start
    days = Period(max(previous.month, account.supplied.start), period.start)
    if year_start <= days.start:
        return previous.used_in_supply_year + previous.quantity, in_calendar_year
    last_years = volume_up_to(previous.quantity, (year_start - days.start).days, days.days)
    return previous.quantity - last_years, in_calendar_year


def _occurrences(account: Account, period: Period) -> tuple[Occurrence, ...]:
    """Those before the supply starts or after it ends count on its first or last day."""
    first_day, last_day = account.contract.start_date, account.supplied.last_day
    days = ((each, min(max(each.day, first_day), last_day)) for each in account.occurrences)
    return tuple(replace(each, day=day) for each, day in days if period.covers(day))


def _counted(inputs: MonthInputs | None) -> Counted | None:
    if inputs is None:
        return None
    used = inputs.consumption
    return Counted(inputs.period.month, used.total, used.used_in_supply_year, used.used_in_calendar_year)


def _reason(old: MonthInputs | None, new: MonthInputs | None) -> BilledMonth.Reason:
    if old is None:
        return Reason.FIRST
    if new is None or (old.period, old.versions, old.occurrences) != (
        new.period,
        new.versions,
        new.occurrences,
    ):
        return Reason.CONTRACT
    was, now = old.consumption, new.consumption
    if (was.total, was.bands, was.peak, old.kind) != (now.total, now.bands, now.peak, new.kind):
        return Reason.READING if old.kind == ReadingKind.ESTIMATED else Reason.CORRECTION
    if (old.bonuses, old.canone) != (new.bonuses, new.canone):
        return Reason.ENTITLEMENT
    return Reason.BRACKETS if was != now else Reason.RATES
