"""Questions that a higher app adds to the sign-up.

Subclass `Extra` and register it from `AppConfig.ready`:

    class Referral(Extra):
        def fields(self, version):
            return {"referral_code": forms.CharField(required=False)} if version.allows_referral else {}

        def initial(self, session):
            return {"referral_code": session.get("referral_code", "")}

        def apply(self, *, contract, answers, today):
            ...

    extras.register(Referral())

Answers are validated at signing, kept with the application, and handed to `apply` when staff accept it and
the contract is created. They are kept as JSON, so a model choice arrives as its primary key.
"""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.contrib.sessions.backends.base import SessionBase
from django.db.models import Model

from accounts.models import User
from offers.models import OfferVersion
from subscriptions.models import Contract


class Extra:
    def fields(self, version: OfferVersion) -> dict[str, forms.Field]:
        """New form fields for this version, or none. Their names must differ from other extras'."""
        raise NotImplementedError

    def initial(self, session: SessionBase) -> dict[str, Any]:
        """What the web wizard fills in beforehand."""
        return {}

    def validate(self, *, version: OfferVersion, user: User | None, answers: Mapping[str, Any]) -> None:
        """Raise `ValidationError` for what a field cannot tell by itself. `user` is set at signing."""

    def apply(self, *, contract: Contract, answers: Mapping[str, Any], today: date) -> None:
        """Runs in the transaction that creates the contract, before `contract_signed`."""
        raise NotImplementedError


_registry: dict[type[Extra], Extra] = {}


def register(extra: Extra) -> None:
    _registry[type(extra)] = extra


def fields_for(version: OfferVersion) -> dict[str, forms.Field]:
    return {name: field for extra in _registry.values() for name, field in extra.fields(version).items()}


def initial_from(session: SessionBase) -> dict[str, Any]:
    return {name: value for extra in _registry.values() for name, value in extra.initial(session).items()}


def clean_answers(*, version: OfferVersion, user: User | None, typed: Mapping[str, Any]) -> dict[str, Any]:
    """The answers as they are kept. Raises `ValidationError`, by field where there is one."""
    form = forms.Form(typed)
    form.fields.update(fields_for(version))
    if not form.is_valid():
        raise forms.ValidationError(dict(form.errors.as_data()))
    answers = {name: each.pk if isinstance(each, Model) else each for name, each in form.cleaned_data.items()}
    for extra in _registry.values():
        if own := _answers_to(extra, version, answers):
            extra.validate(version=version, user=user, answers=own)
    return answers


def apply_answers(
    *, contract: Contract, version: OfferVersion, answers: Mapping[str, Any], today: date
) -> None:
    for extra in _registry.values():
        if own := _answers_to(extra, version, answers):
            extra.apply(contract=contract, answers=own, today=today)


def _answers_to(extra: Extra, version: OfferVersion, answers: Mapping[str, Any]) -> dict[str, Any]:
    return {name: answers[name] for name in extra.fields(version) if name in answers}
