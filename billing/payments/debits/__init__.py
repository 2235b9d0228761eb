"""SEPA Direct Debit: mandates in use, the files for the bank, and what becomes of each debit."""
