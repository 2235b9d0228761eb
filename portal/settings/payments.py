from django.core.exceptions import ImproperlyConfigured

from portal.settings.environment import PRODUCTION, env

SDD_FORMAT = env.str("SDD_FORMAT", "cbi")
if SDD_FORMAT not in ("cbi", "pain008"):
    raise ImproperlyConfigured(f"SDD_FORMAT is {SDD_FORMAT!r}; use cbi or pain008.")
SDD_CBI_WRAPPER = env.bool("SDD_CBI_WRAPPER", False)
SDD_SEND_FRST = env.bool("SDD_SEND_FRST", False)
SDD_NOTICE_DAYS = env.int("SDD_NOTICE_DAYS", 14)
SDD_LEAD_DAYS = env.int("SDD_LEAD_DAYS", 1)  # TARGET days from handing in a file to collection
SDD_DAYS_AHEAD = env.int("SDD_DAYS_AHEAD", 30)
SDD_ATTEMPTS = env.int("SDD_ATTEMPTS", 2)
# For a bank that reports only failures: a debit counts as paid once the time to return it has passed.
SDD_SETTLE_ON_SILENCE = env.bool("SDD_SETTLE_ON_SILENCE", False)
MANDATE_LAPSE_MONTHS = env.int("MANDATE_LAPSE_MONTHS", 36)

STRIPE_SECRET_KEY = env.str("STRIPE_SECRET_KEY", "")
STRIPE_WEBHOOK_SECRET = env.str("STRIPE_WEBHOOK_SECRET", "")
STRIPE_API_BASE = env.str("STRIPE_API_BASE", "https://api.stripe.com")
CARD_GATEWAY = env.str("CARD_GATEWAY", "stripe" if STRIPE_SECRET_KEY else "none" if PRODUCTION else "test")
if CARD_GATEWAY not in ("stripe", "test", "none"):
    raise ImproperlyConfigured(f"CARD_GATEWAY is {CARD_GATEWAY!r}; use stripe, test or none.")
if CARD_GATEWAY == "test" and PRODUCTION:
    raise ImproperlyConfigured("CARD_GATEWAY=test marks bills as paid without money; production refuses it.")
if CARD_GATEWAY == "stripe" and not (STRIPE_SECRET_KEY and STRIPE_WEBHOOK_SECRET):
    raise ImproperlyConfigured("Stripe needs both STRIPE_SECRET_KEY and STRIPE_WEBHOOK_SECRET.")
CARD_ATTEMPTS = env.int("CARD_ATTEMPTS", 2)
CARD_RETRY_DAYS = env.int("CARD_RETRY_DAYS", 5)

REMINDER_AFTER_DAYS = env.int("REMINDER_AFTER_DAYS", 7)  # from the due date
NOTICE_AFTER_DAYS = env.int("NOTICE_AFTER_DAYS", 14)  # from the reminder
NOTICE_DAYS_TO_PAY = env.int("NOTICE_DAYS_TO_PAY", 20)  # from receipt
NOTICE_DAYS_IN_THE_POST = env.int("NOTICE_DAYS_IN_THE_POST", 10)
# Percentage points over the ECB rate.
LATE_INTEREST_HOUSEHOLD_POINTS = env.str("LATE_INTEREST_HOUSEHOLD_POINTS", "3.5")
LATE_INTEREST_BUSINESS_POINTS = env.str("LATE_INTEREST_BUSINESS_POINTS", "8")
PLAN_MOST_INSTALMENTS = env.int("PLAN_MOST_INSTALMENTS", 12)
# A bill is anomalous above this share of the past year's mean (electricity) or highest (gas).
PLAN_ANOMALOUS_PERCENT = {
    "electricity": env.int("PLAN_ANOMALOUS_ELECTRICITY_PERCENT", 150),
    "gas": env.int("PLAN_ANOMALOUS_GAS_PERCENT", 200),
}
