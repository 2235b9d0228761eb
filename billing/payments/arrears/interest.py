"""Simple interest on what was paid late, charged on the next bill once the late one is paid."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.conf import settings
from django.db.models import Q, QuerySet, Sum
from django.utils import translation
from django.utils.translation import gettext as _

from accounts.models import Customer
from accounts.queries import language_of
from billing.add_adjustment import add_adjustment, withdraw_adjustment
from billing.models import Adjustment, Bill
from billing.payments.models import CardPayment, Debit, InstalmentPlan, ReferenceRate, Reminder
from billing.payments.reasons import FILE_REFUSED
from offers.models import PaymentMethod
from pricing.calendars import TARGET
from pricing.money import NO_EUROS, ZERO, cents
from pricing.periods import DAY, Period
from pricing.rates import Status

_KEY = "late-interest"


def charge_late_interest(*, bill: Bill, paid_date: date) -> None:
    if paid_date <= TARGET.on_or_after(bill.due_date):
        return
    rates = ReferenceRate.objects.filter(first_date__lte=paid_date, last_date__gt=bill.due_date)
    if not settings.ALLOW_EXAMPLE_VALUES:
        rates = rates.exclude(status=Status.EXAMPLE)
    if not rates or _was_our_delay(bill) or Bill.objects.filter(cancels=bill).exists():
        return
    points = _points(bill)
    accrued = simple_interest(_balances(bill), [(rate.period, rate.percent + points) for rate in rates])
    # A bill that was paid, reopened and paid again has been charged for some of its days.
    charged = _charges_for(bill).aggregate(sum=Sum("amount", default=NO_EUROS))["sum"]
    if accrued > charged:
        with translation.override(language_of(bill.customer)):
            reason = _("Interest on bill %(number)s, paid after its due date") % {"number": bill.number}
            if any(rate.status == Status.EXAMPLE for rate in rates):
                reason = _("%(reason)s (example rate)") % {"reason": reason}
        key = f"{_KEY}:{bill.pk}:{accrued}"
        add_adjustment(
            contract=bill.contract, amount=accrued - charged, reason=reason, key=key, bears_vat=False
        )


def waive_late_interest(*, bill: Bill) -> None:
    """For a cancelled bill: interest not yet billed is withdrawn, and the rest is credited."""
    for charge in _charges_for(bill):
        if charge.bill_id is None:
            withdraw_adjustment(adjustment=charge)
        else:
            key = f"{_KEY}-waived:{charge.pk}"
            add_adjustment(
                contract=bill.contract, amount=-charge.amount, reason=charge.reason, key=key, bears_vat=False
            )


def simple_interest(
    balances: Iterable[tuple[Period, Decimal]], rates: Sequence[tuple[Period, Decimal]]
) -> Decimal:
    """Principal × percent a year × days / 365, split wherever either changes."""
    total = ZERO
    for owed_days, principal in balances:
        for rate_days, percent in rates:
            if days := owed_days.overlap(rate_days):
                total += principal * max(percent, ZERO) * days.days
    return cents(total / 36500)


def _balances(bill: Bill) -> Iterator[tuple[Period, Decimal]]:
    """From the day after the due date to the day of payment. Canone, interest and barred sums bear none."""
    interest = bill.adjustments.filter(key__startswith=f"{_KEY}:").aggregate(
        sum=Sum("amount", default=NO_EUROS)
    )
    exempt = max(bill.canone, NO_EUROS) + bill.time_barred + interest["sum"]
    owed, since = NO_EUROS, bill.due_date
    for day, amount in bill.entries.order_by("entry_date", "pk").values_list("entry_date", "amount"):
        if day > since:
            yield Period.through(since + DAY, day), max(owed - exempt, NO_EUROS)
            since = day
        owed += amount


def _points(bill: Bill) -> Decimal:
    if InstalmentPlan.objects.filter(bill=bill, status=InstalmentPlan.Status.GRANTED).exists():
        return ZERO
    if bill.customer.kind == Customer.Kind.BUSINESS:
        return Decimal(settings.LATE_INTEREST_BUSINESS_POINTS)
    return Decimal(settings.LATE_INTEREST_HOUSEHOLD_POINTS)


def _was_our_delay(bill: Bill) -> bool:
    """It was to be collected by us, and the customer did nothing to hinder that."""
    if bill.payment_method == PaymentMethod.TRANSFER:
        return False
    hindrances = (
        Reminder.objects.filter(bill=bill),
        InstalmentPlan.objects.filter(bill=bill),
        bill.debits.filter(status__in=Debit.FAILED).exclude(reason_code=FILE_REFUSED),
        bill.card_payments.filter(Q(status=CardPayment.Status.FAILED) | Q(taken_back__gt=0)),
    )
    return not any(each.exists() for each in hindrances)


def _charges_for(bill: Bill) -> QuerySet[Adjustment]:
    return Adjustment.objects.filter(contract=bill.contract_id, key__startswith=f"{_KEY}:{bill.pk}:")
