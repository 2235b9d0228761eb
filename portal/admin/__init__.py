from portal.admin import enquiry

__all__ = ["enquiry"]
