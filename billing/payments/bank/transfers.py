"""Bank transfers, matched to bills by the numbers in their description, or by staff."""

import re
from collections.abc import Iterable, Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import User
from billing.ledger import owed_on
from billing.models import Bill
from billing.payments.models import BankMovement, Debit
from billing.payments.record_payment import record_payment
from foundation.errors import Refusal
from intake.bank import Movement
from offers.models import Supplier
from pricing.money import NO_EUROS

Problem = BankMovement.Problem


class UnableToMatch(Refusal):
    pass


def bills_named_in(movements: Iterable[Movement]) -> dict[str, list[Bill]]:
    """By the movement's identity, oldest bill first. People change separators, case and leading zeros."""
    prefixes = "|".join(map(re.escape, Supplier.objects.values_list("bill_prefix", flat=True)))
    pattern = re.compile(rf"({prefixes})[\W_]*(20[0-9]{{2}})[\W_]*([0-9]{{1,9}})(?![0-9])")
    numbers = {
        each.identity: {
            f"{prefix}-{year}-{int(sequence):07d}"
            for prefix, year, sequence in pattern.findall(f"{each.text} | {each.reference}".upper())
        }
        for each in movements
        if each.amount > 0 and not each.is_direct_debit
    }
    wanted = [number for named in numbers.values() for number in named]
    bills = Bill.objects.select_related("supplier").filter(cancels=None, number__in=wanted)
    known = {bill.number: bill for bill in bills}
    return {
        identity: sorted((known[each] for each in named if each in known), key=lambda bill: bill.pk)
        for identity, named in numbers.items()
    }


def transfer_problem(movement: Movement, bills: Sequence[Bill]) -> Problem | None:
    if not bills:
        return Problem.NO_BILL
    if len({bill.customer_id for bill in bills}) > 1:
        return Problem.SEVERAL_CUSTOMERS
    if any(bill.supplier.iban.replace(" ", "") != movement.account for bill in bills):
        return Problem.OTHER_ACCOUNT
    # A notification and the day's statement may describe one transfer in different words.
    alike = BankMovement.objects.filter(
        bill=bills[0], amount=movement.amount, booking_date=movement.booking_date
    )
    return Problem.MAYBE_REPEATED if alike.exists() else None


def pay_bills(movement: BankMovement, bills: Sequence[Bill]) -> None:
    """In turn; the last takes whatever is left."""
    left = movement.amount or NO_EUROS
    for bill in bills:
        if amount := left if bill is bills[-1] else min(left, owed_on(bill)):
            key = f"{movement.key}:{bill.pk}"
            record_payment(bill=bill, amount=amount, paid_date=movement.booking_date, key=key)
            left -= amount


@transaction.atomic
def match_movement(*, movement: BankMovement, bill: Bill, by: User) -> None:
    movement.refresh_from_db(from_queryset=BankMovement.objects.select_for_update())
    if not movement.can_pay_a_bill:
        raise UnableToMatch(_("Only money in euros that is still unmatched can pay a bill."))
    is_from_debits = movement.problem in (Problem.UNKNOWN_DEBIT, Problem.OTHER_AMOUNT)
    if is_from_debits and bill.debits.filter(status=Debit.Status.SENT).exists():
        raise UnableToMatch(
            _(
                "This bill's debit is still with the bank. Mark its file as collected, or the money would count twice."
            )
        )
    movement.status, movement.bill, movement.resolved_by = BankMovement.Status.MATCHED, bill, by
    movement.save()
    pay_bills(movement, [bill])


def dismiss_movement(*, movement: BankMovement, by: User) -> None:
    still_open = BankMovement.objects.filter(pk=movement.pk, status=BankMovement.Status.OPEN)
    if not still_open.update(status=BankMovement.Status.DISMISSED, resolved_by=by):
        raise UnableToMatch(_("This movement has already been dealt with."))
