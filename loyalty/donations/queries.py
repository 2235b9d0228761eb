from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import QuerySet

from accounts.models import User
from loyalty.donations.accruals import accruals_of, donating_contracts
from loyalty.models import Association, Statement
from offers.models import Supplier
from pricing.money import NO_EUROS
from subscriptions.models import Contract
from subscriptions.queries import upcoming_terms, version_on, with_terms


class Year(NamedTuple):
    year: int
    turnover: Decimal
    amount: Decimal
    association: Association | None
    is_closed: bool
    payout: Statement | None  # the statement that pays this year's money, to whoever it goes to


class Giving(NamedTuple):
    contract: Contract
    is_running: bool
    per_mille: Decimal
    association: Association | None
    next_association: Association | None  # a change that holds from next year
    years: list[Year]  # the latest first

    @property
    def total(self) -> Decimal:
        return sum((each.amount for each in self.years), NO_EUROS)


def associations_of(supplier_id: int) -> QuerySet[Association]:
    """Those that a customer can choose."""
    return Association.objects.usable().filter(supplier=supplier_id, is_listed=True)


def fallback_of(supplier_id: int) -> Association | None:
    return Association.objects.usable().filter(supplier=supplier_id, is_fallback=True).first()


def suppliers_without_fallback() -> QuerySet[Supplier]:
    fallbacks = Association.objects.usable().filter(is_fallback=True)
    donors = Supplier.objects.filter(pk__in=donating_contracts().values("supplier"))
    return donors.exclude(pk__in=fallbacks.values("supplier"))


def donates(contract: Contract, today: date) -> bool:
    """Now, or under terms that are about to start."""
    return contract.status in Contract.LIVE and _per_mille(contract, today) > 0


def giving_of(user: User, today: date) -> list[Giving]:
    contracts = list(
        with_terms(donating_contracts().filter(customer__user=user))
        .prefetch_related(
            "pledges__association", "contributions__statement__association__statements__beneficiary"
        )
        .order_by("-start_date", "-pk")
    )
    accruals = accruals_of([each.pk for each in contracts])
    giving = []
    for contract in contracts:
        years = {
            each.year: Year(each.year, each.turnover, each.amount, _chosen(contract, each.year), False, None)
            for each in accruals
            if each.contract_id == contract.pk
        }
        for each in contract.contributions.all():
            closed = each.statement
            years[closed.year] = Year(
                closed.year, each.turnover, each.amount, closed.association, True, _payout_of(closed)
            )
        current, coming = _chosen(contract, today.year), _chosen(contract, today.year + 1)
        giving.append(
            Giving(
                contract,
                donates(contract, today),
                _per_mille(contract, today),
                current,
                coming if coming != current else None,
                [years[year] for year in sorted(years, reverse=True)],
            )
        )
    return giving


def _per_mille(contract: Contract, today: date) -> Decimal:
    versions = [version_on(contract, today), *(terms.version for terms in upcoming_terms(contract, today))]
    return next((each.donation_per_mille for each in versions if each.donation_per_mille), NO_EUROS)


def _chosen(contract: Contract, year: int) -> Association | None:
    pledges = [each for each in contract.pledges.all() if each.first_year <= year]
    return pledges[-1].association if pledges else None


def _payout_of(closed: Statement) -> Statement | None:
    """The first payout to the association within the carry, or else the one to the fall-back that ends it."""
    later = {each.year: each for each in closed.association.statements.all() if each.payable}
    for year in range(closed.year, closed.year + 2):
        if (
            year in later
            and later[year].beneficiary_id == closed.association_id
            and not later[year].carried_out
        ):
            return later[year]
    return later.get(closed.year + 2)
