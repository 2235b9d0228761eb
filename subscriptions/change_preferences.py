from datetime import date

from django.utils.translation import gettext as _

from accounts.models import Mandate
from foundation.errors import Refusal
from offers.models import OfferVersion, PaymentMethod
from subscriptions import queries
from subscriptions.locking import locked
from subscriptions.models import Contract
from subscriptions.signals import preferences_changed


class UnableToChangePreferences(Refusal):
    pass


def set_payment_method(
    *, contract: Contract, method: str, mandate: Mandate | None = None, today: date
) -> None:
    """Also for a contract that has ended, whose last bills are still to pay."""
    with locked(contract):
        if method not in queries.version_on(contract, today).payment_methods:
            raise UnableToChangePreferences(_("The offer does not allow this payment method."))
        if method != PaymentMethod.DIRECT_DEBIT:
            mandate = None
        elif not _may_debit(contract, mandate):
            raise UnableToChangePreferences(_("Direct debit needs your active mandate for this supplier."))
        if (contract.payment_method, contract.mandate) != (method, mandate):
            contract.payment_method, contract.mandate = method, mandate
            _save(contract, today)


def set_delivery(*, contract: Contract, e_bill: bool, today: date) -> None:
    with locked(contract):
        if problem := delivery_problem(queries.version_on(contract, today), e_bill=e_bill):
            raise UnableToChangePreferences(problem)
        if contract.e_bill != e_bill:
            contract.e_bill = e_bill
            _save(contract, today)


def delivery_problem(version: OfferVersion, *, e_bill: bool) -> str | None:
    return None if e_bill or version.allows_paper_bill else _("This offer has digital bills only.")


def _may_debit(contract: Contract, mandate: Mandate | None) -> bool:
    return (
        mandate is not None
        and mandate.status == Mandate.Status.ACTIVE
        and mandate.customer_id == contract.customer_id
        and mandate.creditor_id == contract.supplier.creditor_id
    )


def _save(contract: Contract, today: date) -> None:
    contract.save(update_fields=["payment_method", "mandate", "e_bill"])
    preferences_changed.send(Contract, contract=contract, today=today)
