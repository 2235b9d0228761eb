import json
from functools import cached_property
from math import ceil
from typing import Any, ClassVar

from django.contrib import admin
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.contrib.admin.views.main import PAGE_VAR, ChangeList
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

COUNTED_AHEAD = 1000


class ReadOnly:
    """Mixed into a model admin or inline whose rows only use cases may write."""

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class SuperusersOnly:
    """For what grants rights or takes a login over, whatever permissions someone has been given."""

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_superuser

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_superuser

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_superuser


class EstimatingPaginator(Paginator):
    """Counts rows only some way past the page that is shown, and asks the planner about the rest."""

    object_list: QuerySet[Any]

    def __init__(self, object_list: QuerySet[Any], per_page: int, *, shown: int) -> None:
        super().__init__(object_list, per_page)
        self._skipped = (shown - 1) * per_page
        self._limit = shown * per_page + COUNTED_AHEAD

    @cached_property
    def _keys(self) -> list[Any]:
        """From the page's first row on. Keys first, so that only that page is joined to other tables."""
        return list(self.object_list.values_list("pk", flat=True)[self._skipped : self._limit])

    @cached_property
    def _counted(self) -> int:
        if self._keys:
            return self._skipped + len(self._keys)
        return self.object_list.values("pk")[: self._skipped].count()

    @property
    def is_estimate(self) -> bool:
        return self._counted == self._limit

    @cached_property
    def count(self) -> int:
        if not self.is_estimate:
            return self._counted
        plan = json.loads(self.object_list.order_by().values("pk").explain(format="json"))
        return max(self._counted, int(plan[0]["Plan"]["Plan Rows"]))

    @cached_property
    def num_pages(self) -> int:
        return max(1, ceil(self._counted / self.per_page))

    def _get_page(self, rows: QuerySet[Any], *args: Any) -> Page:
        is_shown = rows.query.low_mark == self._skipped
        keys = self._keys[: self.per_page] if is_shown else list(rows.values_list("pk", flat=True))
        return Page(self.object_list.filter(pk__in=keys), *args)


class LargeTableAdmin(admin.ModelAdmin):
    """For a table that grows with the customers: nothing counts or sorts all of it."""

    empty_value_display = "–"
    list_per_page = 20
    show_facets = admin.ShowFacets.NEVER
    show_full_result_count = False
    sortable_by: ClassVar[Any] = ()

    def action_checkbox(self, obj: Any) -> SafeString:
        """As Django's, which renders three templates for each row."""
        box = '<input type="checkbox" name="{}" value="{}" class="action-select" aria-label="{}">'
        return format_html(box, ACTION_CHECKBOX_NAME, obj.pk, _("Select %(row)s") % {"row": obj})

    def for_list(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        """Override it to load only what the list shows. Actions and a row's page still get whole rows."""
        return rows

    def add_to_rows(self, rows: list[Any]) -> None:
        """Override it to add to the rows of a page what a prepared query finds faster than a prefetch."""

    def get_changelist_instance(self, request: HttpRequest) -> ChangeList:
        changelist = super().get_changelist_instance(request)
        self.add_to_rows(list(changelist.result_list))
        return changelist

    def get_paginator(
        self, request: HttpRequest, queryset: QuerySet[Any], per_page: int, *args: Any, **kwargs: Any
    ) -> Paginator:
        page = request.GET.get(PAGE_VAR, "")
        shown = max(int(page), 1) if page.isdecimal() and len(page) < 10 else 1
        # A row's history page comes here too, with log entries.
        rows = self.for_list(queryset) if queryset.model is self.model else queryset
        return EstimatingPaginator(rows, per_page, shown=shown)
