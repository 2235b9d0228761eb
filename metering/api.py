from typing import Any
from uuid import UUID

from django.utils import timezone
from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from foundation.api.fields import Choice, Day, Number, Text, Texts
from foundation.api.pagination import Page, PageQuery, page_of, paginate
from metering import send_self_reading as self_reading
from metering.models import ReadingKind
from metering.queries import readings_of
from subscriptions.api.contracts import own_contract

routes = Routes("Consumption")


class ReadingSerializer(serializers.Serializer):
    read_date = serializers.DateField()
    kind = Choice(ReadingKind)
    total = Number()
    f1 = Number(allow_null=True)
    f2 = Number(allow_null=True)
    f3 = Number(allow_null=True)
    new_meter = serializers.BooleanField()


class MeterSerializer(serializers.Serializer):
    takes_self_readings = serializers.BooleanField()
    registers = Texts(help_text="What a self-reading gives, in order: `F1`, `F2`, `F3`, or only `total`.")
    unit = Text()
    earliest_read_date = serializers.DateField()


class SelfReadingSerializer(serializers.Serializer):
    values = serializers.ListField(
        child=Number(12, 3), min_length=1, max_length=3, help_text="One for each of the meter's `registers`."
    )
    read_date = Day(required=False, help_text="Today, if left out.")


class AcceptedReadingSerializer(serializers.Serializer):
    reading = ReadingSerializer()
    used = Number(allow_null=True, help_text="Since the reading before.")
    unit = Text()
    message = Text(source="answer")


@routes.get("contracts/<uuid:contract_id>/meter/", returns=MeterSerializer)
def get_meter(request: ApiRequest, contract_id: UUID) -> dict[str, Any]:
    """Say what a self-reading needs."""
    contract, today = own_contract(request, contract_id), timezone.localdate()
    return {
        "takes_self_readings": self_reading.takes_self_readings(contract, today),
        "registers": ["F1", "F2", "F3"] if self_reading.reads_by_band(contract) else ["total"],
        "unit": self_reading.register_unit(contract),
        "earliest_read_date": today - self_reading.OLDEST,
    }


@routes.get("contracts/<uuid:contract_id>/readings/", query=PageQuery, returns=page_of(ReadingSerializer))
def list_readings(request: ApiRequest, contract_id: UUID, query: dict[str, Any]) -> Page:
    """List meter readings, newest first."""
    return paginate(request, readings_of(own_contract(request, contract_id)), query)


@routes.create(
    "contracts/<uuid:contract_id>/readings/",
    body=SelfReadingSerializer,
    returns=AcceptedReadingSerializer,
    refusals={self_reading.UnableToAcceptSelfReading: "reading_refused"},
)
def send_self_reading(request: ApiRequest, contract_id: UUID, body: dict[str, Any]) -> self_reading.Accepted:
    """Send a self-reading.

    Another for the same day replaces it.
    """
    contract, today = own_contract(request, contract_id), timezone.localdate()
    return self_reading.send_self_reading(
        contract=contract, values=body["values"], read_date=body.get("read_date", today), today=today
    )
