from typing import Any

from django.conf import settings
from django.core import checks


@checks.register(deploy=True)
def mail_leaves_the_machine(**kwargs: Any) -> list[checks.CheckMessage]:
    if ".filebased." not in settings.EMAIL_BACKEND:
        return []
    return [
        checks.Warning(
            "Mail is written to files and reaches nobody.", hint="Set EMAIL_URL.", id="accounts.W001"
        )
    ]
