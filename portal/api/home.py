from urllib.parse import urlsplit
from uuid import UUID

from django.urls import resolve
from django.utils import timezone
from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from billing.api.bills import BillHeadingSerializer
from billing.api.supply import MonthUseSerializer
from billing.payments.api.paying import BalanceSummarySerializer
from foundation.api.fields import Amount, Choice, Text
from offers.api.catalogue import OfferNameSerializer
from portal.overview import Overview, Task, overview_of
from subscriptions.api.contracts import ApplicationSerializer, PointSerializer
from subscriptions.models import Contract

routes = Routes("Home")


class SupplyAtAGlanceSerializer(serializers.Serializer):
    contract_id = serializers.UUIDField(source="contract.public_id")
    status = Choice(Contract.Status, source="contract.status")
    point = PointSerializer(source="contract.point")
    offer = OfferNameSerializer(source="version")
    unit = Text()
    months = MonthUseSerializer(many=True, help_text="Up to twelve, oldest first.")
    price_change_date = serializers.DateField(allow_null=True)


class TaskSerializer(serializers.Serializer):
    code = Text(help_text="`pay`, `mandate`, `card`, `reading`, `price_change` or `answer`.")
    is_urgent = serializers.BooleanField()
    title = Text()
    note = Text()
    subject_id = serializers.SerializerMethodField(
        help_text="The bill, contract or enquiry that it is about."
    )

    def get_subject_id(self, task: Task) -> UUID | None:
        return resolve(urlsplit(task.url).path).kwargs.get("public_id")


class HomeSerializer(serializers.Serializer):
    name = Text()
    balance = BalanceSummarySerializer(source="position")
    rests_on_example = serializers.BooleanField(source="owes_on_examples", help_text="Some of what is owed.")
    next_collected = Amount(source="position.next_collected", help_text="As in `balance`.")
    tasks = TaskSerializer(many=True, help_text="What needs the customer, urgent things first.")
    supplies = SupplyAtAGlanceSerializer(many=True)
    applications = ApplicationSerializer(many=True, help_text="Those still being checked.")
    latest_bills = BillHeadingSerializer(many=True)


@routes.get("home/", returns=HomeSerializer)
def get_home(request: ApiRequest) -> Overview:
    """Show what is owed, each supply at a glance, and what needs the customer."""
    return overview_of(request.user, timezone.localdate())
