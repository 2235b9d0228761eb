from django.conf import settings

from billing.payments.cards.gateway import Gateway, GatewayUnavailable
from billing.payments.cards.simulator import Simulator


def current_gateway() -> Gateway:
    if settings.CARD_GATEWAY == "stripe":
        # The SDK is slow to import, and most processes never need it.
        from billing.payments.cards.stripe_gateway import StripeGateway

        return StripeGateway()
    if settings.CARD_GATEWAY == "test":
        return Simulator()
    raise GatewayUnavailable("No card gateway is set up.")
