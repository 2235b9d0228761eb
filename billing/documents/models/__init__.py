from billing.documents.models.delivery import Delivery, StoredPdf
from billing.documents.models.einvoice import EInvoice, EInvoiceBatch

__all__ = ["Delivery", "EInvoice", "EInvoiceBatch", "StoredPdf"]
