from typing import Any

from django.conf import settings
from django.core import checks


def services_are_real(**kwargs: Any) -> list[checks.CheckMessage]:
    """The defaults that suit a demo and not a live site."""
    found = {
        "portal.W001": (
            settings.DATABASES["default"]["ENGINE"] == "portal.embedded_postgres",
            "The database is the embedded one, which stops with the last process.",
            "Set DATABASE_URL.",
        ),
        "portal.W002": (
            settings.CELERY_BROKER_URL.startswith("filesystem://"),
            "The broker is a folder that other machines cannot read.",
            "Set CELERY_BROKER_URL.",
        ),
        "portal.W003": (
            not settings.SITE_URL.startswith("https://"),
            "Links in mails and bills are not HTTPS.",
            "Set SITE_URL to the site's public address.",
        ),
    }
    return [
        checks.Warning(text, hint=hint, id=code) for code, (applies, text, hint) in found.items() if applies
    ]
