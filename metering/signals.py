from django.dispatch import Signal

# first_months: {contract id: the first month whose consumption changed}. Sent inside the transaction.
consumption_changed = Signal()

# contract, reading: a customer's self-reading was accepted.
self_reading_accepted = Signal()
