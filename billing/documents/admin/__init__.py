from billing.documents.admin import deliveries, einvoices, taxes

__all__ = ["deliveries", "einvoices", "taxes"]
