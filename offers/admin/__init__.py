from offers.admin import forward_curve, offer, quote, supplier, version

__all__ = ["forward_curve", "offer", "quote", "supplier", "version"]
