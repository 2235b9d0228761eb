from portal.settings.environment import PRODUCTION, env

# Example rates and fees exist for the demo; no real customer may be billed on them.
ALLOW_EXAMPLE_VALUES = not PRODUCTION
BILL_RUN_CHUNK_SIZE = env.int("BILL_RUN_CHUNK_SIZE", 500)
