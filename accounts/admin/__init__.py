from accounts.admin import message, user

__all__ = ["message", "user"]
