"""What must hold between the ledger and the payments behind it."""

from collections.abc import Iterator

from django.db.models import CharField, Exists, F, OuterRef, Q, Subquery, Sum, Value
from django.db.models.functions import Cast, Coalesce, Collate, Concat

from billing.models import Bill, LedgerEntry, OpenBill
from billing.payments.models import BankMovement, CardPayment, Debit, DebitFile
from pricing.money import NO_EUROS

Kind = LedgerEntry.Kind


def problems() -> Iterator[str]:
    yield from _open_bills()
    yield from _debits()
    yield from _card_payments()
    yield from _transfers()


def _open_bills() -> Iterator[str]:
    sums = (
        LedgerEntry.objects.exclude(bill=None).values_list("bill").annotate(sum=Sum("amount")).exclude(sum=0)
    )
    indexed = OpenBill.objects.values_list("bill", "owed")
    differing = {bill_id for bill_id, _ in [*sums.difference(indexed), *indexed.difference(sums)]}
    for bill in Bill.objects.filter(pk__in=differing):
        yield f"{bill}: the list of open bills disagrees with the ledger."


def _debits() -> Iterator[str]:
    files = DebitFile.objects.defer("gzipped").annotate(sum=Sum("debits__amount", default=NO_EUROS))
    for file in files.exclude(sum=F("total")):
        yield f"{file}: its debits do not add up to its total."

    def entry(suffix: str, sign: int) -> Exists:
        key = Collate(Concat(Value("sdd:"), OuterRef("reference"), Value(suffix)), "C")
        return Exists(
            LedgerEntry.objects.filter(key=key, bill=OuterRef("bill"), amount=OuterRef("amount") * sign)
        )

    debits = Debit.objects.alias(paid=entry("", -1), returned=entry(":return", 1))
    in_step = (
        Q(status=Debit.Status.SETTLED, paid=True, returned=False)
        | Q(status=Debit.Status.RETURNED, paid=True, returned=True)
        | (Q(paid=False, returned=False) & ~Q(status=Debit.Status.SETTLED))
    )
    for debit in debits.exclude(in_step):
        yield f"Debit {debit} is {debit.status}, which the ledger does not show."

    taken = Debit.objects.exclude(status__in=Debit.FAILED).values("bill__number", "bill__amount_due")
    most = F("bill__total") + F("bill__canone") - F("bill__time_barred")
    for row in taken.annotate(sum=Sum("amount")).filter(sum__gt=most):
        yield f"{row['bill__number']}: {row['sum']} was debited, more than the bill allows."


def _card_payments() -> Iterator[str]:
    prefix = Concat(Value("card:"), Cast(OuterRef("public_id"), CharField()))
    booked = _booked(Q(bill=OuterRef("bill"), key__startswith=prefix))
    payments = CardPayment.objects.alias(booked=booked)
    succeeded = Q(status=CardPayment.Status.SUCCEEDED)
    for payment in payments.exclude(
        succeeded & Q(booked=F("taken_back") - F("amount")) | ~succeeded & Q(booked=0)
    ):
        yield f"Card payment {payment.public_id} is {payment.status}, which the ledger does not show."


def _transfers() -> Iterator[str]:
    # A transfer may pay several of the customer's bills.
    prefix = Concat(Value("transfer:"), OuterRef("key"))
    booked = _booked(Q(contract__customer=OuterRef("bill__customer"), key__startswith=prefix))
    matched = BankMovement.objects.filter(status=BankMovement.Status.MATCHED).alias(booked=booked)
    for movement in matched.exclude(booked=-F("amount")):
        yield f"The transfer of {movement.amount} on {movement.booking_date} is not in the ledger exactly once."


def _booked(which: Q) -> Coalesce:
    entries = LedgerEntry.objects.filter(which, kind__in=[Kind.PAYMENT, Kind.RETURN])
    total = entries.annotate(all=Value(1)).values("all").annotate(sum=Sum("amount")).values("sum")
    return Coalesce(Subquery(total), NO_EUROS)
