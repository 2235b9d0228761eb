from typing import Any

from django.contrib import admin
from django.db.models import QuerySet

from foundation.prepared import prepared
from offers.models import Supplier


class BySupplier(admin.RelatedFieldListFilter):
    """For the busiest lists: Django's own filter loads every supplier whole."""

    def field_choices(self, *args: Any) -> list[tuple[Any, Any]]:
        return _names()


@prepared
def _names() -> QuerySet[Supplier, tuple[int, str]]:
    return Supplier.objects.order_by("name").values_list("pk", "name")
