from datetime import date
from typing import cast

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from billing.payments.admin.base import DownloadAdmin, PaymentsAdmin
from billing.payments.arrears.formal_notice import issue_notice, record_receipt
from billing.payments.arrears.instalment_plans import decide_plan
from billing.payments.models import FormalNotice, InstalmentPlan, ReferenceRate
from foundation.admin_actions import form_action
from foundation.admin_dates import NearDatesAdmin
from foundation.near_dates import NearDateField


class IssueForm(forms.Form):
    channel = forms.ChoiceField(
        label=_("Send by"),
        choices=FormalNotice.Channel.choices,
        help_text=_("The letter's dates count from today, so download it and send it today."),
    )


class ReceiptForm(forms.Form):
    received_date = NearDateField(label=_("Received on"), initial=timezone.localdate)


@admin.register(FormalNotice)
class FormalNoticeAdmin(DownloadAdmin):
    list_display = ["bill", "download", "customer", "sent_date", "pay_by_date", "is_paid"]
    more_fields = ["proposed_date", "channel", "received_date", "amount", "reduction_date", "suspension_date"]
    list_filter = [("sent_date", admin.EmptyFieldListFilter)]
    list_select_related = ["bill__customer", "bill__open"]
    search_fields = ["bill__customer", "bill__number__startswith"]
    actions = ["issue", "receive"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[FormalNotice]:
        return FormalNotice.objects.defer("pdf")

    def actions_for(self, row: FormalNotice) -> list[str]:
        return ["receive" if row.sent_date else "issue"]

    def file_of(self, row: FormalNotice) -> tuple[str, bytes]:
        return f"mora-{row.bill.number}.pdf", bytes(row.pdf)

    @admin.display(description="PDF")
    def download(self, notice: FormalNotice) -> str:
        return self.link_to_file(notice) if notice.sent_date else ""

    @admin.display(description=_("customer"))
    def customer(self, notice: FormalNotice) -> str:
        return " · ".join(filter(None, [notice.bill.customer.name, notice.bill.customer.pec]))

    @admin.display(description=_("paid since"), boolean=True)
    def is_paid(self, notice: FormalNotice) -> bool:
        return not hasattr(notice.bill, "open")

    @form_action(_("Issue the notice"), IssueForm)
    def issue(self, request: HttpRequest, notice: FormalNotice, channel: str) -> None:
        issue_notice(notice=notice, channel=channel, now=timezone.now())

    @form_action(_("Record its receipt"), ReceiptForm)
    def receive(self, request: HttpRequest, notice: FormalNotice, received_date: date) -> None:
        record_receipt(notice=notice, received_date=received_date, today=timezone.localdate())


@admin.register(InstalmentPlan)
class InstalmentPlanAdmin(PaymentsAdmin):
    list_display = ["bill", "requested_date", "amount", "count", "status"]
    more_fields = ["months_apart", "first_due_date", "decided_date", "decided_by"]
    list_filter = ["status"]
    list_select_related = ["bill"]
    search_fields = ["bill__customer", "bill__number__startswith"]
    actions = ["grant", "refuse"]

    def actions_for(self, row: InstalmentPlan) -> list[str]:
        return ["grant", "refuse"] if row.status == InstalmentPlan.Status.REQUESTED else []

    @form_action(_("Grant the plan"))
    def grant(self, request: HttpRequest, plan: InstalmentPlan) -> None:
        decide_plan(plan=plan, grant=True, by=cast(User, request.user), today=timezone.localdate())

    @form_action(_("Refuse the plan"))
    def refuse(self, request: HttpRequest, plan: InstalmentPlan) -> None:
        decide_plan(plan=plan, grant=False, by=cast(User, request.user), today=timezone.localdate())


@admin.register(ReferenceRate)
class ReferenceRateAdmin(NearDatesAdmin):
    list_display = ["first_date", "last_date", "percent", "status", "source"]
