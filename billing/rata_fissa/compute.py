"""An instalment from a Consumo Storico."""

from datetime import date
from decimal import Decimal

from billing.inputs import Versions
from billing.models import Instalment
from billing.run.context import RunContext
from billing.run.load import Account
from pricing.errors import InvalidInput
from pricing.estimate import YearEstimate, estimate_year
from pricing.money import NO_EUROS, cents
from pricing.periods import add_months, month_of, months_between
from pricing.rates import MissingRate
from pricing.supply import ElectricitySupply

_MONTHS_TO_LOOK_BACK = 12


def rata_origin(account: Account, versions: Versions, *, since: date | None = None) -> date | None:
    """The month that the rata's years count from: the first of its unbroken spell.

    Of the spell that holds or follows `since`, by default the first day still to bill.
    """
    origin = None
    for applied in account.versions:
        origin = (origin or applied.period.month) if versions[applied.version_id].has_rata_fissa else None
        if origin and applied.period.end > (since or account.unbilled_from):
            return origin
    return None


def has_begun(plans: list[Instalment], origin: date) -> bool:
    """An instalment from before a postponed start, or from an earlier spell, does not count."""
    return bool(plans) and plans[-1].first_month >= origin


def first_instalment(account: Account, *, first_month: date, context: RunContext) -> Instalment:
    known = account.instalments
    yearly = known[-1].consumo_storico if known else account.contract.yearly_consumption
    if yearly is None:
        raise InvalidInput("Rata Fissa needs the declared yearly consumption, its Consumo Storico")
    return compute_instalment(
        account,
        first_month=first_month,
        reason=Instalment.Reason.START,
        consumo_storico=Decimal(yearly),
        context=context,
    )


def compute_instalment(
    account: Account,
    *,
    first_month: date,
    reason: Instalment.Reason,
    consumo_storico: Decimal,
    cuscinetto: Decimal = NO_EUROS,
    context: RunContext,
) -> Instalment:
    """A twelfth of the all-in cost of a year on the coming terms, and of the cuscinetto. Not saved."""
    year = _coming_year(account, first_month, consumo_storico, context)
    amount = max(cents((year.before_vat + cuscinetto) / 12), NO_EUROS)
    return Instalment(
        contract_id=account.contract.id,
        first_month=first_month,
        reason=reason,
        consumo_storico=consumo_storico,
        cuscinetto=cuscinetto,
        amount=amount,
        amount_with_vat=amount + cents(amount * (year.lines[0].vat_rate or 0)),
        rests_on_example=year.rests_on_example,
        decided_date=context.today,
    )


def _coming_year(
    account: Account, first_month: date, consumption: Decimal, context: RunContext
) -> YearEstimate:
    """Priced at the latest month, up to its first, that has all its rates."""
    if not isinstance(account.supply, ElectricitySupply):
        raise InvalidInput("Rata Fissa is for electricity only, since gas has two VAT rates")
    # Terms that run to the end of their anniversary's month give way just after the year begins.
    applied = account.version_on(month_of(first_month).end)
    supply_month = months_between(applied.counted_from, first_month) + 1
    gaps = []
    for back in range(_MONTHS_TO_LOOK_BACK + 1):
        try:
            return estimate_year(
                terms=applied.terms(context.versions).terms,
                supply=account.supply,
                yearly_consumption=consumption,
                month=add_months(min(first_month, context.today.replace(day=1)), -back),
                rates=context.rates,
                first_supply_month=max(1, supply_month),
                conditions=account.conditions,
            )
        except MissingRate as gap:
            gaps.append(gap)
    raise gaps[0]
