from typing import Any

from django.core.exceptions import ImproperlyConfigured

from portal.settings import environment
from portal.settings.environment import env

PRODUCTION = environment.PRODUCTION
DATA_DIR = environment.DATA_DIR
DEBUG = not PRODUCTION and env.bool("DEBUG", False)

_DEVELOPMENT_KEY = "development-only-key-that-production-refuses"
SECRET_KEY = env.str("SECRET_KEY", _DEVELOPMENT_KEY)
if PRODUCTION and (SECRET_KEY == _DEVELOPMENT_KEY or len(SECRET_KEY) < 50):
    raise ImproperlyConfigured("Set SECRET_KEY to a random value of 50 characters or more in production.")

INSTALLED_APPS = [
    "portal",
    "loyalty",
    "billing.payments",
    "billing.documents",
    "billing",
    "metering",
    "subscriptions",
    "offers",
    "tariffs",
    "accounts",
    "foundation.imports",
    "foundation",
    "portal.staff.apps.StaffAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "csp",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "pgtrigger",
    "rest_framework",
    "simple_history",
]


def _database() -> dict[str, Any]:
    options = {"prepare_threshold": 0}  # only for foundation.prepared: the ORM's own cursor prepares nothing
    if not env.str("DATABASE_URL", ""):
        return {
            "ENGINE": "portal.embedded_postgres",
            "NAME": "postgres",
            "USER": "postgres",
            "FOLDER": DATA_DIR / "postgres",
            "OPTIONS": options,
        }
    database: dict[str, Any] = env.db_url("DATABASE_URL")
    if database.get("ENGINE") != "django.db.backends.postgresql":
        raise ImproperlyConfigured("DATABASE_URL must name a PostgreSQL database: postgres://user@host/name.")
    database["OPTIONS"] = options | {"connect_timeout": 10} | database.get("OPTIONS", {})
    return database


DATABASES = {"default": {**_database(), "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
AUTH_USER_MODEL = "accounts.User"
TIME_ZONE = "Europe/Rome"
USE_TZ = True
