from typing import Any
from uuid import UUID

from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from billing.api.bills import own_bill
from billing.insights.explain import Explanation, explain_bill
from billing.insights.why_changed import bill_a_year_before, previous_bill, why_changed
from foundation.api.fields import Amount, Choice, Month, Number, Text
from pricing.lines import Group, Origin, Quota, Unit
from pricing.rates import Status

routes = Routes("Bills")


class FormulaInputSerializer(serializers.Serializer):
    name = Text()
    value = Number()
    unit = Text(help_text="Empty for a plain factor.")
    origin = Choice(Origin)
    origin_label = Text(source="origin_name")
    status = Choice(Status)
    published_by = Text(source="source")


class LineSerializer(serializers.Serializer):
    code = Text(source="line.code")
    name = Text()
    quota = Choice(Quota, source="line.quota")
    band = Text(source="line.band")
    first_date = serializers.DateField(source="line.period.start")
    last_date = serializers.DateField(source="line.period.last_day")
    quantity = Number(source="line.quantity")
    quantity_origin = Text()
    unit = Choice(Unit, source="line.unit")
    unit_price = Number(source="line.unit_price")
    amount = Amount(source="line.amount")
    vat_rate = Number(source="line.vat_rate", allow_null=True, help_text="A fraction. Null outside VAT.")
    is_reversal = serializers.BooleanField(help_text="Takes back what an earlier bill charged.")
    formula = Text(help_text="Of the unit price, in words.")
    worked_formula = Text(source="worked", help_text="The same with that month's numbers.")
    inputs = FormulaInputSerializer(many=True)
    rests_on_example = serializers.BooleanField(source="line.formula.rests_on_example")


class LineBlockSerializer(serializers.Serializer):
    month = Month(allow_null=True)
    ricalcolo_reason = Text(help_text="Empty where the month is billed for the first time.")
    lines = LineSerializer(many=True)


class LineGroupSerializer(serializers.Serializer):
    code = Choice(Group)
    name = Text()
    meaning = Text()
    amount = Amount()
    blocks = LineBlockSerializer(many=True)


class VatSerializer(serializers.Serializer):
    rate = Number()
    base = Amount()
    amount = Amount()


class RataFissaStatementSerializer(serializers.Serializer):
    """Before VAT. Above zero, more was used than paid for."""

    instalments = Amount()
    real_cost = Amount()
    planned_quantity = Number()
    real_quantity = Number()
    settled = Amount()
    balance = Amount(help_text="The cuscinetto after this bill.")
    balance_quantity = Number()


class ExplanationSerializer(serializers.Serializer):
    groups = LineGroupSerializer(many=True)
    vat = VatSerializer(many=True)
    rata_fissa = RataFissaStatementSerializer(allow_null=True)


class DifferencePartSerializer(serializers.Serializer):
    code = Text()
    name = Text()
    amount = Amount(help_text="With VAT.")
    note = Text()


class DifferenceSerializer(serializers.Serializer):
    earlier_bill_id = serializers.UUIDField(source="earlier.public_id")
    earlier_amount_due = Amount(source="earlier.amount_due")
    earlier_rests_on_example = serializers.BooleanField(source="earlier.rests_on_example")
    difference = Amount()
    main_reason = Text(source="main_part.name", allow_null=True, help_text="Null if nothing changed.")
    parts = DifferencePartSerializer(many=True, help_text="They add up to the difference exactly.")


class BillDifferencesSerializer(serializers.Serializer):
    from_previous = DifferenceSerializer(allow_null=True)
    from_last_year = DifferenceSerializer(allow_null=True)


@routes.get("bills/<uuid:bill_id>/explanation/", returns=ExplanationSerializer)
def get_bill_explanation(request: ApiRequest, bill_id: UUID) -> Explanation:
    """Show every line of a bill, with its formula and where each number came from."""
    return explain_bill(own_bill(request, bill_id))


@routes.get("bills/<uuid:bill_id>/differences/", returns=BillDifferencesSerializer)
def get_bill_differences(request: ApiRequest, bill_id: UUID) -> dict[str, Any]:
    """Say why a bill differs from the one before, and from that of a year ago."""
    bill = own_bill(request, bill_id)
    others = {"from_previous": previous_bill(bill), "from_last_year": bill_a_year_before(bill)}
    return {name: earlier and why_changed(bill=bill, earlier=earlier) for name, earlier in others.items()}
