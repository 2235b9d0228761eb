from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import SearchAsTyped
from foundation.admin import ReadOnly
from subscriptions.models import TimelineEvent


class PartOfParent(ReadOnly):
    """An inline that whoever may see its parent may see."""

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True


class EventColumns:
    @admin.display(description=_("what happened"))
    def text(self, event: TimelineEvent) -> str:
        return f"{event.sentence} {event.note}"

    @admin.display(description=_("e-mail"))
    def mail(self, event: TimelineEvent) -> str:
        return event.message.get_status_display() if event.message else ""

    @admin.display(description=_("document"))
    def pdf(self, event: TimelineEvent) -> str:
        if not event.document:
            return ""
        return format_html('<a href="{}">PDF</a>', reverse("admin:subscriptions_document", args=[event.pk]))


class TimelineInline(EventColumns, PartOfParent, admin.TabularInline):
    model = TimelineEvent
    fields = readonly_fields = ("recorded_at", "kind", "text", "mail", "pdf")

    def get_queryset(self, request: HttpRequest) -> QuerySet[TimelineEvent]:
        return super().get_queryset(request).select_related("message")


@admin.register(TimelineEvent)
class TimelineEventAdmin(EventColumns, ReadOnly, SearchAsTyped):
    list_display = ("recorded_at", "contract", "kind", "text", "mail", "pdf")
    fields = (*list_display, "is_late")
    list_filter = ["is_late", "message__status", "kind"]
    list_select_related = ["contract__point", "contract__customer", "message"]
    ordering = ["-pk"]
    search_fields = ["contract__customer", "contract__point__code__exact"]

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.download)
        return [path("<int:pk>/document/", view, name="subscriptions_document"), *super().get_urls()]

    def download(self, request: HttpRequest, pk: int) -> FileResponse:
        event = get_object_or_404(TimelineEvent.objects.exclude(document=""), pk=pk)
        shown_in = [type(owner) for owner in (event, event.application, event.contract) if owner]
        if not any(self.admin_site.get_model_admin(model).has_view_permission(request) for model in shown_in):
            raise PermissionDenied
        return FileResponse(event.document.open())
