"""Each is sent inside the transaction, with the bill's contract locked."""

from django.dispatch import Signal

# bill, paid_date: a payment left nothing owed on it.
bill_paid = Signal()

# bill, today: it was paid, and a return or a refund has made it owed again.
bill_reopened = Signal()
