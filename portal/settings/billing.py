from portal.settings.environment import PRODUCTION, env

# Example rates and fees exist for the demo; no real customer may be billed on them.
ALLOW_EXAMPLE_VALUES = not PRODUCTION
BILL_RUN_CHUNK_SIZE = env.int("BILL_RUN_CHUNK_SIZE", 500)

# A bill is held for review above BILL_REVIEW_FROM euros a month, if that is also BILL_REVIEW_FACTOR times the
# contract's highest of the past year or, with no past bill, above BILL_REVIEW_FIRST_FROM.
BILL_REVIEW_FROM = env.int("BILL_REVIEW_FROM", 750)
BILL_REVIEW_FACTOR = env.int("BILL_REVIEW_FACTOR", 4)
BILL_REVIEW_FIRST_FROM = env.int("BILL_REVIEW_FIRST_FROM", 10_000)

# The distributor's data raises a Rata Fissa when it points this many percent above the Consumo Storico.
RATA_FISSA_TOLERANCE_PERCENT = env.int("RATA_FISSA_TOLERANCE_PERCENT", 20)
