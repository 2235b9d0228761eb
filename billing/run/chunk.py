"""Billing a list of contracts: every one ends up billed, held, or with nothing due."""

import logging
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.conf import settings
from django.db import transaction
from django.db.models import Q

from billing.ledger import lock_contracts
from billing.models import Bill, BillLine, Hold, RicalcoloMark
from billing.parties import parties_as_json
from billing.run.context import RunContext
from billing.run.draft import Draft, draft_bill
from billing.run.load import Account, load_accounts, load_months
from billing.run.months import MissingConsumption, Revision, revise_months
from billing.run.review import anomalous, examples_behind
from billing.run.write import write_bills, write_months
from billing.signals import bills_issued
from billing.stored_lines import BilledLine, read_lines
from foundation.bulk import collector_paused
from pricing.errors import PricingError
from pricing.money import NO_EUROS
from pricing.periods import month_of
from pricing.rates import MissingRate

logger = logging.getLogger(__name__)


@dataclass
class Outcome:
    issued: int = 0
    total: Decimal = NO_EUROS
    holds: list[Hold] = field(default_factory=list)
    bill_ids: list[int] = field(default_factory=list)  # of one chunk; a whole run does not collect them

    @property
    def held(self) -> int:
        return len(self.holds)

    def held_by_reason(self) -> dict[str, int]:
        return dict(Counter(hold.reason for hold in self.holds))


@dataclass
class Prepared:
    context: RunContext
    drafts: list[Draft] = field(default_factory=list)
    unchanged: dict[int, list[Revision]] = field(default_factory=dict)  # looked at again; nothing is owed
    holds: list[Hold] = field(default_factory=list)
    anomalous: list[Draft] = field(default_factory=list)

    def outcome(self) -> Outcome:
        return Outcome(
            len(self.drafts), sum((draft.totals.total for draft in self.drafts), NO_EUROS), self.holds
        )

    def hold(self, contract_id: int, kind: Hold.Kind, **fields: object) -> None:
        self.holds.append(Hold(contract_id=contract_id, kind=kind, run_month=self.context.month, **fields))

    @contextmanager
    def holding_on_error(self, contract_id: int) -> Iterator[None]:
        try:
            yield
        except MissingRate as error:
            self.hold(contract_id, Hold.Kind.MISSING_RATE, rate=list(error.key), month=error.period.month)
        except MissingConsumption as error:
            self.hold(contract_id, Hold.Kind.MISSING_CONSUMPTION, month=error.month)
        except PricingError as error:
            self.hold(contract_id, Hold.Kind.BROKEN, detail=str(error))
        except Exception as error:
            # Whatever is wrong with one contract, the others are still billed.
            logger.exception("Contract %s could not be priced", contract_id)
            self.hold(contract_id, Hold.Kind.BROKEN, detail=f"{type(error).__name__}: {error}")


@collector_paused()
def prepare_bills(
    contract_ids: Collection[int], context: RunContext, *, more_marks: Iterable[tuple[int, date]] = ()
) -> Prepared:
    """Price the contracts without writing anything."""
    before = month_of(context.limit).end if context.limit.day > 1 else context.limit
    prepared = Prepared(context)
    due: dict[Account, list[Revision]] = {}
    accounts = load_accounts(contract_ids, versions=context.versions)
    load_months(accounts, before=before, more_marks=more_marks)
    for account in accounts:
        with prepared.holding_on_error(account.contract.id):
            if (revisions := revise_months(account, context)) is not None:
                due[account] = revisions

    billed = _lines_so_far(due)
    for account, revisions in due.items():
        contract_id = account.contract.id
        with prepared.holding_on_error(contract_id):
            draft = draft_bill(account, revisions, billed.get(contract_id, ()), context)
            examples = examples_behind(draft, context) if draft else []
            if draft is None:
                prepared.unchanged[contract_id] = revisions
            elif examples and not settings.ALLOW_EXAMPLE_VALUES:
                prepared.hold(contract_id, Hold.Kind.EXAMPLE, detail=", ".join(examples))
            else:
                draft.rests_on_example = bool(examples)
                prepared.drafts.append(draft)

    prepared.anomalous = list(anomalous(prepared.drafts, context.today))
    for draft in prepared.anomalous:
        prepared.drafts.remove(draft)
        prepared.hold(draft.contract_id, Hold.Kind.ANOMALOUS, total=draft.totals.total)
    return prepared


@collector_paused()
@transaction.atomic
def bill_contracts(contract_ids: Collection[int], context: RunContext) -> Outcome:
    """All or nothing. The lock comes before the reading, so a second caller finds nothing left to bill."""
    lock_contracts(contract_ids)
    prepared = prepare_bills(contract_ids, context)
    billed = [draft.contract_id for draft in prepared.drafts]

    RicalcoloMark.objects.filter(contract__among=[*billed, *prepared.unchanged]).delete()
    write_months(
        (None, contract_id, each)
        for contract_id, revisions in prepared.unchanged.items()
        for each in revisions
    )
    if not context.ricalcoli_apart:
        _replace_holds(contract_ids, billed, prepared)
    outcome = prepared.outcome()
    outcome.bill_ids = write_bills(prepared.drafts, parties=parties_as_json(billed), today=context.today)
    if outcome.bill_ids:
        bills_issued.send(Bill, bill_ids=outcome.bill_ids)
    return outcome


def _lines_so_far(due: dict[Account, list[Revision]]) -> dict[int, list[BilledLine]]:
    """Of the months under ricalcolo, on bills that were not cancelled."""
    contracts_by_month = defaultdict(list)
    for account, revisions in due.items():
        for revision in revisions:
            if revision.is_ricalcolo:
                contracts_by_month[revision.month].append(account.contract.id)
    wanted = Q(bill__in=[])
    for month, contract_ids in contracts_by_month.items():
        wanted |= Q(bill__months__contract__among=contract_ids, bill__months__month=month, month=month)
    return read_lines(BillLine.objects.filter(wanted, bill__credit_note=None), by="bill__contract_id")


def _replace_holds(contract_ids: Collection[int], billed: list[int], prepared: Prepared) -> None:
    held = [hold.contract_id for hold in prepared.holds]
    # A run for an earlier month says nothing about a later month's hold.
    answered = Q(contract__among=[*billed, *held]) | Q(
        contract__among=contract_ids, run_month__lte=prepared.context.month
    )
    Hold.objects.filter(answered).delete()
    Hold.objects.bulk_create(prepared.holds)
