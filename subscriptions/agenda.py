"""What time alone will bring to a contract. A step, once taken, drops off the agenda."""

from collections.abc import Callable, Iterator
from datetime import date, datetime
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from django.conf import settings
from django.utils import timezone

from pricing.periods import DAY, Period, add_months
from pricing.rules import OneOffFee
from subscriptions import documents, give_notice, notice_periods
from subscriptions.activate import activate
from subscriptions.durations import expiry_dates
from subscriptions.end_supply import close
from subscriptions.models import Contract, ContractTerms, Happening, TermsChange
from subscriptions.models.timeline import REMINDERS
from subscriptions.rewrite_terms import drop_discounts
from subscriptions.timeline import announce, record


class Step(NamedTuple):
    due_date: date
    take: Callable[[], object]


def next_step(contract: Contract, now: datetime) -> Step | None:
    return min(_steps(contract, now), key=lambda step: step.due_date, default=None)


def _steps(contract: Contract, now: datetime) -> Iterator[Step]:
    if contract.status == Contract.Status.PENDING and not contract.awaits_distributor:
        yield Step(contract.start_date, partial(activate, contract=contract, now=now))
    if contract.status != Contract.Status.ACTIVE:
        return
    yield from _notices(contract, now)
    recorded = set(contract.events.values_list("kind", "event_date"))
    for terms in contract.terms.select_related("version__offer"):
        if supplied := terms.period.overlap(contract.period):
            yield from _turns(contract, terms, supplied, recorded, now)
            yield from _reminders(contract, terms, supplied, recorded, now)
    # A contract that is being replaced ends when its successor starts, which may yet slip or be called off.
    if contract.end_date and not contract.successors.filter(status=Contract.Status.PENDING).exists():
        yield Step(contract.end_date, partial(close, contract, now))


def _notices(contract: Contract, now: datetime) -> Iterator[Step]:
    for change in contract.changes.filter(
        status__in=[TermsChange.Status.PLANNED, TermsChange.Status.NOTIFIED]
    ):
        if change.status == TermsChange.Status.PLANNED:
            deadline_date = give_notice.reschedule(contract, change, timezone.localdate(now))
            if change.effective_date < contract.period.end:
                send = partial(give_notice.send_notice, contract, change, now)
                yield Step(notice_periods.day_to_send(deadline_date), send)
        elif change.deadline_date:
            yield Step(change.deadline_date + DAY, partial(give_notice.settle_notice, contract, change, now))


def _turns(
    contract: Contract, terms: ContractTerms, supplied: Period, recorded: set[tuple[str, date]], now: datetime
) -> Iterator[Step]:
    """The start of a stretch of terms, and its next expiry."""
    note = partial(record, contract, now=now, subject=terms.version.offer)
    started = Happening.TERMS_STARTED if terms.with_discounts else Happening.EXTENDED
    if terms.start_date > contract.start_date and (started, terms.start_date) not in recorded:
        yield Step(terms.start_date, partial(note, started, day=terms.start_date))
    for day in _expiries(terms, supplied):
        if not terms.version.renewal_months:
            yield Step(day, partial(drop_discounts, contract, terms, day))
        elif (Happening.RENEWED, day) not in recorded:
            yield Step(day, partial(note, Happening.RENEWED, day=day))
            return


def _reminders(
    contract: Contract, terms: ContractTerms, supplied: Period, recorded: set[tuple[str, date]], now: datetime
) -> Iterator[Step]:
    """A word ahead of each price step and each expiry. One whose day has gone by is no longer sent."""
    today, version = timezone.localdate(now), terms.version
    reminded = {day for kind, day in recorded if kind in REMINDERS}
    remind = partial(announce, contract, now=now, subject=version.offer, pdf=documents.terms_letter)

    step_dates = {day for day in _price_steps(terms) if max(today, supplied.start) < day < supplied.end}
    for day in step_dates - reminded:
        deadline_date = notice_periods.last_day_to_send(day, settings.PRICE_STEP_NOTICE_MONTHS)
        is_late = contract.billed_from_date <= deadline_date < today
        step = partial(remind, Happening.STEP_REMINDER, day=day, is_late=is_late)
        yield Step(notice_periods.day_to_send(deadline_date), step)

    for day in _expiries(terms, supplied):
        if day > today and day not in reminded | step_dates:
            kind = Happening.RENEWAL_REMINDER if version.renewal_months else Happening.EXPIRY_REMINDER
            # Not until it is too late for the supplier to propose other terms.
            due_date = notice_periods.last_day_to_send(day, version.renewal_notice_months) + DAY
            yield Step(due_date, partial(remind, kind, day=day))
            return


def _expiries(terms: ContractTerms, supplied: Period) -> Iterator[date]:
    while_supplied = takewhile(lambda day: day < supplied.end, expiry_dates(terms.version, terms.began_date))
    return (day for day in while_supplied if day > supplied.start)


def _price_steps(terms: ContractTerms) -> Iterator[date]:
    """The days on which a charge starts, or a discount stops with no other of its code to follow."""
    priced = terms.version.terms if terms.with_discounts else terms.version.terms.without_discounts
    rules = [rule for rule in priced.rules if not isinstance(rule, OneOffFee)]
    starts = {(rule.code, rule.first_month) for rule in rules}
    for rule in rules:
        if not rule.is_discount:
            yield add_months(terms.counted_from_date, rule.first_month - 1)
        elif rule.last_month and (rule.code, rule.last_month + 1) not in starts:
            yield add_months(terms.counted_from_date, rule.last_month)
