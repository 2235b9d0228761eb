from portal.settings import web
from portal.settings.environment import env

API_TOKEN_IDLE_DAYS = env.int("API_TOKEN_IDLE_DAYS", 90)
# Counted for each login or, without one, for each IP address.
API_RATE_LIMITS = {
    "user": env.str("API_USER_RATE", "300/minute"),
    "anonymous": env.str("API_ANONYMOUS_RATE", "60/minute"),
    "quotes": env.str("API_QUOTE_RATE", "20/hour"),
    "archives": env.str("API_ARCHIVE_RATE", "20/hour"),
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["accounts.api.authentication.DeviceToken"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "NUM_PROXIES": web.TRUSTED_PROXY_COUNT,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Lucerna API",
    "VERSION": "1",
    "DESCRIPTION": (
        "All that a customer can do in the portal. Log in at `/api/v1/auth/login/`, then send the token as "
        "`Authorization: Bearer …`.\n\n"
        "Amounts are strings, in euros. A period includes its `first_date` and `last_date`. Texts follow "
        "`Accept-Language` (`it` or `en`). Fields, enum values and error codes may be added at any time."
    ),
    "COMPONENT_SPLIT_REQUEST": True,
    "SORT_OPERATIONS": False,
    # Enums stay where they are used, without their labels, which would change with the language.
    "POSTPROCESSING_HOOKS": ["drf_spectacular.hooks.postprocess_schema_enum_id_removal"],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
}
