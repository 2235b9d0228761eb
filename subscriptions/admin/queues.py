"""Notices and technical requests, across all contracts."""

from datetime import date
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from foundation.admin_actions import form_action
from subscriptions.admin import forms
from subscriptions.admin.actions import ActionsAdmin
from subscriptions.give_notice import call_off_notice, record_posting
from subscriptions.models import TechnicalRequest, TermsChange
from subscriptions.request_work import complete_work, decline_work


@admin.register(TermsChange)
class TermsChangeAdmin(ActionsAdmin):
    list_display = ("contract", "kind", "version", "status", "deadline_date", "effective_date")
    fields = readonly_fields = (*list_display, "refusal", "decided_at", "message", "posted_date")
    list_filter = ["status", "kind", "message__status"]
    list_select_related = ["contract__point", "contract__customer", "version__offer"]
    ordering = ["-pk"]
    search_fields = ["contract__customer", "contract__point__code__exact"]
    actions = ["posted", "call_off"]

    def actions_for(self, row: TermsChange) -> list[str]:
        if row.status == TermsChange.Status.NOTIFIED:
            return ["posted", "call_off"]
        stands = row.status in (TermsChange.Status.PLANNED, TermsChange.Status.BINDING)
        return ["call_off"] if stands and row.kind != TermsChange.Kind.OFFER else []

    @form_action(_("Record that the notice was posted"), forms.PostingForm)
    def posted(self, request: HttpRequest, row: TermsChange, posted_date: date) -> None:
        record_posting(change=row, posted_date=posted_date, today=timezone.localdate())

    @form_action(_("Call off the new terms"))
    def call_off(self, request: HttpRequest, row: TermsChange) -> None:
        call_off_notice(change=row, now=timezone.now())


@admin.register(TechnicalRequest)
class TechnicalRequestAdmin(ActionsAdmin):
    list_display = ("kind", "contract", "power_kw", "requested_at", "status")
    fields = readonly_fields = (*list_display, "details")
    list_filter = ["status", "kind"]
    list_select_related = ["contract__point", "contract__customer"]
    ordering = ["-status", "requested_at"]  # open ones first
    search_fields = ["contract__customer", "contract__point__code__exact"]
    actions = ["complete", "decline"]

    def actions_for(self, row: TechnicalRequest) -> list[str]:
        return ["complete", "decline"] if row.status == TechnicalRequest.Status.OPEN else []

    @form_action(_("Mark as done"), forms.WorkDoneForm)
    def complete(self, request: HttpRequest, row: TechnicalRequest, **answers: Any) -> None:
        complete_work(request=row, now=timezone.now(), **answers)

    @form_action(_("Decline"), forms.ReasonForm)
    def decline(self, request: HttpRequest, row: TechnicalRequest, reason: str) -> None:
        decline_work(request=row, reason=reason, now=timezone.now())
