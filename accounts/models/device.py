import uuid

from django.db import models

from accounts.models.user import User


class Device(models.Model):
    """An app that has logged in to the API. Only a hash of its token is kept."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="devices")
    name = models.CharField(max_length=100, blank=True)
    token_hash = models.CharField(max_length=64, unique=True)
    # As in a browser's session: a new password, wherever it is set, no longer matches.
    password_mark = models.CharField(max_length=64)
    logged_in_at = models.DateTimeField()
    last_used_at = models.DateTimeField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name
