from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from billing.api.explanations import RataFissaStatementSerializer
from billing.insights import consumption as use
from billing.insights.best_offer import compare_offers
from billing.insights.cuscinetto import cuscinetto_for
from billing.insights.price_changes import PricesAhead, prices_ahead
from billing.models import Instalment
from foundation.api.fields import Amount, Choice, Day, Month, Number, Text, Texts
from foundation.api.pagination import Page, page_of
from metering.models import ReadingKind
from metering.queries import hourly_curve
from offers.api.catalogue import OfferNameSerializer
from pricing.bands import METERED_BANDS
from pricing.periods import Period, month_of
from subscriptions.models import Contract
from subscriptions.queries import contracts_of

routes = Routes("Consumption")


class BandsSerializer(serializers.Serializer):
    f1 = Number()
    f2 = Number()
    f3 = Number()

    def to_representation(self, bands: Sequence[Decimal]) -> dict[str, Any]:
        return super().to_representation(dict(zip(self.fields, bands, strict=True)))


class MonthUseSerializer(serializers.Serializer):
    month = Month()
    total = Number()
    bands = BandsSerializer(allow_null=True)
    kind = Choice(ReadingKind)
    is_complete = serializers.BooleanField(help_text="False if only some of the days supplied are known.")


class ConsumptionSerializer(serializers.Serializer):
    unit = Text()
    months = MonthUseSerializer(many=True, help_text="Oldest first.")
    total = Number(source="summary.total", allow_null=True)
    change = Number(source="summary.change", allow_null=True, help_text="On a year before, as a fraction.")
    years = serializers.ListField(child=serializers.IntegerField(), help_text="All that have consumption.")
    curve_months = serializers.ListField(child=Month(), help_text="Those that have days and hours.")


class DayUseSerializer(serializers.Serializer):
    date = serializers.DateField(source="day")
    total = Number()
    bands = BandsSerializer()
    is_estimated = serializers.BooleanField()


class HourUseSerializer(serializers.Serializer):
    start_at = serializers.DateTimeField()
    band = Choice(METERED_BANDS)
    kwh = Number()


class AverageHourSerializer(serializers.Serializer):
    hour = serializers.IntegerField()
    kwh = Number()


class DailyConsumptionSerializer(serializers.Serializer):
    days = DayUseSerializer(many=True)
    average_day = AverageHourSerializer(many=True)


class YearQuery(serializers.Serializer):
    year = serializers.IntegerField(required=False, help_text="The last twelve months, if left out.")


class MonthQuery(serializers.Serializer):
    month = Month()


class DayQuery(serializers.Serializer):
    date = Day()


class AlternativeSerializer(serializers.Serializer):
    offer = OfferNameSerializer(source="version")
    is_same_supplier = serializers.BooleanField(help_text="A change of offer, or else a new sign-up.")
    months_compared = serializers.IntegerField()
    cost = Amount(help_text="At its first-year prices.")
    later_cost = Amount(allow_null=True, help_text="At its second-year prices.")
    cost_of_staying = Amount(help_text="Over the same months.")
    saving = Amount(help_text="On staying, over the same months.")
    gaps = Texts(help_text="Why some months are left out.")
    rests_on_example = serializers.BooleanField()


class UnavailableOfferSerializer(serializers.Serializer):
    offer = OfferNameSerializer(source="version")
    reason = Text()


class OfferComparisonSerializer(serializers.Serializer):
    offer = OfferNameSerializer(source="version")
    first_date = serializers.DateField(source="period.start")
    last_date = serializers.DateField(source="period.last_day")
    months = serializers.IntegerField()
    quantity = Number()
    estimated_quantity = Number()
    past_cost = Amount(allow_null=True)
    cost_of_staying = Amount(allow_null=True, help_text="On the terms of the twelve months ahead.")
    gaps = Texts(help_text="Why the cost of staying is unknown, if it is.")
    rests_on_example = serializers.BooleanField()
    best = OfferNameSerializer(source="best.version", allow_null=True, help_text="Null if none saves money.")
    is_conclusive = serializers.BooleanField()
    alternatives = AlternativeSerializer(many=True)
    unavailable = UnavailableOfferSerializer(many=True)


class BestOfferSerializer(serializers.Serializer):
    comparison = OfferComparisonSerializer(
        allow_null=True, help_text="Null until a month is billed, and once the supply is over."
    )


class ChargeChangeSerializer(serializers.Serializer):
    name = Text()
    before = Amount(help_text="A year, before VAT.")
    after = Amount()


class PriceChangeSerializer(serializers.Serializer):
    date = serializers.DateField(source="day")
    new_offer = OfferNameSerializer(source="new_version", allow_null=True)
    yearly_effect = Amount(allow_null=True, help_text="With VAT. Null if there is a `problem`.")
    charges = ChargeChangeSerializer(many=True)
    rests_on_example = serializers.BooleanField()
    problem = Text()


class PricesAheadSerializer(serializers.Serializer):
    yearly_consumption = Number(allow_null=True)
    changes = PriceChangeSerializer(many=True)
    assumptions = Texts()


class RataSerializer(serializers.Serializer):
    first_month = Month()
    reason = Choice(Instalment.Reason)
    consumo_storico = Number()
    before_vat = Amount(source="amount")
    amount = Amount(source="amount_with_vat")
    rests_on_example = serializers.BooleanField()


class CuscinettoMovementSerializer(serializers.Serializer):
    bill_id = serializers.UUIDField(source="bill.public_id")
    issue_date = serializers.DateField(source="bill.issue_date")
    statement = RataFissaStatementSerializer()


class CuscinettoSerializer(serializers.Serializer):
    balance = Amount(help_text="Before VAT. Above zero, more was used than paid for.")
    balance_quantity = Number()
    instalment = RataSerializer()
    next_instalment = RataSerializer(source="coming", allow_null=True)
    movements = CuscinettoMovementSerializer(many=True)


class RataFissaSerializer(serializers.Serializer):
    cuscinetto = CuscinettoSerializer(allow_null=True, help_text="Null until a Rata Fissa is billed.")


@routes.get("contracts/<uuid:contract_id>/consumption/", query=YearQuery, returns=ConsumptionSerializer)
def get_consumption(request: ApiRequest, contract_id: UUID, query: dict[str, int]) -> dict[str, Any]:
    """Show consumption by month and band."""
    contract = _supplied(request, contract_id)
    months = use.monthly_use([contract], Period(date.min, date.max))[contract.pk]
    shown = [each for each in months if each.month.year == query["year"]] if query else months[-12:]
    return {
        "unit": contract.supply.commodity.unit,
        "months": shown,
        "summary": use.summarise(shown, history=months, contract=contract) if shown else None,
        "years": sorted({each.month.year for each in months}),
        "curve_months": use.months_with_curve(contract),
    }


@routes.get(
    "contracts/<uuid:contract_id>/consumption/days/", query=MonthQuery, returns=DailyConsumptionSerializer
)
def get_daily_consumption(request: ApiRequest, contract_id: UUID, query: dict[str, date]) -> dict[str, Any]:
    """Show a month's load curve by day, and its average day."""
    contract, month = _supplied(request, contract_id), month_of(query["month"])
    return {
        "days": use.daily_use(contract, month),
        "average_day": [{"hour": hour, "kwh": kwh} for hour, kwh in use.average_day(contract, month)],
    }


@routes.get(
    "contracts/<uuid:contract_id>/consumption/hours/", query=DayQuery, returns=page_of(HourUseSerializer)
)
def list_hourly_consumption(request: ApiRequest, contract_id: UUID, query: dict[str, date]) -> Page:
    """List a day's load curve by hour."""
    return Page(hourly_curve(_supplied(request, contract_id), Period.through(query["date"], query["date"])))


@routes.get("contracts/<uuid:contract_id>/best-offer/", returns=BestOfferSerializer, topic="Prices")
def get_best_offer(request: ApiRequest, contract_id: UUID) -> dict[str, Any]:
    """Reprice the last twelve billed months on each offer that the customer may take."""
    return {"comparison": compare_offers(_supplied(request, contract_id), timezone.now())}


@routes.get("contracts/<uuid:contract_id>/price-changes/", returns=PricesAheadSerializer, topic="Prices")
def get_price_changes(request: ApiRequest, contract_id: UUID) -> PricesAhead:
    """Show the price changes of the next two years, with their effect in euros."""
    return prices_ahead(_supplied(request, contract_id), timezone.now())


@routes.get("contracts/<uuid:contract_id>/rata-fissa/", returns=RataFissaSerializer, topic="Prices")
def get_rata_fissa(request: ApiRequest, contract_id: UUID) -> dict[str, Any]:
    """Show the Rata Fissa and its cuscinetto."""
    return {"cuscinetto": cuscinetto_for(_supplied(request, contract_id), timezone.localdate())}


def _supplied(request: ApiRequest, contract_id: UUID) -> Contract:
    return get_object_or_404(contracts_of(request.user), public_id=contract_id, status__in=Contract.SUPPLIED)
