from decimal import Decimal

from portal.settings.environment import env

# Whole months that coins last after the month in which they were earned. With 0 they never expire.
GREENERS_COIN_MONTHS = env.int("GREENERS_COIN_MONTHS", 24)
GREENERS_EXPIRY_WARNING_DAYS = env.int("GREENERS_EXPIRY_WARNING_DAYS", 30)
# Banks book a payment a few days after a due date that falls on a holiday.
GREENERS_PAYMENT_GRACE_DAYS = env.int("GREENERS_PAYMENT_GRACE_DAYS", 4)
GREENERS_RULES_URL = env.str("GREENERS_RULES_URL", "")

# Whether reward and referral credits are discounts, which lower the VAT too.
LOYALTY_CREDITS_BEAR_VAT = env.bool("LOYALTY_CREDITS_BEAR_VAT", True)

DONATION_THRESHOLD = Decimal(env.str("DONATION_THRESHOLD", "20"))
