"""What becomes of a debit. Each function leaves alone a debit that it has already dealt with."""

from datetime import date, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet

from accounts.models import Mandate
from billing.ledger import lock_contracts
from billing.payments.debits.mandates import stop_mandate
from billing.payments.debts import debt_on
from billing.payments.models import Debit
from billing.payments.notify import notify
from billing.payments.reasons import FILE_REFUSED, Then, debit_reason
from billing.payments.record_payment import Payment, record_payments, reverse_payment
from offers.models import PaymentMethod
from pricing.calendars import TARGET
from pricing.periods import DAY

RELEASED = Q(reason_code=FILE_REFUSED)
_SENT = Q(status=Debit.Status.SENT)
_TARGET_DAYS_TO_RETURN = 5
_SETTLED_AT_ONCE = 2000


@transaction.atomic
def settle_debits(debits: QuerySet[Debit], *, even_if_released: bool = False) -> int:
    """Each pays its bill as of its collection date. A refused file may be handed in again and collected."""
    waiting = _locked(debits.filter(_SENT | RELEASED if even_if_released else _SENT))
    ids = list(waiting.order_by("pk").values_list("pk", flat=True))
    for start in range(0, len(ids), _SETTLED_AT_ONCE):
        chunk = Debit.objects.filter(pk__among=ids[start : start + _SETTLED_AT_ONCE])
        chunk.update(status=Debit.Status.SETTLED, reason_code="", failed_date=None, retry_date=None)
        record_payments(
            [
                Payment(
                    each.bill, each.amount, each.collection_date, each.reference, PaymentMethod.DIRECT_DEBIT
                )
                for each in chunk.select_related("bill").order_by("pk")
            ]
        )
    return len(ids)


def unanswered(today: date) -> Q:
    """Debits still with the bank, although its time to return them has passed."""
    day = today
    while TARGET.add(day, _TARGET_DAYS_TO_RETURN) >= today:
        day -= DAY
    return _SENT & Q(collection_date__lte=day)


def settle_unreturned_debits(*, today: date) -> int:
    """For a bank that reports only failures."""
    return settle_debits(Debit.objects.filter(unanswered(today)))


@transaction.atomic
def release_debits(debits: QuerySet[Debit], *, today: date) -> int:
    """The bank refused their file or never got it, so they go into the next."""
    return _locked(debits.filter(_SENT)).update(
        status=Debit.Status.REJECTED, reason_code=FILE_REFUSED, failed_date=today, retry_date=today
    )


@transaction.atomic
def fail_debit(*, debit: Debit, reason_code: str, money_moved: bool, today: date) -> bool:
    """A rejection, a return or a refund: the bill is owed again, and the reason decides what follows."""
    bill, mandate = debit.bill, debit.mandate
    # A suspension concerns all the mandate's contracts, and two rounds of locks could deadlock with a bill run.
    lock_contracts([bill.contract_id, *mandate.contracts.values_list("pk", flat=True)])
    debit.refresh_from_db()
    if debit.has_failed and not (money_moved and debit.reason_code == FILE_REFUSED):
        return False
    was_settled = debit.status == Debit.Status.SETTLED
    reason = debit_reason(reason_code)
    debit.status = Debit.Status.RETURNED if was_settled or money_moved else Debit.Status.REJECTED
    debit.reason_code, debit.failed_date = reason_code[:35], today
    debit.retry_date = _retry_date(debit, reason.then, today)
    debit.save()
    if was_settled:
        method = PaymentMethod.DIRECT_DEBIT
        reverse_payment(bill=bill, amount=debit.amount, today=today, key=debit.reference, method=method)
    if reason.then is Then.SUSPEND:
        stop_mandate(mandate=mandate, status=Mandate.Status.SUSPENDED, today=today, tell=False)
    debt = debt_on(bill)
    is_suspended = reason.then is Then.SUSPEND and mandate.status == Mandate.Status.SUSPENDED
    if is_suspended or (debt and reason.then is not Then.RESEND):
        notify(
            bill.customer,
            "debit_failed",
            debit.pk,
            debit=debit,
            bill=bill,
            reason=reason.words,
            debt=debt,
            retry=debt and debt.next_collection(today),
            is_suspended=is_suspended,
        )
    return True


def _retry_date(debit: Debit, then: Then, today: date) -> date | None:
    if then is Then.RESEND:
        return today
    earlier = Debit.objects.filter(bill=debit.bill_id, mandate=debit.mandate_id, status__in=Debit.FAILED)
    failures = 1 + sum(debit_reason(each.reason_code).then is not Then.RESEND for each in earlier)
    if then is Then.RETRY and failures < settings.SDD_ATTEMPTS:
        # The mail about the failure is the notice of the next attempt.
        return today + timedelta(days=settings.SDD_NOTICE_DAYS)
    return None


def _locked(debits: QuerySet[Debit]) -> QuerySet[Debit]:
    lock_contracts(debits.values_list("bill__contract", flat=True))
    return debits
