"""A customer's own reading, checked against the last actual one and answered at once."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from foundation.errors import Refusal
from foundation.formatting import quantity, short_date
from metering.derive_consumption import lock_contracts_at_points
from metering.measures import UnableToEstimate, measure_month, metered_months
from metering.meter_data import Registers, figures
from metering.models import Reading, ReadingKind
from metering.queries import stored_readings
from metering.record_readings import LARGEST_REGISTER, record_readings
from metering.registers import advance, by_meter
from metering.signals import self_reading_accepted
from pricing.money import ZERO
from pricing.periods import DAY, Period, add_months
from pricing.supply import Commodity, Meter
from subscriptions.models import Contract

OLDEST = timedelta(days=10)
_ORDER_OF_MAGNITUDE = 10
# A nearly new meter multiplies its reading tenfold in weeks, so this much a day always passes.
_ALWAYS_PLAUSIBLE_A_DAY = 30


class Accepted(NamedTuple):
    reading: Reading
    previous: Registers | None
    used: Decimal | None  # since `previous`, as the meter counts: kWh or m³
    unit: str

    @property
    def answer(self) -> str:
        thanks = _("Thank you: your reading is accepted, and your bills will take it into account.")
        if self.previous is None or self.used is None:
            return thanks
        details = {"used": quantity(self.used, self.unit), "day": short_date(self.previous.read_date)}
        return f"{thanks} {_('You have used %(used)s since %(day)s.') % details}"


class UnableToAcceptSelfReading(Refusal):
    pass


def reads_by_band(contract: Contract) -> bool:
    return contract.point.commodity == Commodity.ELECTRICITY and contract.point.meter == Meter.BANDS


def takes_self_readings(contract: Contract, today: date) -> bool:
    recent = Period.through(today - OLDEST, today)
    return contract.status in Contract.SUPPLIED and contract.period.overlap(recent) is not None


def register_unit(contract: Contract) -> str:
    return "m³" if contract.point.commodity == Commodity.GAS else "kWh"


@transaction.atomic
def send_self_reading(
    *, contract: Contract, values: Sequence[Decimal], read_date: date, today: date
) -> Accepted:
    """`values` are F1, F2 and F3 where the meter `reads_by_band`, else its one register.

    Another reading for the same day replaces the first, which is how a customer corrects a slip.
    """
    _check_date(contract, read_date, today)
    new = _as_registers(contract, values, read_date)
    lock_contracts_at_points([contract.point_id])
    meter = [[], *by_meter(stored_readings([contract.point_id])[contract.point_id])][-1]
    real = [each for each in meter if each.kind != ReadingKind.ESTIMATED and each.key != new.key]
    actual = [each for each in real if each.kind == ReadingKind.ACTUAL]
    if actual and actual[-1].read_date >= read_date:
        raise UnableToAcceptSelfReading(
            _("The distributor read your meter on %(day)s, so this reading is not needed.")
            % {"day": short_date(actual[-1].read_date)}
        )
    earlier = [each for each in real if each.read_date < read_date]
    if earlier:
        _check_plausible(contract, (actual or earlier)[-1], new, may_be_lower=not actual)

    recorded = record_readings(readings=[new], source="autolettura")
    reading = Reading.objects.get(
        point=contract.point_id, read_date=read_date, kind=new.kind, new_meter=False
    )
    if recorded.changes:
        self_reading_accepted.send(Reading, contract=contract, reading=reading)
    for previous in reversed(earlier):
        if _is_own(contract, previous) and (steps := advance(previous, new)):
            return Accepted(reading, previous, sum(steps, ZERO), register_unit(contract))
    return Accepted(reading, None, None, register_unit(contract))


def _is_own(contract: Contract, reading: Registers) -> bool:
    """An earlier one tells of the previous holder, so it may serve a check but is never quoted."""
    return reading.read_date >= contract.start_date - DAY


def _check_date(contract: Contract, read_date: date, today: date) -> None:
    if read_date > today:
        raise UnableToAcceptSelfReading(_("The date of a reading cannot be in the future."))
    if read_date < today - OLDEST:
        raise UnableToAcceptSelfReading(
            _("A reading must be sent within %(days)s days. Please read the meter again.")
            % {"days": OLDEST.days}
        )
    if contract.status not in Contract.SUPPLIED or not contract.period.covers(read_date):
        raise UnableToAcceptSelfReading(_("We did not supply this point on that day."))


def _as_registers(contract: Contract, values: Sequence[Decimal], read_date: date) -> Registers:
    by_band = reads_by_band(contract)
    if len(values) != (3 if by_band else 1):
        raise UnableToAcceptSelfReading(
            _("This meter has three readings: F1, F2 and F3.")
            if by_band
            else _("This meter has one reading.")
        )
    if not all(
        each.is_finite() and 0 <= each < LARGEST_REGISTER and each == round(each, 3) for each in values
    ):
        raise UnableToAcceptSelfReading(_("A reading is a number of up to nine digits, not below zero."))
    bands = (values[0], values[1], values[2]) if by_band else None
    return Registers(contract.point_id, read_date, sum(values, ZERO), bands, ReadingKind.SELF.value)


def _check_plausible(contract: Contract, last: Registers, new: Registers, *, may_be_lower: bool) -> None:
    """Refuse only what no meter could show: a step back, or an order of magnitude too much."""
    if problem := _implausible(contract, last, new, may_be_lower):
        unquoted = _(
            "This does not fit the meter's earlier readings. Check the digits, and leave out those after "
            "the comma; if they are right, write to us."
        )
        raise UnableToAcceptSelfReading(problem if _is_own(contract, last) else unquoted)


def _implausible(contract: Contract, last: Registers, new: Registers, may_be_lower: bool) -> str | None:
    details = {"day": short_date(last.read_date), "last": figures(last)}
    steps = advance(last, new)
    if steps is None:
        if may_be_lower and new.total * _ORDER_OF_MAGNITUDE > last.total:
            return None
        lower = _(
            "This is lower than the reading of %(day)s (%(last)s). Check the digits; "
            "if your meter has been replaced, write to us."
        )
        return lower % details
    used = sum(steps, ZERO)
    period = Period(last.read_date + DAY, new.read_date + DAY)
    if used > _ALWAYS_PLAUSIBLE_A_DAY * period.days and _is_far_too_much(contract, period, used, last):
        higher = _(
            "This would mean %(used)s since the reading of %(day)s (%(last)s), far more than usual. "
            "Check the digits, and leave out those after the comma."
        )
        return higher % (details | {"used": quantity(used, register_unit(contract))})
    return None


def _is_far_too_much(contract: Contract, period: Period, used: Decimal, last: Registers) -> bool:
    """Ten times the last reading, or ten times the usual consumption and more than a usual year's."""
    history = metered_months([contract.pk], Period(add_months(period.month, -12), period.month))[contract.pk]

    def usual(days: Period) -> Decimal:
        supply, declared = contract.supply, contract.yearly_consumption
        measures = (
            measure_month(each, supply=supply, history=history, declared_yearly=declared)
            for each in days.by_month()
        )
        return sum((each.total for each in measures), ZERO)

    tenfold = last.total + used >= _ORDER_OF_MAGNITUDE * last.total
    try:
        expected, a_year = usual(period), usual(Period(period.month, add_months(period.month, 12)))
    except UnableToEstimate:
        return tenfold
    return used > _ORDER_OF_MAGNITUDE * expected and (tenfold or used > a_year)
