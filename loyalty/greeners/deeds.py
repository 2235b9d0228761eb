"""What members have done, found by looking at their contracts, readings and payments.

Nothing depends on an event being delivered: each finder takes a whole batch of members, in at most one query.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from itertools import count, takewhile
from typing import NamedTuple

from django.conf import settings
from django.db.models import F, Max, Q, QuerySet, Sum

from accounts.models import Mandate
from billing.models import Bill, LedgerEntry
from loyalty import contracts
from loyalty.greeners.savings import COMPARISONS, whole_months
from loyalty.models import Member, Mission, Referral
from metering.models import Reading, ReadingKind
from offers.models import PaymentMethod
from pricing.periods import Period, add_months, month_of
from subscriptions.models import Contract, ContractTerms

Trigger = Mission.Trigger
# Meter data can arrive months late, and the sweep may have been stopped.
LOOK_BACK = timedelta(days=180)


class Deed(NamedTuple):
    day: date
    member_id: int
    event: str
    contract_id: int | None = None
    bill_id: int | None = None


class Supply(NamedTuple):
    """A stretch of a contract on terms that include Greeners."""

    member_id: int
    contract: Contract
    period: Period


class Batch:
    def __init__(self, members: Sequence[Member], today: date) -> None:
        self.members, self.today, self.since = members, today, today - LOOK_BACK
        self.member_of_user = {member.user_id: member.pk for member in members}
        stretches = ContractTerms.objects.filter(
            ~contracts.withdrawn("contract__"),
            version__has_greeners=True,
            contract__customer__user__in=self.member_of_user,
        ).select_related("contract__customer", "contract__mandate")
        self.supplies: dict[int, list[Supply]] = {}
        for terms in stretches:
            contract = terms.contract
            if period := terms.period.overlap(contract.period):
                member_id = self.member_of_user[contract.customer.user_id]
                self.supplies.setdefault(contract.pk, []).append(Supply(member_id, contract, period))

    def each_supply(self) -> Iterator[Supply]:
        return (supply for stretches in self.supplies.values() for supply in stretches)

    def on_supply(self, contract_id: int, day: date, event: str) -> Iterator[Deed]:
        """The deed, if the contract was supplied with Greeners on that day."""
        for supply in self.supplies[contract_id]:
            if supply.period.covers(day):
                yield Deed(day, supply.member_id, f"{contract_id}:{event}", contract_id)


def find_deeds(batch: Batch, mission: Mission) -> Iterator[Deed]:
    return _FINDERS[mission.trigger](batch, mission) if mission.trigger in _FINDERS else iter(())


def paid_on_time(bills: QuerySet[Bill]) -> QuerySet[Bill]:
    """Adds `paid_date`. A return counts whenever it comes; what the customer may decline to pay does not."""
    deadline = F("due_date") + timedelta(days=settings.GREENERS_PAYMENT_GRACE_DAYS)
    in_time = Q(entries__entry_date__lte=deadline)
    # With the credit that covered it, as when a second payment is returned.
    returned = Q(entries__kind=LedgerEntry.Kind.RETURN) | Q(entries__key__endswith=":return:offset")
    return bills.annotate(
        paid_date=Max("entries__entry_date", filter=in_time & Q(entries__kind=LedgerEntry.Kind.PAYMENT)),
        unpaid=Sum(
            "entries__amount", filter=(in_time | returned) & ~Q(entries__kind=LedgerEntry.Kind.CREDIT_NOTE)
        ),
    ).filter(paid_date__isnull=False, unpaid__lte=F("time_barred"))


def _holding(batch: Batch, holds: Callable[[Contract], bool]) -> Iterator[Deed]:
    """A choice counts for as long as it is held, so also one made before joining or before the supply starts."""
    for member_id, contract, period in batch.each_supply():
        if period.covers(max(batch.today, contract.start_date)) and holds(contract):
            yield Deed(batch.today, member_id, str(contract.pk), contract.pk)


def _e_bill(batch: Batch, mission: Mission) -> Iterator[Deed]:
    return _holding(batch, lambda contract: contract.e_bill)


def _direct_debit(batch: Batch, mission: Mission) -> Iterator[Deed]:
    return _holding(
        batch,
        lambda contract: (
            contract.payment_method == PaymentMethod.DIRECT_DEBIT
            and contract.mandate is not None
            and contract.mandate.status == Mandate.Status.ACTIVE
        ),
    )


def _self_readings(batch: Batch, mission: Mission) -> Iterator[Deed]:
    readings = Reading.objects.filter(
        point__contracts__in=batch.supplies, kind=ReadingKind.SELF, read_date__gte=batch.since
    )
    for contract_id, day in readings.values_list("point__contracts", "read_date"):
        yield from batch.on_supply(contract_id, day, str(day))


def _bills_paid(batch: Batch, mission: Mission) -> Iterator[Deed]:
    bills = Bill.objects.filter(
        contract__in=batch.supplies, version__has_greeners=True, due_date__gte=batch.since, credit_note=None
    )
    rows = paid_on_time(bills).values_list("pk", "contract", "number", "paid_date")  # type: ignore[misc]
    for bill_id, contract_id, number, day in rows:
        yield Deed(day, batch.supplies[contract_id][0].member_id, number, contract_id, bill_id)


def _anniversaries(batch: Batch, mission: Mission) -> Iterator[Deed]:
    for contract_id, (supply, *_) in batch.supplies.items():
        if supply.contract.status in Contract.SUPPLIED:
            days = (add_months(supply.contract.start_date, 12 * years) for years in count(1))
            for day in takewhile(lambda day: day <= batch.today, days):
                yield from batch.on_supply(contract_id, day, str(day.year))


def _improved_months(batch: Batch, mission: Mission) -> Iterator[Deed]:
    comparison, first = COMPARISONS[mission.trigger], batch.since.replace(day=1)
    earlier = [add_months(day, -comparison.months_apart) for day in (first, batch.today)]
    months = whole_months((Q(month__gte=first) | Q(month__range=earlier)) & Q(contract__among=batch.supplies))
    for row in months.values():
        if comparison.verdict(months, row.contract_id, row.month, mission.margin_percent):
            yield from batch.on_supply(row.contract_id, month_of(row.month).last_day, f"{row.month:%Y-%m}")


def _footprints(batch: Batch, mission: Mission) -> Iterator[Deed]:
    for member in batch.members:
        if day := member.footprint_date:
            yield Deed(day, member.pk, str(day))


def _referrals(batch: Batch, mission: Mission) -> Iterator[Deed]:
    credited = Referral.objects.filter(
        ~contracts.withdrawn("contract__"),
        code__user__in=batch.member_of_user,
        credited_date__gte=batch.since,
    )
    for user_id, contract_id, day in credited.values_list("code__user", "contract", "credited_date"):
        if day:
            yield Deed(day, batch.member_of_user[user_id], str(contract_id), contract_id)


_FINDERS: dict[str, Callable[[Batch, Mission], Iterator[Deed]]] = {
    Trigger.E_BILL: _e_bill,
    Trigger.DIRECT_DEBIT: _direct_debit,
    Trigger.SELF_READING: _self_readings,
    Trigger.PAID_ON_TIME: _bills_paid,
    Trigger.ANNIVERSARY: _anniversaries,
    Trigger.USED_LESS: _improved_months,
    Trigger.OUT_OF_F1: _improved_months,
    Trigger.FOOTPRINT: _footprints,
    Trigger.REFERRAL: _referrals,
}
