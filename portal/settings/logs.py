from typing import Any

from django.core.exceptions import ImproperlyConfigured

from portal.settings.environment import PRODUCTION, env

_level = env.str("LOG_LEVEL", "INFO" if PRODUCTION else "WARNING").upper()
if _level not in ("INFO", "WARNING", "ERROR"):  # at DEBUG, libraries log whole messages and queries
    raise ImproperlyConfigured(f"LOG_LEVEL is {_level!r}; use INFO, WARNING or ERROR.")

# Django, Celery and gunicorn all write through this one handler.
LOGGING: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "line": {"class": "foundation.logs.JsonFormatter"}
        if PRODUCTION
        else {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": _level},
    "loggers": {
        **{
            name: {"handlers": [], "level": _level, "propagate": True}
            for name in ("django", "django.server", "gunicorn.error")
        },
        "multiprocessing": {"handlers": ["stderr"], "level": "ERROR", "propagate": False},  # a pool's deaths
        "gunicorn.access": {"handlers": [], "level": "ERROR"},  # paths carry tokens
        "celery.app.trace": {"level": "WARNING"},  # or two lines for every mail
        "celery.worker.strategy": {"level": "WARNING"},
    },
}
