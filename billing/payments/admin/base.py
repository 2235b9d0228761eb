import io
from collections.abc import Sequence
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from subscriptions.admin.actions import ActionsAdmin


class PaymentsAdmin(ActionsAdmin):
    """Nothing is edited by hand. An action returns to the list, since its row may have left it."""

    change_list_template = "admin/payments/change_list.html"
    add_label: Any = ""  # names the button for a list's `add_view`
    more_fields: Sequence[str] = ()  # on a row's own page, after the list's columns

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*self.list_display, *self.more_fields]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.get_fields(request, obj)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return bool(self.add_label) and request.user.has_perm(
            f"{self.opts.app_label}.add_{self.opts.model_name}"
        )

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, {"add_label": self.add_label})

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        raise PermissionDenied

    def after_action(self, rows: list[Any]) -> None:
        return None


class DownloadAdmin(PaymentsAdmin):
    """For rows that have a file."""

    def file_of(self, row: Any) -> tuple[str, bytes]:
        raise NotImplementedError

    def link_to_file(self, row: Any) -> str:
        return format_html(
            '<a href="{}">{}</a>', reverse(f"admin:{self._url_name}", args=[row.pk]), _("Download")
        )

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self._download)
        return [path("<int:pk>/download/", view, name=self._url_name), *super().get_urls()]

    @property
    def _url_name(self) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_download"

    def _download(self, request: HttpRequest, pk: int) -> Any:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if (row := self.get_object(request, str(pk))) is None:
            raise Http404
        name, content = self.file_of(row)
        if not content:
            raise Http404
        return FileResponse(io.BytesIO(content), as_attachment=True, filename=name)
