"""The home page's facts. It reads no rates and prices nothing, and its queries do not grow with the bills."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.models import User
from billing.insights.consumption import MonthUse, monthly_use
from billing.insights.price_changes import next_change_date
from billing.models import Bill
from billing.payments.queries import Position, Standing, card_of, position_of
from billing.queries import bills_of, for_listing
from foundation.formatting import euro, long_date, month_name, months
from foundation.prepared import attach, prepared
from offers.models import OfferVersion, PaymentMethod
from portal.models import Enquiry
from pricing.periods import Period, add_months
from subscriptions.models import Application, Contract, ContractTerms
from subscriptions.queries import version_on, waiting_applications_of

_LATEST_BILLS = 4
_PRICE_CHANGE_WITHIN = timedelta(days=90)
_ANSWER_IS_NEWS_FOR = timedelta(days=14)


@dataclass(frozen=True)
class SupplyAtAGlance:
    contract: Contract
    version: OfferVersion
    months: list[MonthUse]  # up to twelve, oldest first
    price_change_date: date | None

    @property
    def last_month(self) -> MonthUse | None:
        return self.months[-1] if self.months else None

    @property
    def unit(self) -> str:
        return self.contract.supply.commodity.unit

    @property
    def trend(self) -> list[tuple[Decimal, bool]]:
        return [(each.total, each.is_estimated) for each in self.months]


class Task(NamedTuple):
    """Something that needs the customer, with the page where it is done."""

    code: str  # pay, mandate, card, reading, price_change or answer
    is_urgent: bool
    title: str
    note: str
    url: str


@dataclass(frozen=True, kw_only=True)
class Overview:
    name: str
    position: Position
    supplies: list[SupplyAtAGlance]  # running, or about to
    applications: list[Application]
    latest_bills: list[Bill]
    tasks: list[Task]

    @property
    def next_to_pay(self) -> Standing | None:
        return next((each for each in self.position.open_bills if each.needs_action), None)

    @property
    def owes_on_examples(self) -> bool:
        return any(each.bill.rests_on_example for each in self.position.open_bills)


def overview_of(user: User, today: date) -> Overview:
    contracts = _contracts(user.pk)
    attach(contracts, "terms", _terms(user.pk))
    applications = list(waiting_applications_of(user)) if _any_waiting(user.pk) else []
    live = sorted(
        (each for each in contracts if each.status in Contract.LIVE),
        key=lambda each: (each.status, each.point.commodity, each.pk),
    )
    used = monthly_use(live, Period(add_months(today, -14), today))
    supplies = [
        SupplyAtAGlance(
            each,
            version_on(each, today),
            [month for month in used[each.pk] if month.is_complete][-12:],
            next_change_date(each, today),
        )
        for each in live
    ]
    position = position_of(user, today)
    tasks = [
        *_bills_to_pay(position),
        *(task for supply in supplies for task in _for_supply(supply, today)),
        *_answers(user, today),
    ]
    holders = [each.customer for each in contracts] or [each.customer for each in applications]
    return Overview(
        name=(holders[-1].first_name or holders[-1].name) if holders else "",
        position=position,
        supplies=supplies,
        applications=applications,
        latest_bills=_latest_bills(user.pk),
        tasks=sorted(tasks, key=lambda task: not task.is_urgent),
    )


@prepared
def _contracts(user_id: int) -> QuerySet[Contract]:
    own = Contract.objects.filter(customer__user=user_id).order_by("-start_date", "-pk")
    return own.select_related("customer", "point", "mandate")


@prepared
def _terms(user_id: int) -> QuerySet[ContractTerms]:
    own = ContractTerms.objects.filter(contract__customer__user=user_id)
    return own.select_related("version__offer__supplier")


@prepared
def _any_waiting(user_id: int) -> QuerySet[Application, int]:
    waiting = Application.objects.filter(customer__user=user_id, status=Application.Status.WAITING)
    return waiting.values_list("pk", flat=True)


@prepared
def _latest_bills(user_id: int) -> QuerySet[Bill]:
    return for_listing(bills_of(user_id))[:_LATEST_BILLS]


@prepared
def _answered_since(user_id: int, day: date) -> QuerySet[Enquiry]:
    recent = Enquiry.objects.filter(customer__user=user_id, answered_at__date__gte=day)
    return recent.only("public_id", "subject").order_by("-received_at", "-pk")


def _bills_to_pay(position: Position) -> Iterator[Task]:
    """One task for the first, and one for all the rest."""
    waiting = [each for each in position.open_bills if each.needs_action]
    for standing in waiting[:1]:
        bill = standing.bill
        values = {
            "amount": euro(standing.payable),
            "months": months(bill.start_date, bill.end_date),
            "date": long_date(standing.due_date or bill.due_date),
        }
        due = _("It was due on %(date)s.") if standing.is_overdue else _("It is due on %(date)s.")
        yield Task(
            "pay",
            standing.is_overdue or bool(standing.failure),
            _("Pay %(amount)s for %(months)s") % values,
            f"{standing.failure} {due % values}".strip(),
            reverse("payments:pay", args=[bill.public_id]),
        )
    if rest := waiting[1:]:
        yield Task(
            "pay",
            any(each.is_overdue for each in rest),
            ngettext("%(count)s more bill to pay", "%(count)s more bills to pay", len(rest))
            % {"count": len(rest)},
            euro(sum(each.payable for each in rest)),
            f"{reverse('billing:bills')}?settlement=open",
        )


def _for_supply(supply: SupplyAtAGlance, today: date) -> Iterator[Task]:
    contract, last_month = supply.contract, supply.last_month
    which, args = f"{supply.version.name}, {contract.point.street}.", [contract.public_id]
    has_mandate = contract.mandate is not None and contract.mandate.is_active
    if contract.payment_method == PaymentMethod.DIRECT_DEBIT and not has_mandate:
        url = reverse("payments:method", args=args)
        yield Task("mandate", True, _("Your direct debit has stopped"), which, url)
    if contract.payment_method == PaymentMethod.CARD and not card_of(contract.customer_id):
        url = reverse("payments:method", args=args)
        yield Task("card", False, _("Save a card to pay your bills"), which, url)
    if last_month and last_month.is_estimated:
        note = _("We had to estimate %(month)s.") % {"month": month_name(last_month.month)}
        url = reverse("metering:self_reading", args=args)
        yield Task("reading", False, _("Send a reading"), f"{which} {note}", url)
    if supply.price_change_date and supply.price_change_date <= today + _PRICE_CHANGE_WITHIN:
        title = _("Your prices change on %(date)s") % {"date": long_date(supply.price_change_date)}
        yield Task("price_change", False, title, which, reverse("billing:prices_ahead", args=args))


def _answers(user: User, today: date) -> Iterator[Task]:
    for enquiry in _answered_since(user.pk, today - _ANSWER_IS_NEWS_FOR):
        yield Task("answer", False, _("We have answered you"), enquiry.subject, enquiry.get_absolute_url())
