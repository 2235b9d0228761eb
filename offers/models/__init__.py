from offers.models.offer import Offer, OfferVersion, PaymentMethod
from offers.models.supplier import Supplier

__all__ = ["Offer", "OfferVersion", "PaymentMethod", "Supplier"]
