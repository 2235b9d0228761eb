"""What a month may carry beside energy: one-off fees, the bonus sociale and the canone RAI."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from pricing.errors import InvalidInput
from pricing.lines import Formula, Group, Input, Line, Origin, Quota, Unit, single_line
from pricing.money import cents, six_places
from pricing.periods import Period, supply_months
from pricing.rates import RateKey, RateReader
from pricing.rules import Condition, Event, OneOffFee
from pricing.sale import applies, offer_input
from pricing.supply import Supply
from pricing.terms import AppliedTerms

CANONE_INSTALMENT = RateKey("canone_rai_instalment")
LAST_CANONE_MONTH = 10


@dataclass(frozen=True, slots=True)
class Occurrence:
    event: Event
    day: date
    distributor_fee: Decimal | None = None  # passed on as it is


@dataclass(frozen=True, slots=True)
class Bonus:
    """An entitlement to the bonus sociale: by household size for electricity, or at a given daily amount."""

    period: Period
    household_size: int | None = None
    daily_amount: Decimal | None = None

    def __post_init__(self) -> None:
        if not self.household_size and self.daily_amount is None:
            raise InvalidInput("a bonus sociale needs a household size or a daily amount")


@dataclass(frozen=True, slots=True)
class Canone:
    """The month's instalment is due. A supply that joined during the year has an amount of its own."""

    instalment: Decimal | None = None


def fee_lines(
    occurrence: Occurrence,
    terms: Sequence[AppliedTerms],
    supply: Supply,
    conditions: frozenset[Condition],
    vat_rate: Decimal,
) -> Iterator[Line]:
    day = occurrence.day
    fees = [
        (rule.code, rule.label, offer_input(rule, "importo", rule.amount))
        for applied in terms
        if applied.period.covers(day)
        for rule in applied.terms.rules
        if isinstance(rule, OneOffFee)
        and rule.event is occurrence.event
        and applies(rule, supply, conditions)
        and supply_months(applied.counted_from, rule.first_month, rule.last_month).covers(day)
    ]
    if occurrence.distributor_fee:
        fees.append(("distributor_fee", "", Input("importo", occurrence.distributor_fee, Origin.REGULATED)))
    for code, label, fee in fees:
        yield single_line(
            code=code,
            label=label,
            group=Group.OTHER,
            period=Period.through(day, day),
            amount=fee.value,
            vat_rate=vat_rate,
            formula=Formula.of(fee),
        )


def bonus_lines(bonus: Bonus, supplied: Period, vat_rate: Decimal, reader: RateReader) -> Iterator[Line]:
    days = bonus.period.overlap(supplied)
    if not days:
        return
    for period, daily, formula in _daily_bonus(bonus, days, reader):
        quantity, price = Decimal(period.days), -six_places(daily)
        amount = cents(quantity * price)
        yield Line(
            "bonus_sociale",
            "",
            Group.BONUS,
            Quota.FIXED,
            "",
            period,
            quantity,
            Unit.DAY,
            price,
            amount,
            vat_rate,
            formula,
        )


def _daily_bonus(bonus: Bonus, days: Period, reader: RateReader) -> Iterator[tuple[Period, Decimal, Formula]]:
    if bonus.daily_amount is not None:
        daily = Input("bonus giornaliero", bonus.daily_amount, Origin.REGULATED)
        yield days, daily.value, Formula.of(daily).within("−$")
        return
    size = bonus.household_size or 0
    members = "1-2" if size <= 2 else "3-4" if size <= 4 else "5+"
    for rate in reader.over(RateKey("bonus_sociale_electricity", customer_class=members), days):
        yield rate.period, rate.value / 365, Formula.of(Input.of("bonus annuo", rate)).within("−$ / 365")


def canone_lines(canone: Canone, supplied: Period, reader: RateReader) -> Iterator[Line]:
    if supplied.start.month > LAST_CANONE_MONTH:
        return
    if canone.instalment is not None:
        instalment = Input("rata", canone.instalment, Origin.REGULATED)
    else:
        instalment = Input.of("rata", reader.on(CANONE_INSTALMENT, supplied.start)[0])
    yield single_line(
        code="canone_rai",
        group=Group.CANONE,
        period=supplied,
        amount=instalment.value,
        vat_rate=None,
        formula=Formula.of(instalment),
    )
