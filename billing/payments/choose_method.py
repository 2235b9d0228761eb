from datetime import date

from django.db import transaction

from billing.payments.models import CardSetup
from offers.models import PaymentMethod
from subscriptions.change_preferences import set_payment_method
from subscriptions.models import Contract


@transaction.atomic
def choose_method(*, contract: Contract, method: str, today: date) -> None:
    """The customer's own choice, which late news of a card that they began to save must not undo."""
    # Setups are locked before their contract, as in finish_saving_card.
    unfinished = CardSetup.objects.filter(contract=contract, is_finished=False)
    unfinished.update(is_overruled=method != PaymentMethod.CARD)
    set_payment_method(contract=contract, method=method, mandate=contract.mandate, today=today)
