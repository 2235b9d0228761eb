from billing.documents.models.delivery import Delivery, StoredPdf
from billing.documents.models.einvoice import EInvoice, EInvoiceBatch
from billing.documents.models.tax_month import TaxMonth

__all__ = ["Delivery", "EInvoice", "EInvoiceBatch", "StoredPdf", "TaxMonth"]
