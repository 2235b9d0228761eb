"""Finding bills, and taking a year of them away."""

from collections.abc import Iterable
from datetime import date
from io import BytesIO
from uuid import UUID
from zipfile import ZipFile

from django.db import models
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from accounts.models import User
from billing.documents.bill_pdf import bill_pdf
from billing.models import Bill, BillLine
from billing.payments.queries import standings
from billing.queries import bills_of
from foundation.prepared import prepared
from foundation.spreadsheets import write_xlsx
from offers.line_names import group_name
from pricing.lines import Group
from pricing.money import NO_EUROS
from pricing.supply import Commodity
from subscriptions.models import Contract

_BEFORE_VAT = [group for group in Group if group is not Group.CANONE]


class Settlement(models.TextChoices):
    OPEN = "open", pgettext_lazy("bill filter", "Still to pay")
    SETTLED = "settled", pgettext_lazy("bill filter", "Settled")


def find_bills(
    user: User, *, contract_id: UUID | None = None, year: int | None = None, settlement: str = ""
) -> QuerySet[Bill]:
    """Newest first. The year is that of the issue date."""
    bills = bills_of(user)
    if contract_id:
        bills = bills.filter(contract__public_id=contract_id)
    if year:
        bills = bills.filter(year=year)
    if settlement == Settlement.OPEN:
        return bills.filter(open__owed__gt=0)
    return bills.exclude(open__owed__gt=0) if settlement else bills


@prepared
def years_billed(user_id: int) -> QuerySet[Bill, int]:
    return bills_of(user_id).order_by("-year").values_list("year", flat=True).distinct()


@prepared
def supplies_billed(user_id: int) -> QuerySet[Contract]:
    """With only what names them in a filter."""
    own = Contract.objects.filter(customer__user=user_id, status__in=Contract.SUPPLIED).order_by("pk")
    return own.select_related("point").only("public_id", "point__commodity", "point__street", "point__code")


def zip_of(bills: Iterable[Bill]) -> bytes:
    file = BytesIO()
    with ZipFile(file, "w") as archive:
        for bill in bills:
            archive.writestr(f"{bill.number}.pdf", bill_pdf(bill))
    return file.getvalue()


def spreadsheet_of(bills: QuerySet[Bill], today: date) -> bytes:
    """A row for each bill, oldest first."""
    found = list(bills.select_related("contract__point", "version__offer").order_by("issue_date", "pk"))
    standing = standings(found, today)
    sums = BillLine.objects.filter(bill__in=found).values_list("bill", "group").annotate(models.Sum("amount"))
    by_group = {(bill_id, group): amount for bill_id, group, amount in sums}
    header = [
        *(_("number"), _("kind"), _("issue date"), _("due date"), "POD/PDR", _("offer")),
        *(_("first day"), _("last day"), _("consumption"), _("of which estimated"), _("unit")),
        *map(group_name, _BEFORE_VAT),
        *(_("VAT"), _("total"), "canone RAI", _("earlier credit used"), _("amount due")),
        *(_("still owed"), _("status"), _("rests on example values")),
    ]
    rows = (
        [
            *(bill.number, bill.get_kind_display(), bill.issue_date, bill.due_date),
            *(bill.contract.point.code, bill.version.name, bill.start_date, bill.period.last_day),
            *(bill.quantity, bill.estimated_quantity, Commodity(bill.contract.point.commodity).unit),
            *(by_group.get((bill.pk, group), NO_EUROS) for group in _BEFORE_VAT),
            *(bill.vat, bill.total, bill.canone, bill.credit_used, bill.amount_due),
            *(standing[bill.pk].owed, standing[bill.pk].status.label, bill.rests_on_example),
        ]
        for bill in found
    )
    return write_xlsx([name[:1].upper() + name[1:] for name in header], rows, title=_("Bills"))
