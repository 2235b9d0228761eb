from portal.settings.environment import env

# Anyone can ask for a quote, which is a stored row. allauth counts these with its own limits.
ACCOUNT_RATE_LIMITS = {"ask_for_quote": f"{env.int('QUOTES_AN_HOUR', 60)}/h/ip"}
