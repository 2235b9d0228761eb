"""Paying a bill in parts. A plan that the rules give a right to is granted at once; staff decide the rest."""

from datetime import date, timedelta
from decimal import Decimal
from statistics import mean

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import User
from billing.ledger import lock_contracts
from billing.models import Bill
from billing.payments.debts import Debt, debt_on
from billing.payments.models import FormalNotice, InstalmentPlan
from billing.payments.notify import notify
from billing.timetable import months_per_bill
from foundation.errors import Refusal
from foundation.formatting import euro
from pricing.periods import add_months
from pricing.supply import Commodity

ONLY_ABOVE = Decimal(50)
FEWEST_INSTALMENTS = 2
_RIGHT_LASTS = timedelta(days=10)  # after the due date


class UnableToPlan(Refusal):
    pass


def plan_problem(debt: Debt | None) -> str | None:
    if debt and debt.plan:
        return _("Instalments have already been asked for on this bill.")
    if debt is None or debt.owed <= ONLY_ABOVE:
        return _("Instalments are for amounts above %(least)s.") % {"least": euro(ONLY_ABOVE)}
    return None


@transaction.atomic
def request_plan(*, bill: Bill, count: int, today: date) -> InstalmentPlan:
    """Reminders and new debits for the bill wait from now on."""
    lock_contracts([bill.contract_id])
    debt = debt_on(bill)
    if problem := plan_problem(debt):
        raise UnableToPlan(problem)
    if not FEWEST_INSTALMENTS <= count <= settings.PLAN_MOST_INSTALMENTS:
        raise UnableToPlan(
            _("Choose from 2 to %(most)s instalments.") % {"most": settings.PLAN_MOST_INSTALMENTS}
        )
    assert debt is not None
    plan = InstalmentPlan.objects.create(
        bill=bill,
        requested_date=today,
        count=count,
        months_apart=_months_per_bill(bill),
        amount=debt.owed,
        first_due_date=_first_due_date(bill, today),
    )
    if count <= instalments_by_right(bill, today):
        decide_plan(plan=plan, grant=True, by=None, today=today)
    return plan


@transaction.atomic
def decide_plan(*, plan: InstalmentPlan, grant: bool, by: User | None, today: date) -> None:
    bill = plan.bill
    lock_contracts([bill.contract_id])
    plan.refresh_from_db()
    if plan.status != InstalmentPlan.Status.REQUESTED:
        raise UnableToPlan(_("This request has already been answered."))
    debt = debt_on(bill)
    if grant:
        if debt is None:
            raise UnableToPlan(_("There is nothing left to pay on this bill."))
        plan.amount, plan.first_due_date = debt.owed, _first_due_date(bill, today)
        FormalNotice.objects.filter(bill=bill, sent_date=None).delete()
    plan.status = InstalmentPlan.Status.GRANTED if grant else InstalmentPlan.Status.REFUSED
    plan.decided_date, plan.decided_by = today, by
    plan.save()
    if debt := debt_on(bill):
        event = "plan_granted" if grant else "plan_refused"
        notify(
            bill.customer, event, plan.pk, plan=plan, bill=bill, debt=debt, collection=debt.collection(today)
        )


def instalments_by_right(bill: Bill, today: date) -> int:
    """The most that cannot be refused: for an anomalous amount, or a bill that covers skipped ones."""
    if today > bill.due_date + _RIGHT_LASTS:
        return 0
    past_year = Bill.objects.filter(
        contract=bill.contract_id,
        kind=Bill.Kind.PERIODIC,
        credit_note=None,
        pk__lt=bill.pk,
        issue_date__gte=add_months(bill.issue_date, -12),
    )
    totals = list(past_year.values_list("total", flat=True))
    cycles = len(list(bill.period.by_month())) // _months_per_bill(bill)
    most = cycles if cycles > 1 and bill.kind != Bill.Kind.RICALCOLO else 0
    commodity = bill.contract.point.commodity
    if totals:
        usual = max(totals) if commodity == Commodity.GAS else mean(totals)
        if bill.total * 100 > usual * settings.PLAN_ANOMALOUS_PERCENT[commodity]:
            most = max(most, len(totals), FEWEST_INSTALMENTS)
    return most


def _months_per_bill(bill: Bill) -> int:
    return months_per_bill(bill.version, bill.contract.supply, bill.contract.yearly_consumption)


def _first_due_date(bill: Bill, today: date) -> date:
    """The mail with the plan is the notice of its debits."""
    return max(bill.due_date, today + timedelta(days=settings.SDD_NOTICE_DAYS))
