"""Changing a draft's charge rules. A rule is named by its content, so a stale page cannot hit another."""

import hashlib
import json

from django.db import transaction
from django.utils.translation import gettext as _

from foundation.errors import Refusal
from offers.models import OfferVersion
from pricing.errors import InvalidInput
from pricing.records import to_record
from pricing.rules import PercentDiscount, Rule, UnitRule, YearlyFee
from pricing.terms import Terms


class UnableToEditRules(Refusal):
    pass


def rule_key(rule: Rule) -> str:
    return hashlib.sha256(json.dumps([rule.kind, to_record(rule)]).encode()).hexdigest()[:12]


def find_rule(version: OfferVersion, key: str) -> Rule | None:
    return next((rule for rule in version.terms.rules if rule_key(rule) == key), None)


@transaction.atomic
def replace_rule(*, version: OfferVersion, old: Rule | None, new: Rule | None) -> None:
    """Add `new`, remove `old`, or put one in the other's place."""
    draft = OfferVersion.objects.select_for_update().get(pk=version.pk)
    if draft.published_at:
        raise UnableToEditRules(_("A published version never changes. Copy it and edit the copy."))
    rules = list(draft.terms.rules)
    if old and old not in rules:
        raise UnableToEditRules(_("That rule has been changed or removed in the meantime."))
    if new != old and new in rules:
        raise UnableToEditRules(_("The version already has this rule."))
    place = rules.index(old) if old else len(rules)
    rules[place : place + 1] = [new] if new else []

    codes = {rule.code for rule in rules if isinstance(rule, UnitRule | YearlyFee)}
    if any(isinstance(rule, PercentDiscount) and rule.of not in codes for rule in rules):
        raise UnableToEditRules(_("A percentage discount depends on this charge. Remove the discount first."))
    try:
        draft.rules = Terms(draft.terms.commodity, tuple(rules)).to_records()
    except InvalidInput as error:
        raise UnableToEditRules(str(error)) from error
    draft.save(update_fields=["rules"])
