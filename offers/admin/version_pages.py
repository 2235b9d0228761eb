"""The admin's pages under one version: its rules, its previews, copying and publishing."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.helpers import AdminForm
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views import View

from foundation.admin_pages import admin_page
from offers.admin.rule_forms import RULE_FORMS, RuleForm
from offers.assumptions import why_no_estimate
from offers.comparison_sheet import comparison_sheet
from offers.copy_version import copy_version
from offers.describe_terms import describe_terms
from offers.edit_rules import UnableToEditRules, find_rule, replace_rule
from offers.publish_version import UnableToPublish, cautions, obstacles, publish_version
from offers.sample_bill import sample_bill
from offers.views.catalogue import sheet_pdf_response
from pricing.errors import PricingError
from pricing.rules import Condition, Rule


class VersionPage(View):
    model_admin: admin.ModelAdmin = None  # type: ignore[assignment]
    permission = "view"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not getattr(self.model_admin, f"has_{self.permission}_permission")(request):
            raise PermissionDenied
        self.version = get_object_or_404(self.model_admin.get_queryset(request), pk=kwargs.pop("pk"))
        return super().dispatch(request, *args, **kwargs)

    def page(self, template: str, title: Any, **context: Any) -> HttpResponse:
        context |= {"subtitle": self.version, "version": self.version}
        return admin_page(self.model_admin, self.request, f"offers/{template}", title, **context)

    def done(self, message: Any) -> HttpResponse:
        self.model_admin.log_change(self.request, self.version, str(message))
        messages.success(self.request, message)
        return self.back()

    def back(self) -> HttpResponse:
        return redirect("admin:offers_offerversion_change", self.version.pk)


class RulePage(VersionPage):
    """Adds a rule of a `kind`, or edits or removes the one with a `key`."""

    permission = "change"

    def get(self, request: HttpRequest, **which: str) -> HttpResponse:
        old, form = self._form(None, **which)
        return self._show(old, form)

    def post(self, request: HttpRequest, **which: str) -> HttpResponse:
        old, form = self._form(request.POST, **which)
        is_removal = old is not None and "_remove" in request.POST
        if form.is_valid() or is_removal:
            try:
                replace_rule(version=self.version, old=old, new=None if is_removal else form.rule)
            except UnableToEditRules as refusal:
                form.add_error(None, str(refusal))
            else:
                return self.done(_("The rule was removed.") if is_removal else _("The rule was saved."))
        return self._show(old, form)

    def _form(self, data: Any, kind: str = "", key: str = "") -> tuple[Rule | None, RuleForm]:
        old = find_rule(self.version, key)
        if not (form_class := RULE_FORMS.get(old.kind if old else kind)):
            raise Http404(_("That rule has been changed or removed in the meantime."))
        return old, form_class(data, terms=self.version.terms, editing=old)

    def _show(self, old: Rule | None, form: RuleForm) -> HttpResponse:
        fieldsets = AdminForm(form, form.fieldsets, {})  # type: ignore[arg-type]  # any form will do
        return self.page("rule", form.title, form=form, fieldsets=fieldsets, rule=old)


class SampleForm(forms.Form):
    supply_month = forms.IntegerField(label=_("Supply month"), min_value=1, max_value=240)
    e_bill = forms.BooleanField(label=_("Digital bill"), required=False)
    direct_debit = forms.BooleanField(label=_("SEPA Direct Debit"), required=False)


class SampleBillPage(VersionPage):
    def get(self, request: HttpRequest) -> HttpResponse:
        form, bill = SampleForm(request.GET or {"supply_month": 1}), None
        if form.is_valid():
            try:
                bill = sample_bill(
                    version=self.version,
                    supply_month=form.cleaned_data["supply_month"],
                    conditions=frozenset(each for each in Condition if form.cleaned_data.get(each)),
                    at=timezone.now(),
                )
            except PricingError as error:
                form.add_error(None, why_no_estimate(error))
        return self.page("sample_bill", _("Sample bill"), form=form, bill=bill)


class SheetPage(VersionPage):
    def get(self, request: HttpRequest) -> HttpResponse:
        if "pdf" in request.GET:
            return sheet_pdf_response(self.version, timezone.now())
        sheet = comparison_sheet(version=self.version, at=timezone.now())
        return self.page("comparison_sheet", sheet.offer, sheet=sheet)


class CopyPage(VersionPage):
    permission = "add"

    def post(self, request: HttpRequest) -> HttpResponse:
        self.version = copy_version(version=self.version, is_demo=False)
        return self.done(_("This draft is a copy. Check its sign-up window and its offer code."))


class PublishPage(VersionPage):
    permission = "change"

    def get(self, request: HttpRequest) -> HttpResponse:
        if self.version.published_at:
            return self.back()
        now = timezone.now()
        return self.page(
            "publish",
            _("Publish"),
            obstacles=obstacles(self.version, now=now),
            cautions=list(cautions(self.version, now=now)),
            sections=describe_terms(self.version),
        )

    def post(self, request: HttpRequest) -> HttpResponse:
        try:
            publish_version(version=self.version, now=timezone.now())
        except UnableToPublish as refusal:
            messages.error(request, str(refusal))
            return self.back()
        return self.done(_("The version is published."))


def version_urls(model_admin: admin.ModelAdmin) -> list[URLPattern]:
    pages: list[tuple[str, type[VersionPage], str]] = [
        ("rules/add/<slug:kind>/", RulePage, "add_rule"),
        ("rules/<slug:key>/", RulePage, "edit_rule"),
        ("sample-bill/", SampleBillPage, "sample_bill"),
        ("comparison/", SheetPage, "comparison_sheet"),
        ("copy/", CopyPage, "copy"),
        ("publish/", PublishPage, "publish"),
    ]
    protect = model_admin.admin_site.admin_view
    return [
        path(
            f"<int:pk>/{route}",
            protect(page.as_view(model_admin=model_admin)),
            name=f"offers_offerversion_{name}",
        )
        for route, page, name in pages
    ]
