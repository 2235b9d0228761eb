from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _


class StatusQueue(admin.SimpleListFilter):
    """Opens a list on the status that needs someone, rather than on all its rows."""

    title = _("status")
    parameter_name = "status"
    opens_on: str

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [*model_admin.model.Status.choices, ("all", _("All"))]

    def value(self) -> str:
        return super().value() or self.opens_on

    def choices(self, changelist: Any) -> Any:
        _unfiltered, *choices = super().choices(changelist)
        return choices

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset if self.value() == "all" else queryset.filter(status=self.value())
