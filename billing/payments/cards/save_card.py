import logging
import uuid
from datetime import datetime

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Customer, SavedCard
from billing.ledger import lock_contracts
from billing.payments.cards.gateway import GatewayUnavailable
from billing.payments.cards.gateways import current_gateway
from billing.payments.models import CardSetup
from billing.payments.notify import notify
from billing.payments.queries import card_of, methods_for
from foundation.errors import Refusal
from offers.models import PaymentMethod
from subscriptions.change_preferences import set_payment_method
from subscriptions.models import Contract

logger = logging.getLogger(__name__)


class UnableToSaveCard(Refusal):
    pass


def start_saving_card(*, contract: Contract, key: uuid.UUID | None = None, now: datetime) -> str:
    """The address of the gateway's page, where the customer types the card. `key` is the setup's id."""
    if PaymentMethod.CARD not in methods_for(contract, timezone.localdate(now)):
        raise UnableToSaveCard(_("The offer does not allow this payment method."))
    key = key or uuid.uuid4()
    try:
        page = current_gateway().open_card_page(
            key=str(key), return_url=settings.SITE_URL + reverse("payments:card_saved", args=[key])
        )
    except GatewayUnavailable as error:
        raise UnableToSaveCard(_("Card payments are not available right now. Try again soon.")) from error
    CardSetup.objects.create(public_id=key, contract=contract, page_id=page.id, created_at=now)
    return page.url


@transaction.atomic
def finish_saving_card(*, setup: CardSetup, now: datetime) -> bool:
    """Whether the customer gave a card. It replaces their earlier one, and the contract goes by card."""
    setup.refresh_from_db(from_queryset=CardSetup.objects.select_for_update())
    if setup.is_finished:
        return True
    if (details := current_gateway().card_from_page(setup.page_id)) is None:
        return False
    contract, customer, today = setup.contract, setup.contract.customer, timezone.localdate(now)
    lock_contracts(customer.contracts.values_list("pk", flat=True))
    # News of an earlier page may come after that of a later one.
    if not customer.cards.filter(saved_at__gt=setup.created_at).exists():
        remove_card(customer=customer, now=now)
        card = SavedCard.objects.create(customer=customer, saved_at=setup.created_at, **details._asdict())
        notify(customer, "card_saved", card.pk, card=card)
    has_newer_mandate = Contract.objects.filter(
        pk=contract.pk, mandate__signed_at__gt=setup.created_at
    ).exists()
    if PaymentMethod.CARD in methods_for(contract, today) and not (setup.is_overruled or has_newer_mandate):
        set_payment_method(contract=contract, method=PaymentMethod.CARD, today=today)
    setup.is_finished = True
    setup.save()
    return True


def remove_card(*, customer: Customer, now: datetime) -> None:
    if card := card_of(customer.pk):
        card.removed_at = now
        card.save(update_fields=["removed_at"])
        transaction.on_commit(lambda: _forget(card))


def _forget(card: SavedCard) -> None:
    try:
        current_gateway().forget_card(card.token)
    except GatewayUnavailable as error:
        logger.warning("Card %s is no longer used, but the gateway still holds it: %s", card.pk, error)
