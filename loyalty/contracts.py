"""Which contracts take part in what."""

from datetime import date
from decimal import Decimal

from django.conf import settings
from django.db.models import Exists, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Greatest

from billing.add_adjustment import add_adjustment
from billing.models import Adjustment
from subscriptions.models import Contract, ContractTerms


def withdrawn(path: str = "") -> Q:
    """Refused, or given up in the cooling-off period even if the supply had begun."""
    return Q(**{f"{path}status": Contract.Status.CANCELLED}) | Q(
        **{f"{path}end_reason": Contract.EndReason.WITHDRAWAL}
    )


def standing() -> QuerySet[Contract]:
    return Contract.objects.exclude(withdrawn())


def offering(feature: str, today: date) -> QuerySet[Contract]:
    """Running and coming contracts whose terms in force, or first terms, have a flag of `OfferVersion`."""
    day = Greatest(Value(today), OuterRef("start_date"))
    terms = ContractTerms.objects.filter(
        Q(end_date=None) | Q(end_date__gt=day),
        contract=OuterRef("pk"),
        start_date__lte=day,
        **{f"version__{feature}": True},
    )
    return standing().filter(Exists(terms), status__in=Contract.LIVE).order_by("pk")


def credit_next_bill(
    contract: Contract, amount: Decimal, *, reason: str, is_example: bool, key: str
) -> Adjustment:
    """Bills are in Italian, whatever language the customer reads the site in."""
    return add_adjustment(
        contract=contract,
        amount=-amount,
        reason=f"{reason} (esempio)" if is_example else reason,
        key=key,
        bears_vat=settings.LOYALTY_CREDITS_BEAR_VAT,
    )
