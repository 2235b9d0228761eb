from portal.settings.environment import PRODUCTION, env

STAFF_TOTP_REQUIRED = env.bool("STAFF_TOTP_REQUIRED", PRODUCTION)
