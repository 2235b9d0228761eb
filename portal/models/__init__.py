from portal.models.enquiry import Enquiry

__all__ = ["Enquiry"]
