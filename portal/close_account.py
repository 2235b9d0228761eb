"""Closing a login. What proves a contract, a bill or a payment stays; the rest goes."""

from collections.abc import Iterator
from datetime import datetime

from django.db import transaction
from django.db.models import Exists, F, ForeignObjectRel, OuterRef, ProtectedError, Q, Sum
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Customer, Mandate, Message, User
from billing.ledger import lock_contracts
from billing.models import Adjustment, Bill, LedgerEntry, RicalcoloMark
from billing.payments.cards.save_card import remove_card
from billing.payments.debits.mandates import stop_mandate
from foundation.formatting import euro
from loyalty.greeners.membership import leave
from loyalty.models import Member, Redemption
from portal.enquiries import enquiries_of
from subscriptions.models import Contract
from subscriptions.queries import waiting_applications_of


class UnableToCloseAccount(Exception):
    pass


def obstacles_to_closing(user: User) -> list[str]:
    """In plain words; none if the account can be closed."""
    return [*_open_supplies(user), *_open_balances(user), *_open_business(user)]


@transaction.atomic
def close_account(*, user: User, now: datetime) -> None:
    User.objects.select_for_update().get(pk=user.pk)
    lock_contracts(Contract.objects.filter(customer__user=user).values_list("pk", flat=True))
    if obstacles := obstacles_to_closing(user):
        raise UnableToCloseAccount(" ".join(obstacles))
    for member in Member.objects.filter(user=user):
        leave(member=member, now=now)
        Redemption.objects.filter(member=member).update(address="")
    for customer in user.customers.all():
        _strip(customer, now)
    try:
        user.delete()
    except ProtectedError:
        raise UnableToCloseAccount(
            _("This login did work as staff. Ask an administrator to close it.")
        ) from None


def _strip(customer: Customer, now: datetime) -> None:
    """The name, tax codes, billing address and e-invoice address stay: a later ricalcolo needs them."""
    remove_card(customer=customer, now=now)
    for mandate in customer.mandates.filter(status__in=[Mandate.Status.ACTIVE, Mandate.Status.SUSPENDED]):
        stop_mandate(
            mandate=mandate, status=Mandate.Status.REVOKED, today=timezone.localdate(now), tell=False
        )
    _delete_plain_mail(customer)
    customer.email = customer.phone = ""
    customer.save(update_fields=["email", "phone"])


def _delete_plain_mail(customer: Customer) -> None:
    """A mail that another record points to is the proof that a notice or a bill was sent."""
    plain = customer.messages.all()
    for relation in Message._meta.get_fields(include_hidden=True):
        if isinstance(relation, ForeignObjectRel):
            citing = relation.field.model._default_manager.filter(**{relation.field.name: OuterRef("pk")})
            plain = plain.filter(~Exists(citing))
    plain.delete()


def _open_supplies(user: User) -> Iterator[str]:
    own = Contract.objects.filter(customer__user=user).select_related("point").order_by("pk")
    for contract in own.filter(status__in=Contract.LIVE):
        yield _(
            "The supply %(code)s is running or about to start. End it, or move it to another supplier."
        ) % {"code": contract.point.code}
    closed = Bill.objects.filter(contract=OuterRef("pk"), kind=Bill.Kind.CLOSING, credit_note=None)
    unbilled = (
        (~Exists(closed) & ~Q(first_billed_date__gte=F("end_date"), first_billed_date__isnull=False))
        | Exists(RicalcoloMark.objects.filter(contract=OuterRef("pk")))
        | Exists(Adjustment.objects.filter(contract=OuterRef("pk"), bill=None))
    )
    for contract in own.filter(unbilled, status=Contract.Status.ENDED):
        yield _("The last bill for %(code)s has still to be issued.") % {"code": contract.point.code}
    if waiting_applications_of(user).exists():
        yield _("We are still checking a contract that you signed. Withdraw from it first.")


def _open_balances(user: User) -> Iterator[str]:
    """By contract, since credit with one supplier does not pay another."""
    entries = LedgerEntry.objects.filter(contract__customer__user=user).order_by("contract")
    for _pk, code, balance in entries.values_list("contract", "contract__point__code").annotate(
        Sum("amount")
    ):
        values = {"code": code, "amount": euro(abs(balance))}
        if balance > 0:
            yield _("You still owe %(amount)s for %(code)s.") % values
        elif balance < 0:
            yield _("We owe you %(amount)s for %(code)s. Write to us to have it refunded first.") % values


def _open_business(user: User) -> Iterator[str]:
    if enquiries_of(user).filter(answered_at=None).exists():
        yield _("We have still to answer a message of yours.")
    if Redemption.objects.filter(member__user=user, status=Redemption.Status.WAITING).exists():
        yield _("A Greeners reward is still on its way to you.")
    if user.is_staff:
        yield _("A member of staff cannot close their own account. Ask an administrator.")
