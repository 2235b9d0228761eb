"""Whether a running contract can move to another version."""

from django.conf import settings
from django.utils.translation import gettext as _

from offers.eligibility import refusals
from offers.models import OfferVersion
from subscriptions.change_preferences import delivery_problem
from subscriptions.models import Contract

HOURLY_PRICE_FROM_KW = 55


def problem_with_new_terms(
    contract: Contract, version: OfferVersion, *, as_new_point: bool = True
) -> str | None:
    """`as_new_point` waives an offer's rule against points that the supplier already has."""
    if contract.status != Contract.Status.ACTIVE:
        return _("The supply is not active.")
    if not version.published_at or version.offer.supplier_id != contract.supplier_id:
        return _("The new terms must be a published version of the same supplier.")
    if found := refusals(
        version=version,
        supply=contract.supply,
        yearly_consumption=contract.yearly_consumption,
        already_with_supplier=not as_new_point,
    ):
        return " ".join(refusal.message for refusal in found)
    if contract.payment_method not in version.payment_methods:
        return _("The offer does not allow the contract's payment method.")
    return delivery_problem(version, e_bill=contract.e_bill) or example_problem(version)


def example_problem(version: OfferVersion) -> str | None:
    if not settings.ALLOW_EXAMPLE_VALUES and (version.is_demo or version.terms.has_examples):
        return _("This offer has example prices, so no one can be put on it.")
    return None
