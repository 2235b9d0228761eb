"""E-invoices for the Sistema di Interscambio (SdI), in FatturaPA 1.2.3."""
