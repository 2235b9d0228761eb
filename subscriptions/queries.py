from datetime import date

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser
from django.db.models import Prefetch, QuerySet

from foundation.prepared import prepared
from offers.models import OfferVersion, Supplier
from subscriptions.models import Application, Contract, ContractTerms

Visitor = AbstractBaseUser | AnonymousUser


def contracts_of(user: Visitor) -> QuerySet[Contract]:
    """The user's contracts, newest first, with all that the functions below read already loaded."""
    if not user.is_authenticated:
        return Contract.objects.none()
    return with_terms(Contract.objects.filter(customer__user=user.pk)).order_by("-start_date", "-pk")


def applications_of(user: Visitor) -> QuerySet[Application]:
    if not user.is_authenticated:
        return Application.objects.none()
    own = Application.objects.filter(customer__user=user.pk)
    return own.select_related("customer", "mandate", "version__offer__supplier").order_by("-pk")


def waiting_applications_of(user: Visitor) -> QuerySet[Application]:
    return applications_of(user).filter(status=Application.Status.WAITING)


def own_contract_on(user: Visitor, code: str, supplier: Supplier) -> Contract | None:
    running = contracts_of(user).filter(status__in=Contract.LIVE, end_date=None)
    return running.filter(point__code=code, supplier=supplier).first()


def with_terms(contracts: QuerySet[Contract]) -> QuerySet[Contract]:
    terms = ContractTerms.objects.select_related("version__offer__supplier")
    return contracts.select_related("customer", "point", "supplier", "mandate").prefetch_related(
        Prefetch("terms", terms)
    )


@prepared
def terms_in_brief(contract_ids: list[int]) -> QuerySet[ContractTerms]:
    """Enough to name each offer and tell when it ends."""
    terms = ContractTerms.objects.filter(contract__among=contract_ids).select_related("version__offer")
    return terms.only(
        *("contract", "start_date", "end_date", "duration_from_date"),
        *("version__number", "version__is_demo", "version__offer__name"),
        *("version__duration_months", "version__runs_to_month_end", "version__renewal_months"),
    )


def terms_on(contract: Contract, day: date) -> ContractTerms:
    """The stretch in force on `day`: before the supply its first, and after the supply its last."""
    first, *later = contract.terms.all()
    day = min(day, contract.period.last_day)
    return next((terms for terms in reversed(later) if terms.start_date <= day), first)


def version_on(contract: Contract, day: date) -> OfferVersion:
    return terms_on(contract, day).version


def upcoming_terms(contract: Contract, today: date) -> list[ContractTerms]:
    """Changes of terms that the customer has been told of, and that start while the supply lasts."""
    after = max(today, contract.start_date)
    return [terms for terms in contract.terms.all() if after < terms.start_date < contract.period.end]


def end_of_current_terms(contract: Contract, today: date) -> date | None:
    """The first day after the terms in force, or None if they go on until notice."""
    return terms_on(contract, today).end_after(today)
