"""Fields for codes, which htmx has checked while they are typed. The check is of form alone."""

from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from intake import codes

CLEANERS = {
    "pod": codes.clean_pod,
    "pdr": codes.clean_pdr,
    "codice-fiscale": codes.clean_codice_fiscale,
    "partita-iva": codes.clean_partita_iva,
    "iban": codes.clean_iban,
}
_DIGITS_ONLY = {"pdr", "partita-iva"}


class CodeInput(forms.TextInput):
    def __init__(self, kind: str) -> None:
        super().__init__({"autocapitalize": "characters", "autocomplete": "off", "spellcheck": "false"})
        self.kind = kind
        if kind in _DIGITS_ONLY:
            self.attrs["inputmode"] = "numeric"

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        live = {
            "hx-post": reverse("subscriptions:check_code", args=[self.kind]),
            "hx-trigger": "input changed delay:300ms",
            "hx-params": name,
            "hx-target": "next .code-check",
        }
        field = super().render(name, value, {**(attrs or {}), **live}, renderer)
        return format_html('{}<div class="code-check small" aria-live="polite"></div>', field)


def code_field(kind: str, label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=60, widget=CodeInput(kind), **options)


@require_POST
def check_code(request: HttpRequest, kind: str) -> HttpResponse:
    if kind not in CLEANERS:
        raise Http404
    typed = request.POST.get(request.headers.get("HX-Trigger-Name", ""), "").strip()
    context: dict[str, Any] = {}
    try:
        context["code"] = typed and CLEANERS[kind](typed)
    except codes.InvalidCode as error:
        context = {"problem": error.describe(_), "may_be_unfinished": error.reason is codes.Reason.LENGTH}
    return render(request, "subscriptions/sign_up/code_check.html", context)
