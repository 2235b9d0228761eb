from billing.payments.admin import arrears, balances, bank, cards, debits

__all__ = ["arrears", "balances", "bank", "cards", "debits"]
