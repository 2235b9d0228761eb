from django.dispatch import Signal

# Sent with `message`, inside the transaction that gives up on it.
message_failed = Signal()
