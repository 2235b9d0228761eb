"""A file from the bank is applied whole or not at all, and what it repeats changes nothing."""

import gzip
import hashlib
from collections import Counter
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import StrEnum, auto

from django.db import transaction
from django.db.models import Q, QuerySet, Sum
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.ledger import lock_contracts
from billing.payments.bank.transfers import bills_named_in, pay_bills, transfer_problem
from billing.payments.debits.outcomes import RELEASED, fail_debit, release_debits, settle_debits
from billing.payments.models import BankFile, BankMovement, Debit
from billing.payments.reasons import DUPLICATE_CODES
from foundation.bulk import collector_paused
from foundation.errors import Refusal
from intake.bank import BankReport, Movement, Status, read_bank_file
from intake.errors import UnreadableFile
from subscriptions.models import Contract

Problem = BankMovement.Problem


class UnableToImport(Refusal):
    pass


class Result(StrEnum):
    SETTLED = auto()
    FAILED = auto()
    TRANSFERS = auto()
    UNMATCHED = auto()
    IGNORED = auto()  # the supplier's own outgoings


@dataclass(frozen=True)
class Imported:
    file: BankFile | None = None  # none for a repeat
    counts: Counter[Result] = field(default_factory=Counter)

    @property
    def is_repeat(self) -> bool:
        return self.file is None

    def __str__(self) -> str:
        if self.is_repeat:
            return _("This file was imported before; nothing changed.")
        return (
            _(
                "Debits collected: %(settled)s. Rejected or returned: %(failed)s. Transfers matched: %(transfers)s. "
                "Left for staff in Bank movements: %(unmatched)s. Outgoings ignored: %(ignored)s."
            )
            % self.counts
        )


def import_bank_file(*, content: bytes, name: str, now: datetime) -> Imported:
    try:
        return apply_bank_file(content=content, name=name, now=now)
    except UnreadableFile as refusal:
        raise UnableToImport(refusal.describe(_)) from None


@collector_paused()
def apply_bank_file(*, content: bytes, name: str, now: datetime) -> Imported:
    """Raises `UnreadableFile`, with each of its problems."""
    report = read_bank_file(content, name)
    with transaction.atomic():
        file, is_new = BankFile.objects.get_or_create(
            sha256=hashlib.sha256(content).hexdigest(),
            defaults={"name": name[-255:], "imported_at": now, "gzipped": gzip.compress(content, 3)},
        )
        if not is_new:
            return Imported()
        return Imported(file, _Import(file, report, timezone.localdate(now)).apply())


class _Import:
    def __init__(self, file: BankFile, report: BankReport, today: date) -> None:
        self.file, self.report, self.today = file, report, today
        self.counts: Counter[Result] = Counter()
        self.bills = bills_named_in(report.movements)
        items: list[Status | Movement] = [*report.statuses, *report.movements]
        named = Debit.objects.filter(reference__in=[each.reference for each in items])
        grouped = Debit.objects.filter(
            Q(batch__in={each.batch for each in items if not each.reference})
            | Q(file__message_id__in={each.message_id for each in items if not each.reference})
        )
        # All at once and in order, so that an import cannot deadlock with a bill run.
        lock_contracts(
            {
                *named.values_list("bill__contract", flat=True),
                *Contract.objects.filter(mandate__in=named.values("mandate")).values_list("pk", flat=True),
                *grouped.values_list("bill__contract", flat=True),
                *(bill.contract_id for bills in self.bills.values() for bill in bills),
            }
        )
        self.debits = named.in_bulk(field_name="reference")
        self.to_settle: set[int] = set()

    def apply(self) -> Counter[Result]:
        for status in self.report.statuses:
            self._apply_status(status)
        # Money in first, since one statement may hold a debit and its return.
        for movement in self.report.movements:
            if movement.amount > 0:
                self._apply_money_in(movement)
        self._settle(Debit.objects.filter(pk__among=self.to_settle), even_if_released=True)
        for movement in self.report.movements:
            if movement.amount < 0:
                self._apply_money_out(movement)
        return self.counts

    def _apply_status(self, status: Status) -> None:
        debit = self.debits.get(status.reference)
        if not (debit or (not status.reference and _group_of(status).exists())):
            self._queue_status(status, Problem.UNKNOWN_DEBIT)
        elif status.reason_code in DUPLICATE_CODES:
            # The same file handed in twice: sending its debits again would collect them twice.
            self._queue_status(status, Problem.DUPLICATE)
        elif debit and status.is_rejection:
            self._fail(debit, status.reason_code, money_moved=False)
        elif debit:
            self.to_settle.add(debit.pk)
        elif status.is_rejection:
            self.counts[Result.FAILED] += release_debits(_group_of(status), today=self.today)
            if _group_of(status).filter(status=Debit.Status.SETTLED).exists():
                self._queue_status(status, Problem.WAS_COLLECTED)
        else:
            self._settle(_group_of(status))

    def _apply_money_in(self, movement: Movement) -> None:
        if movement.currency != "EUR":
            self._queue(movement, Problem.NOT_EUROS)
        elif movement.is_reversal:
            self._queue(movement, Problem.REVERSAL)
        elif debit := self.debits.get(movement.reference):
            if movement.amount != debit.amount:
                self._queue(movement, Problem.OTHER_AMOUNT)
            else:
                self.to_settle.add(debit.pk)
        elif (
            not movement.reference
            and (movement.batch or movement.message_id)
            and _group_of(movement).exists()
        ):
            self._apply_batch(movement, _group_of(movement))
        elif movement.is_direct_debit:
            self._queue(movement, Problem.UNKNOWN_DEBIT)
        else:
            self._apply_transfer(movement)

    def _apply_batch(self, movement: Movement, debits: QuerySet[Debit]) -> None:
        """Banks credit a batch whole and take failures back later, or credit it net of them."""
        for credited in (debits.exclude(RELEASED), debits):
            totals = credited.aggregate(
                whole=Sum("amount"),
                less_rejected=Sum("amount", filter=RELEASED | ~Q(status=Debit.Status.REJECTED)),
                less_failed=Sum("amount", filter=RELEASED | ~Q(status__in=Debit.FAILED)),
            )
            if movement.amount in totals.values():
                self._settle(credited, even_if_released=True)
                return
        self._queue(movement, Problem.OTHER_AMOUNT)

    def _apply_transfer(self, movement: Movement) -> None:
        bills = self.bills.get(movement.identity, [])
        if problem := transfer_problem(movement, bills):
            self._queue(movement, problem)
        elif stored := self._store(movement, status=BankMovement.Status.MATCHED, bill=bills[0]):
            pay_bills(stored, bills)
            self.counts[Result.TRANSFERS] += 1

    def _apply_money_out(self, movement: Movement) -> None:
        debit = self.debits.get(movement.reference)
        # A return may be larger than its debit, by the bank's fee.
        if debit and -movement.amount < debit.amount:
            self._queue(movement, Problem.OTHER_AMOUNT)
        elif debit and movement.reason_code in DUPLICATE_CODES:
            # It may take back a second copy, and leave the first collected.
            self._queue(movement, Problem.DUPLICATE)
        elif debit:
            self._fail(debit, movement.reason_code, money_moved=True)
        elif movement.is_direct_debit:
            self._queue(movement, Problem.UNKNOWN_DEBIT)
        elif movement.is_reversal:
            self._queue(movement, Problem.REVERSAL)
        else:
            self.counts[Result.IGNORED] += 1

    def _settle(self, debits: QuerySet[Debit], *, even_if_released: bool = False) -> None:
        self.counts[Result.SETTLED] += settle_debits(debits, even_if_released=even_if_released)

    def _fail(self, debit: Debit, reason_code: str, *, money_moved: bool) -> None:
        self.counts[Result.FAILED] += fail_debit(
            debit=debit, reason_code=reason_code, money_moved=money_moved, today=self.today
        )

    def _queue(self, movement: Movement, problem: Problem) -> None:
        if self._store(movement, status=BankMovement.Status.OPEN, problem=problem):
            self.counts[Result.UNMATCHED] += 1

    def _store(self, movement: Movement, **fields: object) -> BankMovement | None:
        """None if an earlier file had it."""
        parts = (movement.text, movement.reference or movement.batch, movement.reason_code)
        stored, is_new = BankMovement.objects.get_or_create(
            key=movement.identity,
            defaults={
                "file": self.file,
                "booking_date": movement.booking_date,
                "amount": movement.amount,
                "currency": movement.currency[:3],
                "payer": movement.payer,
                "text": " · ".join(filter(None, parts)),
                **fields,
            },
        )
        return stored if is_new else None

    def _queue_status(self, status: Status, problem: Problem) -> None:
        verdict = "RJCT" if status.is_rejection else "ACSC"
        parts = (status.message_id, status.batch, status.reference, verdict, status.reason_code)
        text = " · ".join(filter(None, parts))
        self.counts[Result.UNMATCHED] += BankMovement.objects.get_or_create(
            key=hashlib.sha256(text.encode()).hexdigest(),
            defaults={
                "file": self.file,
                "booking_date": status.report_date,
                "text": text,
                "status": BankMovement.Status.OPEN,
                "problem": problem,
            },
        )[1]


def _group_of(item: Status | Movement) -> QuerySet[Debit]:
    return Debit.objects.filter(Q(batch=item.batch) if item.batch else Q(file__message_id=item.message_id))
