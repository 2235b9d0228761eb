"""What higher apps are told. Each is sent inside the transaction that makes the change."""

from django.dispatch import Signal

# contract, from_date: its terms, dates or fees changed from that day on, so billed months may be wrong.
contract_amended = Signal()

# Each with: contract, today.
contract_signed = Signal()
contract_activated = Signal()
contract_cancelled = Signal()  # ripensamento, or refused before it began
contract_ended = Signal()
preferences_changed = Signal()  # digital bill or payment method
