"""From an offer's rules to the month's sale prices."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from pricing.bands import METERED_BANDS, Band, f2_weight
from pricing.consumption import Consumption
from pricing.lines import Formula, Group, Input, Origin
from pricing.money import six_places
from pricing.periods import Period, month_of, supply_months, supply_year
from pricing.prices import LOSS_FACTOR, Basis, Bracket, Counter, Measure, Price, PriceList, published_prices
from pricing.rates import Index, RateKey, RateReader, Rates, Status
from pricing.rules import (
    Banding,
    Component,
    Condition,
    FixedPrice,
    IndexedPrice,
    Losses,
    PassThrough,
    PercentDiscount,
    Rule,
    UnitRule,
    YearlyFee,
)
from pricing.supply import ElectricitySupply, GasSupply, Meter, Supply
from pricing.terms import AppliedTerms, Terms

_BANDS = {Banding.SINGLE: (Band.F0,), Banding.F1_F2_F3: METERED_BANDS, Banding.F1_F23: (Band.F1, Band.F23)}
_MEASURES = {Component.CAPACITY_PEAK: Measure.PEAK, Component.CAPACITY_OFF_PEAK: Measure.OFF_PEAK}


class Window(NamedTuple):
    """The days on which the rule at `position` applies."""

    position: int
    period: Period
    restart_date: date | None  # of the supply year's volume count, if inside the month


def sale_prices(
    applied: AppliedTerms,
    month: Period,
    supply: Supply,
    consumption: Consumption,
    conditions: frozenset[Condition],
    rates: Rates,
) -> PriceList:
    terms, windows = applied.terms, _windows(applied, month)
    if terms.has_yearly_threshold:
        # A price for volumes that are not reached must not hold the bill for want of its index.
        reached = consumption.used_in_supply_year + consumption.total
        windows = tuple(each for each in windows if not _starts_beyond(terms.rules[each.position], reached))
    # Contracts that started on different days mostly have the same windows, and so share their prices.
    return _price_windows(terms, windows, supply, conditions, rates)


def _starts_beyond(rule: Rule, volume: Decimal) -> bool:
    return isinstance(rule, UnitRule) and rule.above_yearly > 0 and rule.above_yearly >= volume


def applies(rule: Rule, supply: Supply, conditions: frozenset[Condition]) -> bool:
    if (rule.only_with and rule.only_with not in conditions) or rule.only_without in conditions:
        return False
    if not isinstance(supply, ElectricitySupply):
        return True
    power = supply.available_kw or supply.power_kw
    return (rule.from_kw is None or power >= rule.from_kw) and (
        rule.below_kw is None or power < rule.below_kw
    )


def offer_input(rule: Rule, name: str, value: Decimal) -> Input:
    return Input(name, value, Origin.OFFER, Status.EXAMPLE if rule.example else Status.PUBLISHED)


def component_key(component: Component, supply: Supply) -> RateKey:
    match component:
        case Component.DISP_BT | Component.PCV if isinstance(supply, ElectricitySupply):
            return RateKey(component.value, Basis.FIXED, supply.tariff_class)
        case Component.CAPACITY_MAGGIOR_TUTELA:
            return RateKey(component.value, Basis.ENERGY, "domestic")
        case Component.PE | Component.PD | Component.PPE:
            return RateKey(component.value, Basis.ENERGY, "maggior_tutela")
        case Component.CCR:
            return RateKey("CCR", Basis.VOLUME, "tutela")
        case Component.QVD_FIXED:
            return RateKey("QVD", Basis.FIXED, "tutela")
        case Component.QVD_VOLUME:
            return RateKey("QVD", Basis.VOLUME, "tutela")
    return RateKey(component.value, Basis.ENERGY)


@lru_cache(maxsize=16384)
def _windows(applied: AppliedTerms, month: Period) -> tuple[Window, ...]:
    days = applied.period.overlap(month)
    windows = []
    for position, rule in enumerate(applied.terms.rules):
        span = days and days.overlap(supply_months(applied.counted_from, rule.first_month, rule.last_month))
        if not span:
            continue
        if not (isinstance(rule, UnitRule) and rule.has_threshold):
            windows.append(Window(position, span, None))
            continue
        for year in dict.fromkeys(
            supply_year(applied.counted_from, day) for day in (span.start, span.last_day)
        ):
            part = Period(max(span.start, year.start), min(span.end, year.end))
            windows.append(Window(position, part, year.start if year.start > month.start else None))
    return tuple(windows)


@lru_cache(maxsize=4096)
def _price_windows(
    terms: Terms, windows: tuple[Window, ...], supply: Supply, conditions: frozenset[Condition], rates: Rates
) -> PriceList:
    active = [(terms.rules[each.position], each) for each in windows]
    sale = _Sale([pair for pair in active if applies(pair[0], supply, conditions)], supply, RateReader(rates))
    return PriceList.of(
        [price for rule, window in sale.active for price in sale.prices(rule, window)], sale.reader
    )


@dataclass
class _Sale:
    active: list[tuple[Rule, Window]]
    supply: Supply
    reader: RateReader

    def prices(self, rule: Rule, window: Window) -> Iterator[Price]:
        match rule:
            case IndexedPrice():
                yield from (self._at_pcs(rule, price) for price in self._indexed(rule, window))
            case FixedPrice():
                yield from (self._at_pcs(rule, price) for price in self._fixed(rule, window))
            case YearlyFee():
                yield self._yearly(rule, window)
            case PercentDiscount():
                yield from self._discount(rule, window)
            case PassThrough():
                yield from self._passed_through(rule, window)

    @property
    def _reads_bands(self) -> bool:
        return isinstance(self.supply, ElectricitySupply) and self.supply.meter is Meter.BANDS

    def _indexed(self, rule: IndexedPrice, window: Window) -> Iterator[Price]:
        for band in _BANDS[rule.banding if self._reads_bands else Banding.SINGLE]:
            value, formula = self._index(rule, band, window.period)
            index = self._unit_price(rule, window, band, value, formula)
            match rule.losses:
                case Losses.NONE:
                    yield _plus_spread(index, rule)
                case Losses.ON_INDEX:
                    yield from (_plus_spread(price, rule) for price in index.with_losses(self.reader))
                case Losses.ON_ALL:
                    yield from _plus_spread(index, rule).with_losses(self.reader)
                case Losses.OWN_LINE:
                    yield _plus_spread(index, rule)
                    yield from self._losses_of(index)

    def _index(self, rule: IndexedPrice, band: Band, period: Period) -> tuple[Decimal, Formula]:
        if band is not Band.F23:
            only = self._index_input(rule, band, period)
            return only.value, Formula.of(only)
        f2, f3 = (self._index_input(rule, each, period) for each in (Band.F2, Band.F3))
        weight = f2_weight(rule.f23, month_of(period.start))
        value = six_places(weight * f2.value + (1 - weight) * f3.value)
        mean = f2._replace(
            name="PUN F23", value=value, status=max(f2.status, f3.status, key=list(Status).index)
        )
        return value, Formula("{PUN F23}", (mean, f2, f3, Input("peso F2", six_places(weight), Origin.OFFER)))

    def _index_input(self, rule: IndexedPrice, band: Band, period: Period) -> Input:
        key = RateKey(rule.index.value, band=band.value if rule.index is Index.PUN else "")
        if rule.carry_forward:
            rate = self.reader.latest(key, period)
        else:
            rate = self.reader.over(key, month_of(period.start))[0]
        return Input.of(f"{key.name} {key.band}".strip(), rate, Origin.INDEX)

    def _losses_of(self, index: Price) -> Iterator[Price]:
        for loss in self.reader.over(LOSS_FACTOR, index.period):
            formula = index.formula.within("$ × {λ}", Input.of("λ", loss))
            value = index.value * loss.value
            yield replace(index, code="losses", label="", period=loss.period, value=value, formula=formula)

    def _fixed(self, rule: FixedPrice, window: Window) -> Iterator[Price]:
        by_band = {Band.F1: rule.f1, Band.F2: rule.f2, Band.F3: rule.f3} if self._reads_bands else {}
        given = {band: value for band, value in by_band.items() if value is not None} or {Band.F0: rule.price}
        for band, value in given.items():
            price = self._unit_price(
                rule, window, band, value, Formula.of(offer_input(rule, "prezzo", value))
            )
            yield from price.with_losses(self.reader) if rule.add_losses else (price,)

    def _unit_price(
        self, rule: UnitRule, window: Window, band: Band, value: Decimal, formula: Formula
    ) -> Price:
        bracket = Bracket.between(rule.above_yearly, rule.up_to_yearly, Counter.SUPPLY_YEAR)
        return Price(
            code=rule.code,
            label=rule.label,
            group=Group.SALE,
            basis=Basis.VOLUME if isinstance(self.supply, GasSupply) else Basis.ENERGY,
            period=window.period,
            value=value,
            formula=formula,
            band=None if band is Band.F0 else band,
            bracket=bracket and bracket._replace(restart_date=window.restart_date),
        )

    def _at_pcs(self, rule: UnitRule, price: Price) -> Price:
        if rule.pcs_adjusted and isinstance(self.supply, GasSupply):
            return price.at_local_pcs(self.supply.pcs)
        return price

    def _yearly(self, rule: YearlyFee, window: Window) -> Price:
        return Price(
            code=rule.code,
            label=rule.label,
            group=Group.SALE,
            basis=Basis.FIXED,
            period=window.period,
            value=rule.amount,
            formula=Formula.of(offer_input(rule, "quota annua", rule.amount)),
        )

    def _discount(self, rule: PercentDiscount, window: Window) -> Iterator[Price]:
        for target, days in self.active:
            shared = days.period.overlap(window.period)
            if target.code == rule.of and isinstance(target, UnitRule | YearlyFee) and shared:
                for price in self.prices(_before_losses(target), days._replace(period=shared)):
                    yield _percent_off(price, rule)

    def _passed_through(self, rule: PassThrough, window: Window) -> Iterator[Price]:
        key = component_key(rule.component, self.supply)
        measure = _MEASURES.get(rule.component, Measure.METERED)
        for price in published_prices(key, Group.SALE, Basis(key.basis), window.period, self.reader):
            price = replace(price, code=rule.code, label=rule.label, measure=measure)
            yield from price.with_losses(self.reader) if rule.add_losses else (price,)


def _plus_spread(price: Price, rule: IndexedPrice) -> Price:
    if not rule.spread:
        return price
    inputs = (*price.formula.inputs, offer_input(rule, "spread", rule.spread))
    return replace(
        price, value=price.value + rule.spread, formula=Formula(f"{price.formula.text} + {{spread}}", inputs)
    )


def _before_losses(rule: Rule) -> Rule:
    if isinstance(rule, IndexedPrice):
        return replace(rule, losses=Losses.NONE)
    return replace(rule, add_losses=False) if isinstance(rule, FixedPrice) else rule


def _percent_off(price: Price, rule: PercentDiscount) -> Price:
    off = price.value * rule.percent / 100
    percent = offer_input(rule, "sconto", rule.percent)
    formula = price.formula.within("−{sconto}% × $", percent)
    if rule.cap is not None:
        off = min(off, rule.cap)
        formula = price.formula.within(
            "−min({sconto}% × $; {tetto})", percent, offer_input(rule, "tetto", rule.cap)
        )
    return replace(price, code=rule.code, label=rule.label, value=-off, formula=formula)
