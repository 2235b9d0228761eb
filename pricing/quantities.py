"""From prices to lines: how much of the month each price applies to."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache

from pricing.bands import Band
from pricing.consumption import Consumption
from pricing.errors import InvalidInput
from pricing.lines import Line, Quota, Unit
from pricing.money import ONE, ZERO, cents, six_places, twelfth, volume_up_to
from pricing.periods import Period, month_of
from pricing.prices import Basis, Bracket, Counter, Measure, Price
from pricing.supply import ElectricitySupply, Supply
from pricing.taxes import Exemption, Vat, for_days_supplied

# Where each band lies in (F1, F2, F3).
_SLICES = {Band.F1: slice(0, 1), Band.F2: slice(1, 2), Band.F3: slice(2, 3), Band.F23: slice(1, 3)}
_CONSUMPTION = Quota.CONSUMPTION
_UNITS = {Basis.ENERGY: Unit.KWH, Basis.VOLUME: Unit.SMC}


class Quantities:
    """One supply's month. Consumption is taken as even over its days.

    Days, brackets and VAT brackets each pick a stretch of the month's consumption, measured from its
    first kWh or Smc; a line is for the stretch that they have in common.
    """

    def __init__(
        self, period: Period, supply: Supply, consumption: Consumption, exemption: Exemption | None, vat: Vat
    ) -> None:
        self._period = period
        self._consumption = consumption
        self._exemption = exemption
        self._vat = vat
        self._power_kw = supply.power_kw if isinstance(supply, ElectricitySupply) else ZERO

    def lines(self, prices: Iterable[Price]) -> list[Line]:
        lines = []
        for price in prices:
            unit_price, unit = price.value, _UNITS.get(price.basis)
            if not unit_price:
                continue
            if unit is None:
                lines.append(_yearly_line(price, self._period, self._power_kw, self._vat.on_the_rest))
                continue
            for quantity, vat_rate in self._consumed(price):
                if quantity:
                    amount = cents(quantity * unit_price)
                    lines.append(
                        Line(
                            price.code,
                            price.label,
                            price.group,
                            _CONSUMPTION,
                            price.band or "",
                            price.period,
                            quantity,
                            unit,
                            unit_price,
                            amount,
                            vat_rate,
                            price.formula,
                        )
                    )
        return lines

    def _consumed(self, price: Price) -> Iterable[tuple[Decimal, Decimal]]:
        """Quantities, each with its VAT rate."""
        vat_brackets = self._vat.on_consumption
        if price.bracket or len(vat_brackets) > 1:
            return self._in_brackets(price)
        start, end = self._stretch(self._measured(price), price.period)
        return ((end - start, vat_brackets[0].value),)

    def _in_brackets(self, price: Price) -> Iterator[tuple[Decimal, Decimal]]:
        whole = self._consumption.total if price.band else self._measured(price)
        start, end = self._stretch(whole, price.period)
        if price.bracket:
            start, end = _within(start, end, *self._limits(price.bracket))
        if end <= start:
            return
        for vat in self._vat.on_consumption:
            low, high = _within(start, end, vat.low, vat.high, self._consumption.used_in_calendar_year)
            if high > low:
                yield self._band_part(high - low, price.band), vat.value

    def _measured(self, price: Price) -> Decimal:
        total, peak = self._consumption.total, self._consumption.peak
        if price.band:
            return sum(self._bands()[_SLICES[price.band]], ZERO)
        if price.measure is Measure.METERED:
            return total
        if price.measure is Measure.TAXABLE:
            return self._exemption.taxable(total) if self._exemption else total
        if peak is None:
            raise InvalidInput("the capacity charge needs the kWh used in Terna's peak hours")
        return peak if price.measure is Measure.PEAK else total - peak

    def _bands(self) -> tuple[Decimal, ...]:
        if self._consumption.bands is None:
            raise InvalidInput("the meter reads by band, but the consumption has no F1, F2 and F3")
        return self._consumption.bands

    def _band_part(self, quantity: Decimal, band: Band | None) -> Decimal:
        """A band's share of part of the month, in proportion to its share of the whole."""
        if band is None:
            return quantity
        bands, place, total = self._bands(), _SLICES[band], self._consumption.total
        before, through = sum(bands[: place.start], ZERO), sum(bands[: place.stop], ZERO)
        return volume_up_to(quantity, through, total) - volume_up_to(quantity, before, total)

    def _stretch(self, quantity: Decimal, days: Period) -> tuple[Decimal, Decimal]:
        if days == self._period:
            return ZERO, quantity
        return self._used_by(days.start, quantity), self._used_by(days.end, quantity)

    def _used_by(self, day: date, quantity: Decimal) -> Decimal:
        return volume_up_to(quantity, (day - self._period.start).days, self._period.days)

    def _limits(self, bracket: Bracket) -> tuple[Decimal, Decimal | None, Decimal]:
        """The bracket's bounds, and where its counter stood when the month began."""
        low, high, counter, restart_date = bracket
        if counter is Counter.CALENDAR_YEAR:
            return low, high, self._consumption.used_in_calendar_year
        if counter is Counter.MONTH:
            return for_days_supplied(low, self._period), high and for_days_supplied(high, self._period), ZERO
        if restart_date:
            return low, high, -self._used_by(restart_date, self._consumption.total)
        return low, high, self._consumption.used_in_supply_year


def _within(
    start: Decimal, end: Decimal, low: Decimal, high: Decimal | None, used_before: Decimal
) -> tuple[Decimal, Decimal]:
    return max(start, low - used_before), end if high is None else min(end, high - used_before)


@lru_cache(maxsize=8192)
def _yearly_line(price: Price, supplied: Period, power_kw: Decimal, vat_rate: Decimal) -> Line:
    """A twelfth in a whole month; by the day in a month where the supply starts or ends."""
    by_power = price.basis is Basis.POWER
    if supplied == month_of(supplied.start):
        time = six_places(Decimal(price.period.days) / supplied.days)
        unit = Unit.KW_MONTH if by_power else Unit.MONTH
        unit_price, formula = twelfth(price.value), price.formula.within("$ / 12")
    else:
        time = Decimal(price.period.days)
        unit = Unit.KW_DAY if by_power else Unit.DAY
        unit_price, formula = six_places(price.value / 365), price.formula.within("$ / 365")
    quantity = six_places(time * (power_kw if by_power else ONE))
    quota = Quota.POWER if by_power else Quota.FIXED
    amount = cents(quantity * unit_price)
    return Line(
        price.code,
        price.label,
        price.group,
        quota,
        "",
        price.period,
        quantity,
        unit,
        unit_price,
        amount,
        vat_rate,
        formula,
    )
