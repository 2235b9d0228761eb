from django.http import HttpResponse
from django.utils import timezone
from rest_framework import serializers

from accounts.api.allauth_bridge import ConfirmationSerializer, confirmed_by_password
from accounts.api.routes import ApiRequest, Routes
from foundation.api.endpoint import ZIP, download
from foundation.api.fields import Texts
from portal import close_account as closing
from portal.personal_data import archive_of

routes = Routes("Account")


class ClosureSerializer(serializers.Serializer):
    obstacles = Texts(help_text="Empty if the account can be closed.")


@routes.post("me/data-export/", body=ConfirmationSerializer, returns=ZIP, limit="archives")
def export_my_data(request: ApiRequest, body: dict[str, str]) -> HttpResponse:
    """Download all that is held about this login."""
    with confirmed_by_password(request, body["password"]):
        return download(archive_of(request.user), f"lucerna-{timezone.localdate()}.zip")


@routes.get("me/closure/", returns=ClosureSerializer)
def check_closure(request: ApiRequest) -> dict[str, list[str]]:
    """Say what keeps the account from being closed."""
    return {"obstacles": closing.obstacles_to_closing(request.user)}


@routes.post(
    "me/closure/", body=ConfirmationSerializer, refusals={closing.UnableToCloseAccount: "closure_refused"}
)
def close_account(request: ApiRequest, body: dict[str, str]) -> None:
    """Close the account for good.

    Only what proves a contract, a bill or a payment is kept.
    """
    with confirmed_by_password(request, body["password"]):
        closing.close_account(user=request.user, now=timezone.now())
