"""What loyalty asks in the sign-up."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from typing import Any

from django import forms
from django.contrib.sessions.backends.base import SessionBase
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from loyalty.donations.choose_association import choose_association
from loyalty.donations.queries import associations_of
from loyalty.forms import AssociationField
from loyalty.models import Association, Campaign
from loyalty.referrals.refer import UnableToRefer, check_code, record_referral
from offers.models import OfferVersion
from subscriptions.extras import Extra
from subscriptions.models import Contract

logger = logging.getLogger(__name__)

REFERRAL_SESSION_KEY = "referral_code"


class AssociationQuestion(Extra):
    def fields(self, version: OfferVersion) -> dict[str, forms.Field]:
        associations = associations_of(version.offer.supplier_id)
        if not (version.donation_per_mille and associations.exists()):
            return {}
        return {"association": AssociationField(associations)}

    def apply(self, *, contract: Contract, answers: Mapping[str, Any], today: date) -> None:
        with _sparing_the_contract(contract, answers):
            association = Association.objects.get(pk=answers["association"])
            choose_association(contract=contract, association=association, today=today)


class ReferralQuestion(Extra):
    def fields(self, version: OfferVersion) -> dict[str, forms.Field]:
        # Not only while a campaign runs: staff may accept an application after its last day.
        campaigns = Campaign.objects.usable().filter(supplier=version.offer.supplier_id)
        if not (version.allows_referral and campaigns.exists()):
            return {}
        help_text = _("If a friend invited you, you both get a credit on your bills.")
        field = forms.CharField(
            label=_("Sconto Amico code"), help_text=help_text, max_length=20, required=False
        )
        return {"referral_code": field}

    def initial(self, session: SessionBase) -> dict[str, Any]:
        return {"referral_code": session.get(REFERRAL_SESSION_KEY, "")}

    def validate(self, *, version: OfferVersion, user: User | None, answers: Mapping[str, Any]) -> None:
        if typed := answers["referral_code"]:
            try:
                check_code(typed=typed, version=version, user=user, today=timezone.localdate())
            except UnableToRefer as refusal:
                raise forms.ValidationError({"referral_code": str(refusal)}) from None

    def apply(self, *, contract: Contract, answers: Mapping[str, Any], today: date) -> None:
        if typed := answers["referral_code"]:
            with _sparing_the_contract(contract, answers):
                record_referral(contract=contract, typed=typed, today=today)


@contextmanager
def _sparing_the_contract(contract: Contract, answers: Mapping[str, Any]) -> Iterator[None]:
    """An answer that can no longer be applied must not cost the customer their contract."""
    try:
        with transaction.atomic():
            yield
    except Exception:
        logger.exception("Contract %s was created without %r.", contract.pk, answers)
