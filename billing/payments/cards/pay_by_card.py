"""Paying a bill now, on the gateway's page."""

from datetime import date, datetime
from decimal import Decimal

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.ledger import lock_contracts
from billing.models import Bill
from billing.payments.cards.follow_payment import follow_payment
from billing.payments.cards.gateway import SMALLEST_CHARGE, GatewayUnavailable
from billing.payments.cards.gateways import current_gateway
from billing.payments.debts import debt_on
from billing.payments.models import CardPayment
from billing.payments.queries import methods_for
from foundation.errors import Refusal
from foundation.formatting import euro
from offers.models import PaymentMethod


class UnableToPayByCard(Refusal):
    pass


def pay_by_card(
    *, bill: Bill, amount: Decimal | None = None, despite_debit: bool = False, now: datetime
) -> CardPayment:
    """Send the customer to its `page_url`. With no amount, it is what is due next."""
    try:
        # A page left open in another tab must not be payable as well.
        for earlier in bill.card_payments.filter(status=CardPayment.Status.PENDING, card=None):
            follow_payment(payment=earlier, now=now, close_page=True)
        payment = _reserve(bill, amount, despite_debit, now)
        _open_page(payment)
    except GatewayUnavailable as error:
        raise UnableToPayByCard(_("Card payments are not available right now. Try again soon.")) from error
    return payment


def accepts_cards(bill: Bill, today: date) -> bool:
    return PaymentMethod.CARD in methods_for(bill.contract, today)


@transaction.atomic
def _reserve(bill: Bill, amount: Decimal | None, despite_debit: bool, now: datetime) -> CardPayment:
    today = timezone.localdate(now)
    if not accepts_cards(bill, today):
        raise UnableToPayByCard(_("This bill cannot be paid by card."))
    lock_contracts([bill.contract_id])
    if (debt := debt_on(bill)) is None:
        raise UnableToPayByCard(_("There is nothing left to pay on this bill."))
    if debt.pending_card_payment:
        raise UnableToPayByCard(_("A card payment for this bill is already in progress."))
    if debt.sent_debit and not despite_debit:
        raise UnableToPayByCard(_("The direct debit for this bill is already with the bank."))
    amount = debt.payable(today).amount if amount is None else amount
    if not SMALLEST_CHARGE <= amount <= debt.owed or amount != round(amount, 2):
        raise UnableToPayByCard(
            _("A card payment must be at least %(least)s, and no more than the %(most)s that you owe.")
            % {"least": euro(SMALLEST_CHARGE), "most": euro(debt.owed)}
        )
    return CardPayment.objects.create(bill=bill, amount=amount, created_at=now)


def _open_page(payment: CardPayment) -> None:
    pending = CardPayment.objects.filter(pk=payment.pk, status=CardPayment.Status.PENDING)
    try:
        payment.page_id, payment.page_url = current_gateway().open_payment_page(
            key=str(payment.public_id),
            amount=payment.amount,
            title=_("Bill %(number)s") % {"number": payment.bill.number},
            return_url=settings.SITE_URL + reverse("payments:card_paid", args=[payment.public_id]),
        )
    except GatewayUnavailable:
        # Nobody has the page's address, so nobody can pay on it.
        pending.update(status=CardPayment.Status.ABANDONED)
        raise
    if not pending.update(page_id=payment.page_id, page_url=payment.page_url):
        raise UnableToPayByCard(_("A card payment for this bill is already in progress."))
