from accounts.admin import customer, message, site, user

__all__ = ["customer", "message", "site", "user"]
