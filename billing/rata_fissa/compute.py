"""An instalment from a Consumo Storico."""

from datetime import date
from decimal import Decimal

from billing.inputs import Versions
from billing.models import Instalment
from billing.run.load import Account
from pricing.errors import InvalidInput
from pricing.estimate import estimate_year
from pricing.money import NO_EUROS, cents
from pricing.periods import add_months
from pricing.rates import MissingRate, Rates
from pricing.supply import ElectricitySupply
from subscriptions.describe_supply import conditions_of, supply_of

_MONTHS_TO_LOOK_BACK = 12


def compute_instalment(
    account: Account,
    *,
    first_month: date,
    reason: Instalment.Reason,
    consumo_storico: Decimal,
    cuscinetto: Decimal = NO_EUROS,
    rates: Rates,
    versions: Versions,
    today: date,
) -> Instalment:
    """A twelfth of the all-in cost of a year on the coming terms, and of the cuscinetto. Not saved.

    The year is priced at the latest month, up to its first, that has all its rates.
    """
    contract = account.contract
    supply = supply_of(contract, contract)
    if not isinstance(supply, ElectricitySupply):
        raise InvalidInput("Rata Fissa is for electricity only, since gas has two VAT rates")
    # Terms that run to the month's end give way a month after the anniversary; the year is theirs.
    applied = account.version_on(add_months(first_month, 1 if reason != Instalment.Reason.START else 0))
    if not versions[applied.version_id].has_rata_fissa:
        applied = account.version_on(add_months(first_month, 1))
    counted = applied.counted_from
    supply_month = max(1, (first_month.year - counted.year) * 12 + first_month.month - counted.month + 1)

    first_gap = None
    for back in range(_MONTHS_TO_LOOK_BACK + 1):
        try:
            year = estimate_year(
                terms=applied.terms(versions).terms,
                supply=supply,
                yearly_consumption=consumo_storico,
                month=add_months(min(first_month, today.replace(day=1)), -back),
                rates=rates,
                first_supply_month=supply_month,
                conditions=conditions_of(contract),
            )
        except MissingRate as gap:
            first_gap = first_gap or gap
            continue
        amount = max(cents((year.before_vat + cuscinetto) / 12), NO_EUROS)
        vat_rate = year.lines[0].vat_rate or 0
        return Instalment(
            contract_id=contract.id,
            first_month=first_month,
            reason=reason,
            consumo_storico=consumo_storico,
            cuscinetto=cuscinetto,
            amount=amount,
            amount_with_vat=amount + cents(amount * vat_rate),
            rests_on_example=year.rests_on_example,
            decided_date=today,
        )
    assert first_gap
    raise first_gap


def first_instalment(
    account: Account, *, first_month: date, rates: Rates, versions: Versions, today: date
) -> Instalment:
    if account.contract.yearly_consumption is None:
        raise InvalidInput("Rata Fissa needs the declared yearly consumption, its Consumo Storico")
    return compute_instalment(
        account,
        first_month=first_month,
        reason=Instalment.Reason.START,
        consumo_storico=Decimal(account.contract.yearly_consumption),
        rates=rates,
        versions=versions,
        today=today,
    )
