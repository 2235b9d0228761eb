from typing import Any

from allauth.account.decorators import secure_admin_login
from django.contrib import admin
from django.contrib.contenttypes.models import ContentType
from django.contrib.contenttypes.views import shortcut
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.staff import menu


class StaffSite(admin.AdminSite):
    site_header = site_title = "Lucerna"
    index_title = _("Back office")

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        # The admin's own form would skip rate limits, e-mail verification and the second factor.
        return secure_admin_login(super().login)(request, extra_context)

    def index(self, request: HttpRequest, extra_context: Any = None) -> Any:
        # The home links to model admins, which can be imported only once this site exists.
        from portal.staff.home import home_context

        return super().index(request, home_context(request, now=timezone.now()))

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        if app_label:
            return super().get_app_list(request, app_label)
        return list(menu.sections_for(request, self))

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        context = super().each_context(request)
        return context | {"sidebar": menu.sidebar(context["available_apps"], request.path)}

    def get_urls(self) -> list[Any]:
        route = "r/<int:content_type_id>/<int:object_id>/"
        guarded = path(route, self.admin_view(self._view_on_site), name="view_on_site")
        return [guarded, *(url for url in super().get_urls() if getattr(url, "name", "") != guarded.name)]

    def _view_on_site(self, request: HttpRequest, content_type_id: int, object_id: int) -> HttpResponse:
        """Django's own would give any staff the public address of any row."""
        kind = ContentType.objects.filter(pk=content_type_id).first()
        model = kind.model_class() if kind else None
        if model is None or not self.is_registered(model):
            raise Http404
        if not self.get_model_admin(model).has_view_or_change_permission(request):
            raise PermissionDenied
        return shortcut(request, content_type_id, object_id)
