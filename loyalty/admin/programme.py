from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from foundation.admin_dates import NearDatesAdmin
from loyalty.models import Level, Mission, Reward

_WORDS = ["name", "description", "name_en", "description_en"]
_DATES = ["first_date", "last_date", "is_example"]


@admin.register(Level)
class LevelAdmin(admin.ModelAdmin):
    list_display = fields = ("name", "missions_needed", "is_example")


@admin.register(Mission)
class MissionAdmin(NearDatesAdmin):
    list_display = ["name", "trigger", "coins", "max_times", "per", *_DATES]
    list_filter = ["trigger", "is_example"]
    search_fields = ["name", "name_en"]
    fields = [*_WORDS, "trigger", "coins", "max_times", "per", "margin_percent", *_DATES]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["trigger"] if obj else []


@admin.register(Reward)
class RewardAdmin(NearDatesAdmin):
    list_display = ["name", "kind", "coins", "stock", "taken", *_DATES]
    list_filter = ["kind", "is_example"]
    search_fields = ["name", "name_en"]
    fields = [*_WORDS, "kind", "coins", "credit", "stock", "taken", *_DATES]
    readonly_fields = ["taken"]

    def get_object(
        self, request: HttpRequest, object_id: str, from_field: str | None = None
    ) -> Reward | None:
        """Locked while it is saved, or the save could undo a redemption's count."""
        reward = super().get_object(request, object_id, from_field)
        if reward and request.method == "POST":
            reward.refresh_from_db(from_queryset=Reward.objects.select_for_update(no_key=True))
        return reward
