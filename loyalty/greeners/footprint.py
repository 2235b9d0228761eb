"""A short questionnaire on habits. It gives advice, and claims no figure for emissions."""

from collections.abc import Mapping
from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple

from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from foundation.errors import Refusal
from loyalty.greeners import coins
from loyalty.greeners.settle_missions import settle_missions
from loyalty.models import Member

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Question(NamedTuple):
    text: "StrOrPromise"
    answers: "dict[str, StrOrPromise]"  # the lightest footprint first
    advice: "StrOrPromise"


QUESTIONS = {
    "travel": Question(
        _("How do you usually get around?"),
        {"foot": _("On foot or by bicycle"), "transit": _("By public transport"), "car": _("By car")},
        _("Pick one short trip a week to make on foot or by bicycle."),
    ),
    "heating": Question(
        _("How warm do you keep your home in winter?"),
        {"cool": _("19 °C or less"), "mild": _("About 20 °C"), "warm": _("21 °C or more")},
        _("Turn the thermostat down by one degree, and further at night."),
    ),
    "laundry": Question(
        _("How do you run the washing machine?"),
        {"eco": _("Full, on a cool cycle"), "full": _("Full, on a hot cycle"), "any": _("As it comes")},
        _("Wait for a full load and choose the eco cycle."),
    ),
    "meat": Question(
        _("How often do you eat meat?"),
        {"rarely": _("Rarely or never"), "weekly": _("A few times a week"), "daily": _("Most days")},
        _("Swap one meat dish a week for pulses."),
    ),
    "standby": Question(
        _("Do you leave devices on standby?"),
        {"never": _("Hardly ever"), "some": _("Some of them"), "all": _("All of them")},
        _("Put the television and its boxes on one switched socket."),
    ),
}


class UnableToAnswer(Refusal):
    pass


def answer_footprint(*, member: Member, answers: Mapping[str, str], now: datetime) -> None:
    if any(answers.get(name) not in question.answers for name, question in QUESTIONS.items()):
        raise UnableToAnswer(gettext("Answer every question."))
    with coins.locked(member):
        if member.left_at:
            raise UnableToAnswer(gettext("Join Greeners first."))
        member.footprint = {name: answers[name] for name in QUESTIONS}
        member.footprint_date = timezone.localdate(now)
        member.save(update_fields=["footprint", "footprint_date"])
        settle_missions(member_ids=[member.pk], now=now)


def advice_for(member: Member) -> list[str]:
    """For each answer that was not the lightest."""
    return [
        str(question.advice)
        for name, question in QUESTIONS.items()
        if member.footprint.get(name) in list(question.answers)[1:]
    ]
