from io import BytesIO
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from foundation.admin import ReadOnly
from foundation.admin_pages import admin_page
from foundation.imports import run_import, tasks
from foundation.imports.importers import IMPORTERS, Importer, importers_open_to
from foundation.imports.models import Import
from foundation.spreadsheets import write_csv, write_xlsx
from intake import limits
from intake.codes import clean_supply_code
from intake.errors import BadValue

_WRITERS = {"csv": write_csv, "xlsx": write_xlsx}
_MEGABYTES = limits.FILE_BYTES // limits.MEGABYTE


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"), max_length=255)
    supply_code = forms.CharField(
        label="POD/PDR",
        required=False,
        help_text=_("Only for a file that names none, such as e-distribuzione's curves."),
    )

    def clean_file(self) -> Any:
        if (file := self.cleaned_data["file"]).size > limits.FILE_BYTES:
            raise forms.ValidationError(
                gettext("the file is larger than %(limit)s MB: split it") % {"limit": _MEGABYTES}
            )
        return file

    def clean_supply_code(self) -> str:
        try:
            return (typed := self.cleaned_data["supply_code"]) and clean_supply_code(typed)
        except BadValue as cause:
            raise forms.ValidationError(cause.describe(gettext)) from None


@admin.register(Import)
class ImportAdmin(ReadOnly, admin.ModelAdmin):
    """Staff see and run the kinds of import whose data they may change."""

    list_display = ["name", "title", "status", "uploaded_at", "uploaded_by", "confirmed_by"]
    list_filter = ["status"]
    list_select_related = ["uploaded_by", "confirmed_by"]
    search_fields = ["name"]

    @admin.display(description=_("kind"), ordering="kind")
    def title(self, job: Import) -> str:
        return str(job.importer.title)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(importers_open_to(request.user))

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_view_permission(request)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Import]:
        return Import.objects.filter(kind__in=importers_open_to(request.user)).order_by("-pk")

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.template_view)
        return [
            path("template/<slug:kind>.<slug:extension>", view, name="imports_import_template"),
            *super().get_urls(),
        ]

    def template_view(self, request: HttpRequest, kind: str, extension: str) -> FileResponse:
        template = _importer(request, kind).template
        if not template or extension not in _WRITERS:
            raise Http404
        header, *rows = template
        content = _WRITERS[extension](header, rows)
        return FileResponse(BytesIO(content), as_attachment=True, filename=f"{kind}.{extension}")

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if not (choices := importers_open_to(request.user)):
            raise PermissionDenied
        importer = _importer(request, request.GET.get("kind") or next(iter(choices)))
        form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
        if form.is_valid():
            job = run_import.receive_file(
                importer=importer, user=request.user, now=timezone.now(), **form.cleaned_data
            )
            tasks.start(job)
            return redirect("admin:imports_import_change", job.pk)
        context = {"form": form, "importer": importer, "choices": choices.values(), "megabytes": _MEGABYTES}
        return admin_page(
            self, request, "imports/upload", gettext("Import a file"), rows=limits.ROWS, **context
        )

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if not (job := self.get_object(request, object_id)):
            raise Http404
        if request.method == "POST":
            self._decide(request, job)
            return redirect(request.path)
        title = f"{job.importer.title}: {job.name}"
        response = admin_page(
            self, request, "imports/job", title, job=job, percent=run_import.percent_done(job)
        )
        if job.status in Import.AT_WORK:
            response["Refresh"] = "2"
        return response

    def _decide(self, request: HttpRequest, job: Import) -> None:
        if "discard" in request.POST:
            run_import.discard(job=job)
        elif job.status == Import.Status.PREVIEW:
            try:
                run_import.confirm(
                    job=job,
                    fingerprint=request.POST.get("confirmed", ""),
                    accepts_unusual="accept_unusual" in request.POST,
                    user=request.user,
                    now=timezone.now(),
                )
            except run_import.UnableToConfirm as error:
                messages.error(request, str(error))
            else:
                tasks.start(job)


def _importer(request: HttpRequest, kind: str) -> Importer:
    if kind not in IMPORTERS:
        raise Http404
    if not IMPORTERS[kind].is_open_to(request.user):
        raise PermissionDenied
    return IMPORTERS[kind]
