from portal.settings.environment import env

RIPENSAMENTO_DAYS = env.int("RIPENSAMENTO_DAYS", 14)
RIPENSAMENTO_FOR_BUSINESSES = env.bool("RIPENSAMENTO_FOR_BUSINESSES", False)
CUSTOMER_RECESSO_MONTHS = env.int("CUSTOMER_RECESSO_MONTHS", 1)
SUPPLIER_RECESSO_MONTHS = env.int("SUPPLIER_RECESSO_MONTHS", 6)

# Notice of a renewal is each offer's own. All notices run from the 1st of the month after their receipt.
UNILATERAL_NOTICE_MONTHS = env.int("UNILATERAL_NOTICE_MONTHS", 3)
PRICE_STEP_NOTICE_MONTHS = env.int("PRICE_STEP_NOTICE_MONTHS", 2)
NOTICE_RECEIPT_DAYS = env.int("NOTICE_RECEIPT_DAYS", 10)
# Notices go out this long before their last day, so that an outage does not make them late.
NOTICE_MARGIN_DAYS = env.int("NOTICE_MARGIN_DAYS", 30)
