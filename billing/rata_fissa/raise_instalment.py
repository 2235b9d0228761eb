from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.ledger import lock_contracts
from billing.models import Instalment
from billing.rata_fissa.announce import announce
from billing.rata_fissa.compute import compute_instalment, first_instalment, has_begun, rata_origin
from billing.run.context import RunContext
from billing.run.load import load_accounts
from foundation.errors import Refusal
from pricing.errors import PricingError
from pricing.periods import add_months, supply_year
from subscriptions.models import Contract

Reason = Instalment.Reason
REASONS = (Reason.COOLING_OFF, Reason.SII, Reason.DISTRIBUTOR)
_COOLING_OFF = timedelta(days=14)


class UnableToRaiseInstalment(Refusal):
    pass


@transaction.atomic
def raise_instalment(*, contract: Contract, consumo_storico: Decimal, reason: str, today: date) -> Instalment:
    """An early update on a new yearly figure, from the first month not yet billed. Never downward."""
    lock_contracts([contract.pk])
    context = RunContext.load(month=today.replace(day=1), today=today)
    [account] = load_accounts([contract.pk], versions=context.versions)
    origin = rata_origin(account, context.versions)
    if origin is None or account.is_closed:
        raise UnableToRaiseInstalment(_("This contract is not on Rata Fissa."))
    _check_timing(contract, reason, origin, today)

    month = max(account.unbilled_from, origin)
    try:
        if not has_begun(account.instalments, origin):
            account.instalments.append(first_instalment(account, first_month=month, context=context))
            account.instalments[-1].save()
        current = account.instalments[-1]
        raised = compute_instalment(
            account,
            first_month=max(month, current.first_month),
            reason=Reason(reason),
            consumo_storico=consumo_storico,
            cuscinetto=current.cuscinetto,
            context=context,
        )
    except PricingError as error:
        raise UnableToRaiseInstalment(
            _("The contract cannot be priced: %(detail)s.") % {"detail": error}
        ) from error
    if consumo_storico <= current.consumo_storico or raised.amount <= current.amount:
        raise UnableToRaiseInstalment(_("An early update can only raise the instalment."))
    raised.save()
    announce(raised)
    return raised


def _check_timing(contract: Contract, reason: str, origin: date, today: date) -> None:
    if reason == Reason.COOLING_OFF:
        if not contract.signed_at or today > timezone.localdate(contract.signed_at) + _COOLING_OFF:
            raise UnableToRaiseInstalment(_("The cooling-off period is over."))
    elif reason == Reason.SII:
        if today >= add_months(origin, 2):
            raise UnableToRaiseInstalment(_("SII data counts only in the first two months of supply."))
    elif reason == Reason.DISTRIBUTOR:
        if today < add_months(supply_year(origin, max(today, origin)).start, 2):
            raise UnableToRaiseInstalment(
                _("The distributor's data counts from the third month of the supply year.")
            )
    else:
        raise UnableToRaiseInstalment(_("This reason does not allow an early update."))
