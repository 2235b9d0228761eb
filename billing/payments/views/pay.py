from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.pages import CustomerRequest, posted, private_form
from billing.models import Bill
from billing.payments.arrears.instalment_plans import (
    UnableToPlan,
    instalments_by_right,
    plan_problem,
    request_plan,
)
from billing.payments.cards.pay_by_card import UnableToPayByCard, accepts_cards, pay_by_card
from billing.payments.debts import debt_on
from billing.payments.forms import CardPaymentForm, PlanForm
from billing.payments.models import FormalNotice
from billing.payments.queries import standings, uses_test_gateway


@private_form
def pay(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    bill, today = _own_bill(request, public_id), timezone.localdate()
    debt, standing = debt_on(bill), standings([bill], today)[bill.pk]
    form = CardPaymentForm(
        posted(request),
        has_sent_debit=bool(debt and debt.sent_debit),
        initial={"amount": standing.payable},
    )
    if form.is_valid():
        try:
            return redirect(pay_by_card(bill=bill, now=timezone.now(), **form.cleaned_data).page_url)
        except UnableToPayByCard as refusal:
            form.add_error(None, str(refusal))
    context = {
        "bill": bill,
        "debt": debt,
        "standing": standing,
        "form": form if accepts_cards(bill, today) else None,
        "is_test": uses_test_gateway(),
        "instalments": debt.plan.unpaid(debt.owed) if debt and debt.plan and debt.is_in_plan else [],
        "may_ask_for_plan": plan_problem(debt) is None,
        "notice": FormalNotice.objects.defer("pdf").filter(bill=bill).exclude(sent_date=None).first(),
    }
    return render(request, "payments/pay.html", context)


@private_form
def plan(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    bill, today = _own_bill(request, public_id), timezone.localdate()
    debt = debt_on(bill)
    if (problem := plan_problem(debt)) or debt is None:
        messages.info(request, str(problem))
        return redirect("payments:pay", public_id)
    form = PlanForm(posted(request), owed=debt.owed)
    if form.is_valid():
        try:
            request_plan(bill=bill, count=form.cleaned_data["count"], today=today)
        except UnableToPlan as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("We have your request."))
            return redirect("payments:pay", public_id)
    context = {"bill": bill, "debt": debt, "form": form, "by_right": instalments_by_right(bill, today)}
    return render(request, "payments/plan.html", context)


def _own_bill(request: CustomerRequest, public_id: UUID) -> Bill:
    bills = Bill.objects.filter(customer__user=request.user).select_related("supplier", "contract__point")
    return get_object_or_404(bills, public_id=public_id)
