from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers

from accounts.api.routes import ApiRequest, Routes
from foundation.api.errors import ApiError
from foundation.api.fields import Agreement, Choice, Text, Texts
from foundation.api.pagination import Page, PageQuery, page_of, paginate
from foundation.errors import Refusal
from loyalty.greeners import footprint, membership, queries
from loyalty.greeners.redeem import creditable_contracts
from loyalty.models import CoinEntry, Member, Mission
from subscriptions.api.sign_up import OptionSerializer

routes = Routes("Greeners")

MEMBERS_ONLY = {"not_a_member": 409}


class LevelSerializer(serializers.Serializer):
    name = Text()
    missions_needed = serializers.IntegerField()
    is_example = serializers.BooleanField()


class ExpiringCoinsSerializer(serializers.Serializer):
    coins = serializers.IntegerField()
    expiry_date = serializers.DateField(help_text="The first day without them.")


class MembershipSerializer(serializers.Serializer):
    coins = serializers.IntegerField(source="balance")
    missions_done = serializers.IntegerField(source="progress.missions_done")
    level = LevelSerializer(source="progress.level", allow_null=True)
    next_level = LevelSerializer(source="progress.next_level", allow_null=True)
    expiring = ExpiringCoinsSerializer(allow_null=True)


class GreenersSerializer(serializers.Serializer):
    membership = MembershipSerializer(allow_null=True)
    can_join = serializers.BooleanField()
    credit_contract_ids = serializers.ListField(
        child=serializers.UUIDField(), help_text="The member's contracts that a bill credit can go to."
    )
    coin_months = serializers.IntegerField(help_text="How long coins last. 0 if they do not expire.")
    consent_text = Text(help_text="What whoever joins agrees to.")
    rules_url = Text()


class JoiningSerializer(serializers.Serializer):
    consents = Agreement()


class MissionSerializer(serializers.Serializer):
    trigger = Choice(Mission.Trigger, source="mission.trigger")
    title = Text(source="mission.title")
    text = Text(source="mission.text")
    coins = serializers.IntegerField(source="mission.coins")
    max_times = serializers.IntegerField(source="mission.max_times", allow_null=True)
    per = Choice(Mission.Per, source="mission.per")
    last_date = serializers.DateField(source="mission.last_date", allow_null=True)
    is_example = serializers.BooleanField(source="mission.is_example")
    times = serializers.IntegerField(help_text="Done so far, in the span that `per` names.")
    is_done = serializers.BooleanField()


class CoinEntrySerializer(serializers.Serializer):
    date = serializers.DateField(source="entry_date")
    kind = Choice(CoinEntry.Kind)
    kind_label = Text(source="get_kind_display")
    subject = Text(source="subject.title", allow_null=True, help_text="The mission or reward.")
    coins = serializers.IntegerField()


class FootprintQuestionSerializer(serializers.Serializer):
    name = Text()
    text = Text()
    options = OptionSerializer(many=True)
    answer = Text(allow_null=True)


class FootprintSerializer(serializers.Serializer):
    questions = FootprintQuestionSerializer(many=True)
    advice = Texts()


class FootprintAnswersSerializer(serializers.Serializer):
    answers = serializers.DictField(child=Text(), help_text="An option's value for each question's name.")


def own_member(request: ApiRequest) -> Member:
    if member := queries.member_of(request.user):
        return member
    raise ApiError(409, "not_a_member", _("Join Greeners first."))


@routes.get("greeners/", returns=GreenersSerializer)
def get_greeners(request: ApiRequest) -> dict[str, Any]:
    """Show the Green Coins and level, or whether the customer can join."""
    member, today = queries.member_of(request.user), timezone.localdate()
    creditable = creditable_contracts(member, today) if member else []
    return {
        "membership": member and queries.standing_of(member),
        "can_join": not member and queries.can_join(request.user, today),
        "credit_contract_ids": [each.public_id for each in creditable],
        "coin_months": settings.GREENERS_COIN_MONTHS,
        "consent_text": membership.CONSENT,
        "rules_url": settings.GREENERS_RULES_URL,
    }


@routes.create(
    "greeners/membership/",
    body=JoiningSerializer,
    returns=MembershipSerializer,
    refusals={Refusal: "join_refused"},
)
def join_greeners(request: ApiRequest, body: dict[str, bool]) -> queries.Standing:
    """Join Greeners."""
    return queries.standing_of(membership.join(user=request.user, **body, now=timezone.now()))


@routes.delete("greeners/membership/")
def leave_greeners(request: ApiRequest) -> None:
    """Leave Greeners, giving up the coins."""
    if member := queries.member_of(request.user):
        membership.leave(member=member, now=timezone.now())


@routes.get("greeners/missions/", returns=page_of(MissionSerializer))
def list_missions(request: ApiRequest) -> Page:
    """List the open missions, those still to do first."""
    today = timezone.localdate()
    if member := queries.member_of(request.user):
        return Page(queries.missions_for(member, today))
    return Page([queries.MissionState(each, 0, False) for each in Mission.objects.open_on(today)])


@routes.get("greeners/coins/", query=PageQuery, returns=page_of(CoinEntrySerializer), errors=MEMBERS_ONLY)
def list_coin_entries(request: ApiRequest, query: dict[str, Any]) -> Page:
    """List the coins earned and spent, newest first."""
    return paginate(request, queries.history_of(own_member(request)), query)


@routes.get("greeners/footprint/", returns=FootprintSerializer, errors=MEMBERS_ONLY)
def get_footprint(request: ApiRequest) -> dict[str, Any]:
    """Show the questionnaire on habits, with the member's answers and advice."""
    member = own_member(request)
    questions = [
        {
            "name": name,
            "text": question.text,
            "options": [{"value": value, "text": text} for value, text in question.answers.items()],
            "answer": member.footprint.get(name),
        }
        for name, question in footprint.QUESTIONS.items()
    ]
    return {"questions": questions, "advice": footprint.advice_for(member)}


@routes.put(
    "greeners/footprint/",
    body=FootprintAnswersSerializer,
    returns=FootprintSerializer,
    refusals={Refusal: "answers_refused"},
    errors=MEMBERS_ONLY,
)
def answer_footprint(request: ApiRequest, body: dict[str, Any]) -> dict[str, Any]:
    """Answer the questionnaire."""
    footprint.answer_footprint(member=own_member(request), **body, now=timezone.now())
    return get_footprint(request)
