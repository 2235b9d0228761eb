from typing import Any, cast

from django import forms
from django.contrib import admin
from django.db.models import OuterRef, QuerySet, Subquery, Sum
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import SearchAsTyped
from accounts.models import User
from foundation.admin import ReadOnly
from foundation.admin_actions import WithActions, form_action
from loyalty.greeners.confirm_mission import confirm_mission, revoke_confirmation
from loyalty.greeners.membership import leave
from loyalty.greeners.redeem import cancel_redemption, fulfil
from loyalty.models import CoinEntry, Completion, Consent, Member, Mission, Redemption

_FIND_MEMBER = ["customer"]
_FIND_BY_MEMBER = ["member__customer"]


class ConfirmForm(forms.Form):
    mission = forms.ModelChoiceField(
        Mission.objects.filter(trigger=Mission.Trigger.MANUAL), label=_("Mission")
    )
    occasion = forms.CharField(
        label=_("Occasion"),
        max_length=80,
        help_text=_("An event or a date. The same occasion pays only once."),
    )


class NoteForm(forms.Form):
    note = forms.CharField(
        label=_("Note for the member"),
        max_length=200,
        required=False,
        help_text=_("Sent by e-mail: a tracking number, a voucher or the reason."),
    )


class ConsentInline(ReadOnly, admin.TabularInline):
    model = Consent


@admin.register(Member)
class MemberAdmin(ReadOnly, WithActions, SearchAsTyped):
    list_display = fields = ("customer", "user", "joined_at", "left_at", "balance")
    list_filter = [("left_at", admin.EmptyFieldListFilter)]
    list_select_related = ["customer", "user"]
    search_fields = _FIND_MEMBER
    inlines = [ConsentInline]
    actions = ["confirm", "remove"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Member]:
        sums = CoinEntry.objects.filter(member=OuterRef("pk")).values("member").annotate(sum=Sum("coins"))
        return super().get_queryset(request).annotate(balance=Subquery(sums.values("sum")))

    @admin.display(description="Green Coins")
    def balance(self, member: Any) -> int:
        return member.balance or 0

    def actions_for(self, row: Member) -> list[str]:
        return [] if row.left_at else super().actions_for(row)

    @form_action(_("Confirm a mission"), ConfirmForm)
    def confirm(self, request: HttpRequest, row: Member, **answers: Any) -> None:
        confirm_mission(member=row, **answers, by=cast(User, request.user), now=timezone.now())

    @form_action(_("Record that the member leaves and gives up their coins"))
    def remove(self, request: HttpRequest, row: Member) -> None:
        leave(member=row, now=timezone.now())


@admin.register(Completion)
class CompletionAdmin(ReadOnly, WithActions, SearchAsTyped):
    list_display = ["event_date", "member", "mission", "event", "coins", "is_reversed", "mission__is_example"]
    list_filter = ["mission", "is_reversed"]
    list_select_related = ["member__customer", "mission"]
    search_fields = _FIND_BY_MEMBER
    actions = ["revoke"]

    def actions_for(self, row: Completion) -> list[str]:
        return ["revoke"] if row.mission.trigger == Mission.Trigger.MANUAL and not row.is_reversed else []

    @form_action(_("Take back a mission confirmed by mistake"))
    def revoke(self, request: HttpRequest, row: Completion) -> None:
        revoke_confirmation(completion=row, now=timezone.now())


@admin.register(CoinEntry)
class CoinEntryAdmin(ReadOnly, SearchAsTyped):
    list_display = fields = ("entry_date", "member", "kind", "subject", "coins", "is_example")
    list_filter = ["kind"]
    list_select_related = ["member__customer", "completion__mission", "redemption__reward"]
    search_fields = _FIND_BY_MEMBER

    @admin.display(description=_("mission or reward"))
    def subject(self, entry: CoinEntry) -> object:
        return entry.subject

    @admin.display(description=_("example"), boolean=True)
    def is_example(self, entry: CoinEntry) -> bool:
        return entry.subject is not None and entry.subject.is_example


@admin.register(Redemption)
class RedemptionAdmin(ReadOnly, WithActions, SearchAsTyped):
    """The fulfilment queue: what waits comes first, and the oldest of those at the top."""

    list_display = ["redeemed_at", "reward", "member", "address", "status", "note", "reward__is_example"]
    list_filter = ["status", "reward__kind", "reward"]
    list_select_related = ["member__customer", "reward"]
    ordering = ["-status", "redeemed_at"]
    search_fields = _FIND_BY_MEMBER
    actions = ["mark_fulfilled", "cancel"]

    def actions_for(self, row: Redemption) -> list[str]:
        if row.status == Redemption.Status.WAITING:
            return ["mark_fulfilled", "cancel"]
        return ["cancel"] if row.adjustment and not row.adjustment.bill_id else []

    @form_action(_("Mark as fulfilled"), NoteForm)
    def mark_fulfilled(self, request: HttpRequest, row: Redemption, note: str) -> None:
        fulfil(redemption=row, note=note, now=timezone.now())

    @form_action(_("Cancel and refund the coins"), NoteForm)
    def cancel(self, request: HttpRequest, row: Redemption, note: str) -> None:
        cancel_redemption(redemption=row, note=note, now=timezone.now())
