from contextlib import suppress
from typing import Any
from urllib.parse import urljoin
from uuid import UUID

from django.conf import settings
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from billing.api.bills import BillSummarySerializer, CollectionSerializer, PaymentStateSerializer, own_bill
from billing.models import LedgerEntry
from billing.payments import queries
from billing.payments.arrears import instalment_plans as plans
from billing.payments.cards.follow_payment import follow_payment
from billing.payments.cards.gateway import GatewayUnavailable
from billing.payments.cards.pay_by_card import accepts_cards, pay_by_card
from billing.payments.debts import debt_on
from billing.payments.models import CardPayment, FormalNotice, InstalmentPlan
from foundation.api.fields import Amount, Choice, Text
from foundation.api.pagination import Page, PageQuery, page_of, paginate
from foundation.errors import Refusal
from subscriptions.api.contracts import own_contract

routes = Routes("Payments")


class BalanceSummarySerializer(serializers.Serializer):
    owed = Amount()
    overdue = Amount()
    credit = Amount()
    next_collection = CollectionSerializer(
        source="next_collection.collection",
        allow_null=True,
        help_text="Of one bill. Others may be taken that day.",
    )
    next_collected = Amount(help_text="All that is taken on the day of the next debit or card charge.")


class BalanceSerializer(BalanceSummarySerializer):
    open_bills = BillSummarySerializer(many=True, help_text="By due date.")


class StatementEntrySerializer(serializers.Serializer):
    date = serializers.DateField(source="row.entry_date")
    kind = Choice(LedgerEntry.Kind)
    description = Text(source="row.description")
    bill_id = serializers.UUIDField(source="row.bill.public_id", allow_null=True)
    bill_number = Text(source="row.bill.number", allow_null=True)
    amount = Amount(source="row.amount", help_text="Above zero, the customer owes more.")
    balance = Amount(source="row.balance", help_text="After this entry.")


class PlanInstalmentSerializer(serializers.Serializer):
    due_date = serializers.DateField()
    amount = Amount()


class TransferSerializer(serializers.Serializer):
    beneficiary = Text(source="supplier.name")
    iban = Text(source="supplier.iban")
    reference = Text(source="number")
    is_example = serializers.BooleanField(source="supplier.has_example_details")


class PlanOptionsSerializer(serializers.Serializer):
    problem = Text(allow_null=True, help_text="Why instalments cannot be asked for.")
    fewest = serializers.IntegerField()
    most = serializers.IntegerField()
    by_right = serializers.IntegerField(help_text="Up to this many are granted at once.")


class PaymentOptionsSerializer(serializers.Serializer):
    payment = PaymentStateSerializer()
    accepts_cards = serializers.BooleanField()
    is_test_gateway = serializers.BooleanField()
    debit_is_with_bank = serializers.BooleanField(help_text="If so, a card payment needs `despite_debit`.")
    transfer = TransferSerializer()
    plan = PlanOptionsSerializer()
    instalments_left = PlanInstalmentSerializer(many=True)
    formal_notice_date = serializers.DateField(
        allow_null=True, help_text="The last day to pay that it gives."
    )


class NewCardPaymentSerializer(serializers.Serializer):
    amount = Amount(required=False, help_text="What is due next, if left out.")
    despite_debit = serializers.BooleanField(
        default=False, help_text="Pay twice, and keep the rest as credit."
    )


class CardPaymentSerializer(serializers.Serializer):
    id = serializers.UUIDField(source="public_id")
    bill_id = serializers.UUIDField(source="bill.public_id")
    amount = Amount()
    status = Choice(CardPayment.Status)
    page_url = serializers.SerializerMethodField(help_text="The gateway's page, where the card is typed.")
    return_url = serializers.SerializerMethodField(help_text="Where that page ends up.")

    def get_page_url(self, payment: CardPayment) -> str:
        return payment.page_url and urljoin(settings.SITE_URL, payment.page_url)

    def get_return_url(self, payment: CardPayment) -> str:
        return settings.SITE_URL + reverse("payments:card_paid", args=[payment.public_id])


class NewPlanSerializer(serializers.Serializer):
    count = serializers.IntegerField(min_value=plans.FEWEST_INSTALMENTS)


class PlanSerializer(serializers.Serializer):
    status = Choice(InstalmentPlan.Status)
    amount = Amount()
    instalments = PlanInstalmentSerializer(many=True)


@routes.get("balance/", returns=BalanceSerializer)
def get_balance(request: ApiRequest) -> queries.Position:
    """Show what is owed over all contracts."""
    return queries.position_of(request.user, timezone.localdate())


@routes.get(
    "contracts/<uuid:contract_id>/statement/", query=PageQuery, returns=page_of(StatementEntrySerializer)
)
def list_statement(request: ApiRequest, contract_id: UUID, query: dict[str, Any]) -> Page:
    """List a contract's bills and payments with a running balance, newest first."""
    entries, following = paginate(request, queries.statement_of(own_contract(request, contract_id)), query)
    return Page([{"kind": each.kind, "row": queries.statement_row(each)} for each in entries], following)


@routes.get("bills/<uuid:bill_id>/payment-options/", returns=PaymentOptionsSerializer)
def get_payment_options(request: ApiRequest, bill_id: UUID) -> dict[str, Any]:
    """Show the ways to pay a bill."""
    bill, today = own_bill(request, bill_id), timezone.localdate()
    debt, notices = debt_on(bill), FormalNotice.objects.filter(bill=bill).exclude(sent_date=None)
    return {
        "payment": queries.standings([bill], today)[bill.pk],
        "accepts_cards": accepts_cards(bill, today),
        "is_test_gateway": queries.uses_test_gateway(),
        "debit_is_with_bank": bool(debt and debt.sent_debit),
        "transfer": bill,
        "plan": {
            "problem": plans.plan_problem(debt),
            "fewest": plans.FEWEST_INSTALMENTS,
            "most": settings.PLAN_MOST_INSTALMENTS,
            "by_right": plans.instalments_by_right(bill, today),
        },
        "instalments_left": debt.plan.unpaid(debt.owed) if debt and debt.plan and debt.is_in_plan else [],
        "formal_notice_date": notices.values_list("pay_by_date", flat=True).first(),
    }


@routes.create(
    "bills/<uuid:bill_id>/card-payments/",
    body=NewCardPaymentSerializer,
    returns=CardPaymentSerializer,
    refusals={Refusal: "card_payment_refused"},
)
def start_card_payment(request: ApiRequest, bill_id: UUID, body: dict[str, Any]) -> CardPayment:
    """Start paying a bill by card.

    Open `page_url`. When it reaches `return_url`, or the customer closes it, finish the payment.
    """
    return pay_by_card(bill=own_bill(request, bill_id), now=timezone.now(), **body)


@routes.get("card-payments/<uuid:payment_id>/", returns=CardPaymentSerializer)
def get_card_payment(request: ApiRequest, payment_id: UUID) -> CardPayment:
    """Show a card payment."""
    own = CardPayment.objects.filter(bill__customer__user=request.user, card=None)
    return get_object_or_404(own.select_related("bill"), public_id=payment_id)


@routes.post("card-payments/<uuid:payment_id>/finish/", returns=CardPaymentSerializer)
def finish_card_payment(request: ApiRequest, payment_id: UUID) -> CardPayment:
    """Close the gateway's page and ask for the outcome.

    Safe to repeat. If it is still `pending`, the gateway has not answered yet: do not pay again.
    """
    payment = get_card_payment(request, payment_id)
    with suppress(GatewayUnavailable):
        follow_payment(payment=payment, now=timezone.now(), close_page=True)
    return payment


@routes.create(
    "bills/<uuid:bill_id>/instalment-plan/",
    body=NewPlanSerializer,
    returns=PlanSerializer,
    refusals={Refusal: "instalment_plan_refused"},
)
def request_instalment_plan(request: ApiRequest, bill_id: UUID, body: dict[str, int]) -> InstalmentPlan:
    """Ask to pay a bill in instalments."""
    return plans.request_plan(
        bill=own_bill(request, bill_id), count=body["count"], today=timezone.localdate()
    )
