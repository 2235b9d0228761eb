"""Keeping each Rata Fissa in step with consumption: the yearly estimate and update, and early updates."""

import logging
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.conf import settings
from django.db import transaction

from billing.ledger import lock_contracts
from billing.models import BilledMonth, Instalment
from billing.rata_fissa.announce import announce, announce_postponement
from billing.rata_fissa.compute import compute_instalment, first_instalment, has_begun, rata_origin
from billing.run.context import RunContext
from billing.run.load import Account, load_accounts
from foundation.bulk import in_chunks
from metering.models import ReadingKind
from pricing.errors import PricingError
from pricing.money import ZERO
from pricing.periods import DAY, Period, add_months, month_of, supply_year
from subscriptions.models import Contract

logger = logging.getLogger(__name__)

Reason = Instalment.Reason
# The offer promises the estimate a month ahead; the margin covers a few days of downtime.
_ESTIMATE_AHEAD = timedelta(days=45)


class _Billed(NamedTuple):
    month: date
    quantity: Decimal
    kind: str


def review_instalments(*, today: date, contract_ids: Collection[int] | None = None) -> int:
    """Make and announce every decision that is due, and return how many. Safe to repeat."""
    contracts = Contract.objects.filter(status__in=Contract.LIVE, terms__version__has_rata_fissa=True)
    if contract_ids is not None:
        contracts = contracts.filter(pk__among=contract_ids)
    ids = list(contracts.order_by("pk").values_list("pk", flat=True).distinct())
    if not ids:
        return 0
    context = RunContext.load(month=today.replace(day=1), today=today)
    return sum(_review_chunk(chunk, context) for chunk in in_chunks(ids, settings.BILL_RUN_CHUNK_SIZE))


@transaction.atomic
def _review_chunk(contract_ids: list[int], context: RunContext) -> int:
    lock_contracts(contract_ids)
    billed = defaultdict(list)
    months = BilledMonth.objects.filter(
        contract__among=contract_ids, month__gte=add_months(context.month, -24)
    )
    for contract_id, month, quantity, kind in (
        months.standing().order_by("month").values_list("contract", "month", "quantity", "kind")
    ):
        billed[contract_id].append(_Billed(month, quantity, kind))
    estimates = Instalment.objects.filter(contract__among=contract_ids, reason=Reason.ESTIMATE)
    announced = defaultdict(list)
    for contract_id, month in estimates.values_list("contract", "first_month"):
        announced[contract_id].append(month)

    decided = []
    for account in load_accounts(contract_ids, versions=context.versions):
        contract_id = account.contract.id
        try:
            decided += list(
                _Review(account, billed[contract_id][-12:], announced[contract_id], context).decisions()
            )
        except PricingError as error:
            # The same fault holds the contract's bill, which is where staff see it.
            logger.warning("The Rata Fissa of contract %s cannot be reviewed: %s", contract_id, error)
    for instalment in Instalment.objects.bulk_create(decided):
        announce(instalment)
    return len(decided)


@dataclass
class _Review:
    account: Account
    last_twelve: list[_Billed]
    announced: list[date]  # the months for which an estimate was sent
    context: RunContext

    def decisions(self) -> Iterator[Instalment]:
        account, context = self.account, self.context
        origin = rata_origin(account, context.versions)
        if origin is None:
            return
        month = max(account.unbilled_from, origin)
        if month >= account.contract_period.end:
            return
        if not has_begun(account.instalments, origin):
            yield first_instalment(account, first_month=month, context=context)
            return

        year = supply_year(origin, month)
        is_updated = any(
            each.first_month >= year.start and each.reason in (Reason.START, Reason.YEARLY)
            for each in account.instalments
        )
        if is_updated:
            decisions = [self._early_update(month, year)]
        else:
            decisions = [self._estimate(year), self._yearly_update(month, year)]
        yield from filter(None, [*decisions, self._estimate(supply_year(origin, year.end))])

    def _yearly_update(self, month: date, year: Period) -> Instalment | None:
        if all(each.kind == ReadingKind.ESTIMATED for each in self.last_twelve):
            announce_postponement(self.account.instalments[-1], year.start)
            return None
        if not any(year.start <= each <= month for each in self.announced):
            return None
        return self._compute(month, Reason.YEARLY, self._yearly(self.last_twelve), self.account.cuscinetto)

    def _estimate(self, year: Period) -> Instalment | None:
        """Sent late, it is for the first month that still gives a month's notice, and the update waits."""
        account, today = self.account, self.context.today
        month = max(year.start, month_of(add_months(today, 1) - DAY).end)
        is_due = today >= year.start - _ESTIMATE_AHEAD and month < min(year.end, account.contract_period.end)
        if not is_due or any(map(year.covers, self.announced)):
            return None
        yearly = (
            self._yearly(self.last_twelve) if self.last_twelve else account.instalments[-1].consumo_storico
        )
        return self._compute(month, Reason.ESTIMATE, yearly, account.cuscinetto)

    def _early_update(self, month: date, year: Period) -> Instalment | None:
        current = self.account.instalments[-1]
        so_far = [each for each in self.last_twelve if year.covers(each.month)]
        if current.first_month > month or not so_far:
            return None
        actual = [each for each in so_far if each.kind == ReadingKind.ACTUAL]
        tolerated = current.consumo_storico * (100 + settings.RATA_FISSA_TOLERANCE_PERCENT) / 100
        if sum(each.quantity for each in so_far) >= current.consumo_storico:
            # After notice: from the first month that has not begun.
            reason, month, yearly = Reason.SUPERO, month_of(self.context.today).end, self._yearly(so_far)
        elif len(actual) >= 2 and self._yearly(actual) > tolerated:
            reason, yearly = Reason.DISTRIBUTOR, self._yearly(actual)
        else:
            return None
        if month >= min(year.end, self.account.contract_period.end):
            return None
        raised = self._compute(month, reason, yearly, current.cuscinetto)
        return raised if raised.amount > current.amount else None

    def _yearly(self, months: list[_Billed]) -> Decimal:
        """A year's consumption at the pace of these months."""
        supplied = ((self.account.supplied.overlap(month_of(each.month)), each.month) for each in months)
        length = sum((Decimal(days.days) / month_of(month).days for days, month in supplied if days), ZERO)
        return (
            (sum((each.quantity for each in months), ZERO) * 12 / length).to_integral_value()
            if length
            else ZERO
        )

    def _compute(
        self, month: date, reason: Instalment.Reason, yearly: Decimal, cuscinetto: Decimal
    ) -> Instalment:
        return compute_instalment(
            self.account,
            first_month=month,
            reason=reason,
            consumo_storico=yearly,
            cuscinetto=cuscinetto,
            context=self.context,
        )
