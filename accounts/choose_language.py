from django.conf import settings

from accounts.models import User


def choose_language(*, user: User, language: str) -> None:
    """Remember the language that the user's mail is written in. One that we do not speak changes nothing."""
    if language in dict(settings.LANGUAGES):
        user.language = language
        user.save(update_fields=["language"])
