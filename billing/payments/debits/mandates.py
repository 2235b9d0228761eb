"""A mandate's life after it is signed."""

from datetime import date, datetime

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Mandate
from accounts.sign_mandate import sign_mandate
from billing.ledger import lock_contracts
from billing.payments.debts import debts
from billing.payments.notify import notify
from foundation.errors import Refusal
from offers.models import PaymentMethod
from pricing.periods import add_months
from subscriptions.change_preferences import set_payment_method
from subscriptions.models import Contract
from subscriptions.queries import version_on


class UnableToResumeMandate(Refusal):
    pass


@transaction.atomic
def pay_by_direct_debit(
    *, contract: Contract, holder_name: str, iban: str, bic: str = "", now: datetime
) -> Mandate:
    """Also a change of IBAN: the new mandate replaces the old on every contract that used it."""
    today = timezone.localdate(now)
    lock_contracts(contract.customer.contracts.values_list("pk", flat=True))
    contract.refresh_from_db()
    old = contract.mandate
    mandate = sign_mandate(
        customer=contract.customer,
        creditor_id=contract.supplier.creditor_id,
        holder_name=holder_name,
        iban=iban,
        bic=bic,
        now=now,
    )
    for each in [contract, *(old.contracts.exclude(pk=contract.pk) if old else [])]:
        set_payment_method(contract=each, method=PaymentMethod.DIRECT_DEBIT, mandate=mandate, today=today)
    if old:
        _stop(old, Mandate.Status.REVOKED, today)
    upcoming = [
        (debt.number, collection)
        for debt in debts(Q(bill__contract__mandate=mandate))
        if (collection := debt.next_collection(today))
    ]
    notify(contract.customer, "mandate_signed", mandate.pk, mandate=mandate, upcoming=upcoming)
    return mandate


def revoke_mandate(*, mandate: Mandate, today: date) -> None:
    """A debit that is already with the bank still goes through."""
    stop_mandate(mandate=mandate, status=Mandate.Status.REVOKED, today=today)


@transaction.atomic
def stop_mandate(*, mandate: Mandate, status: Mandate.Status, today: date, tell: bool = True) -> None:
    lock_contracts(mandate.contracts.values_list("pk", flat=True))
    if not _stop(mandate, status, today):
        return
    if tell:
        notify(mandate.customer, "mandate_stopped", f"{mandate.pk}:{status}:{today}", mandate=mandate)
    if status == Mandate.Status.REVOKED:
        # Whatever the offer gives for paying by direct debit ends with it.
        for contract in mandate.contracts.all():
            if PaymentMethod.TRANSFER in version_on(contract, today).payment_methods:
                set_payment_method(contract=contract, method=PaymentMethod.TRANSFER, today=today)


def resume_mandate(*, mandate: Mandate) -> None:
    """For staff, once the cause of a suspension is gone."""
    suspended = Mandate.objects.filter(pk=mandate.pk, status=Mandate.Status.SUSPENDED)
    if not suspended.update(status=Mandate.Status.ACTIVE, stopped_date=None):
        raise UnableToResumeMandate(_("This mandate is not suspended."))


def lapse_mandates(*, today: date) -> None:
    """Of one taken over from another system, with no last use on record, the takeover counts as a use."""
    limit = add_months(today, -settings.MANDATE_LAPSE_MONTHS)
    taken_over = Contract.objects.filter(mandate=OuterRef("pk"), first_billed_date__gt=limit)
    unused = Mandate.objects.filter(
        Q(last_presented_date__lte=limit)
        | Q(~Exists(taken_over), last_presented_date=None, signed_at__date__lte=limit),
        status=Mandate.Status.ACTIVE,
    )
    for mandate in unused:
        in_use = mandate.contracts.filter(status__in=Contract.LIVE).exists()
        stop_mandate(mandate=mandate, status=Mandate.Status.LAPSED, today=today, tell=in_use)


def _stop(mandate: Mandate, status: Mandate.Status, today: date) -> bool:
    may_stop = [Mandate.Status.ACTIVE, Mandate.Status.SUSPENDED]
    live = Mandate.objects.filter(pk=mandate.pk, status__in=may_stop).exclude(status=status)
    changed = live.update(status=status, stopped_date=today)
    mandate.refresh_from_db()
    return bool(changed)
