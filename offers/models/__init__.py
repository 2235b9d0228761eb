from offers.models.forward_price import ForwardPrice
from offers.models.offer import Offer, OfferVersion, PaymentMethod
from offers.models.quote import Quote
from offers.models.supplier import Supplier

__all__ = ["ForwardPrice", "Offer", "OfferVersion", "PaymentMethod", "Quote", "Supplier"]
