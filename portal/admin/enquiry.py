from typing import Any, cast

from django import forms
from django.conf import settings
from django.contrib import admin, messages
from django.db.models import F, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext, pgettext_lazy

from accounts.admin.search import SearchAsTyped
from accounts.models import User
from foundation.formatting import euro
from portal.enquiries import UnableToAnswer, answer_enquiry, indemnity_for
from portal.models import Enquiry

_QUESTION = ["reference", "kind", "customer", "contract", "received_at", "subject", "text"]


class StateFilter(admin.SimpleListFilter):
    title = _("answer")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [
            ("waiting", pgettext_lazy("enquiry", "Waiting for an answer")),
            ("late", pgettext_lazy("enquiry", "Past the limit")),
            ("answered", pgettext_lazy("enquiry", "Answered")),
        ]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Enquiry]) -> QuerySet[Enquiry]:
        if self.value() == "late":
            return queryset.filter(answered_at=None, due_date__lt=timezone.localdate())
        return queryset.filter(answered_at__isnull=self.value() == "waiting") if self.value() else queryset


class AnswerForm(forms.ModelForm):
    def clean_answer(self) -> str:
        if not self.cleaned_data["answer"]:
            raise forms.ValidationError(_("Write the answer."))
        return self.cleaned_data["answer"]


@admin.register(Enquiry)
class EnquiryAdmin(SearchAsTyped):
    form = AnswerForm
    list_display = ["subject", "kind", "customer", "received_at", "due_date", "standing"]
    list_filter = [StateFilter, "kind"]
    list_select_related = ["customer"]
    ordering = [F("answered_at").desc(nulls_first=True), "due_date"]
    search_fields = ["customer", "public_id__startswith", "subject__icontains"]
    view_on_site = False  # a customer's pages are theirs alone
    readonly_fields = [*_QUESTION, "due_date", "standing", "answered_at", "answered_by"]

    def get_fieldsets(self, request: HttpRequest, obj: Enquiry | None = None) -> Any:
        standard = _(
            "The service standard is an answer to a complaint within %(days)s days. The answer is mailed to the "
            "customer and cannot be changed. Credit any indemnity as a manual adjustment."
        ) % {"days": settings.ENQUIRY_ANSWER_DAYS}
        signed = ["answered_at", "answered_by"] if obj and obj.answered_at else []
        answer = {"description": standard, "fields": ["due_date", "standing", "answer", *signed]}
        return [(None, {"fields": _QUESTION}), (_("Our answer"), answer)]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Enquiry | None = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Enquiry | None = None) -> bool:
        return super().has_change_permission(request, obj) and not (obj and obj.answered_at)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        """Of two clerks, or two clicks, the second is told so."""
        if request.method == "POST" and self.has_change_permission(request):
            enquiry = self.get_object(request, object_id)
            if enquiry and enquiry.answered_at:
                return self._refuse(request, _("This already has an answer."))
        try:
            return super().change_view(request, object_id, *args, **kwargs)
        except UnableToAnswer as refusal:
            return self._refuse(request, refusal)

    def _refuse(self, request: HttpRequest, reason: object) -> HttpResponse:
        self.message_user(request, str(reason), messages.ERROR)
        return redirect(request.path)

    def save_model(self, request: HttpRequest, obj: Enquiry, form: forms.ModelForm, change: bool) -> None:
        answer_enquiry(enquiry=obj, answer=obj.answer, staff=cast(User, request.user), now=timezone.now())

    @admin.display(description=_("reference"))
    def reference(self, enquiry: Enquiry) -> str:
        return enquiry.reference

    @admin.display(description=_("service standard"))
    def standing(self, enquiry: Enquiry) -> str:
        today = timezone.localdate()
        left = (enquiry.due_date - timezone.localdate(enquiry.answered_at)).days
        if left >= 0:
            waiting = ngettext("%(days)s day left", "%(days)s days left", left) % {"days": left}
            return str(_("Answered in time")) if enquiry.answered_at else waiting
        late = ngettext("%(days)s day late", "%(days)s days late", -left) % {"days": -left}
        if indemnity := indemnity_for(enquiry, today):
            return _("%(late)s: indemnity of %(amount)s") % {"late": late, "amount": euro(indemnity)}
        return late
