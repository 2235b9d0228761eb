from typing import Any

from allauth.account.models import EmailAddress
from django.db import transaction

from accounts.models import User


@transaction.atomic
def create_verified_login(*, email: str, password: str | None = None, **fields: Any) -> User:
    """A login whose address an operator vouches for, so that it needs no verification mail."""
    user = User.objects.create_user(email, password, **fields)
    EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=True)
    return user
