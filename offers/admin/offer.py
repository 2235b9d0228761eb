from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from foundation.admin import ReadOnly
from offers.models import Offer, OfferVersion


class VersionInline(ReadOnly, admin.TabularInline):
    model = OfferVersion
    fields = ["number", "code", "first_sign_up_date", "last_sign_up_date", "published_at", "is_demo"]
    readonly_fields = ["published_at", "is_demo"]
    ordering = ["-number"]
    show_change_link = True


@admin.register(Offer)
class OfferAdmin(admin.ModelAdmin):
    list_display = ["name", "supplier", "commodity", "is_listed"]
    list_filter = ["commodity", "supplier", "is_listed"]
    search_fields = ["name", "slug"]
    fields = ["name", "slug", "supplier", "commodity", "is_listed"]

    def get_inlines(self, request: HttpRequest, obj: Offer | None = None) -> list[Any]:
        return [VersionInline] if obj else []

    def get_prepopulated_fields(self, request: HttpRequest, obj: Offer | None = None) -> dict[str, Any]:
        return {} if obj else {"slug": ["name"]}

    def get_readonly_fields(self, request: HttpRequest, obj: Offer | None = None) -> list[str]:
        """Rules, contracts and links all count on these, and issued bills on the name."""
        if not (obj and obj.versions.exists()):
            return []
        is_published = obj.versions.exclude(published_at=None).exists()
        return ["slug", "supplier", "commodity", *(["name"] if is_published else [])]

    def response_add(
        self, request: HttpRequest, obj: Offer, post_url_continue: str | None = None
    ) -> HttpResponse:
        """An offer is nothing without a version, so saving one leads on to its first."""
        response = super().response_add(request, obj, post_url_continue)
        if "_save" in request.POST and "_popup" not in request.POST:
            return redirect(reverse("admin:offers_offerversion_add", query={"offer": obj.pk}))
        return response
