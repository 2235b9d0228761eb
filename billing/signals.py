"""Each is sent inside the transaction, with the contracts locked. Queue slow work for after the commit."""

from django.dispatch import Signal

# bill_ids: once for a whole chunk of a run, and for a credit note.
bills_issued = Signal()

# bill, credit_note, today
bill_cancelled = Signal()
