"""Pages of a model admin that are neither its list nor a row's form."""

from typing import Any

from django import forms
from django.contrib.admin import ModelAdmin
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse


def admin_page(
    owner: ModelAdmin, request: HttpRequest, template: str, title: Any, **context: Any
) -> HttpResponse:
    """Renders templates/admin/<template>.html, with breadcrumbs that lead back to the owner's list."""
    shared = owner.admin_site.each_context(request) | {"title": title, "opts": owner.opts}
    return TemplateResponse(request, f"admin/{template}.html", shared | context)


def form_page(
    owner: ModelAdmin, request: HttpRequest, title: Any, form: forms.Form, **context: Any
) -> HttpResponse:
    """Its button says `action`, or else the title."""
    return admin_page(owner, request, "form", title, form=form, **context)
