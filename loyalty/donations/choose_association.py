from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from billing.ledger import lock_contracts
from foundation.errors import Refusal
from loyalty.donations.queries import associations_of, donates
from loyalty.models import Association, Pledge
from subscriptions.models import Contract


class UnableToChoose(Refusal):
    pass


@transaction.atomic
def choose_association(*, contract: Contract, association: Association, today: date) -> Pledge:
    """A first choice also takes what has accrued in years not yet closed. A change holds from next year."""
    if not donates(contract, today):
        raise UnableToChoose(_("This supply is not on terms with a donation."))
    if not associations_of(contract.supplier_id).contains(association):
        raise UnableToChoose(_("This association cannot be chosen."))
    lock_contracts([contract.pk])
    is_change = contract.pledges.exists() and contract.bills.exists()
    first_year = today.year + 1 if is_change else min(today, contract.start_date).year
    contract.pledges.filter(first_year__gte=first_year).delete()
    if (current := contract.pledges.last()) and current.association_id == association.pk:
        return current
    return contract.pledges.create(association=association, first_year=first_year)
