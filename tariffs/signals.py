"""Both carry `spans`, a list of (RateKey, Period)."""

from django.dispatch import Signal

# Sent inside the transaction that added, changed or removed these values.
rates_changed = Signal()

# A question, asked before a change: each receiver returns how many bills used these values.
usage_asked = Signal()
