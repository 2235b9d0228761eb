class PricingError(Exception):
    """A month cannot be priced; the message says why."""


class InvalidInput(PricingError):
    pass
