"""What staff record about debits when no file from the bank says it."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from billing.payments.debits.outcomes import fail_debit, release_debits, settle_debits
from billing.payments.models import Debit, DebitFile
from foundation.errors import Refusal


class UnableToRecordOutcome(Refusal):
    pass


def record_collected(*, file: DebitFile, today: date) -> None:
    if not settle_debits(file.debits.filter(collection_date__lte=today)):
        raise UnableToRecordOutcome(_("None of its debits is with the bank and due by today."))


@transaction.atomic
def record_never_taken(*, file: DebitFile, today: date) -> None:
    if not release_debits(file.debits.all(), today=today):
        raise UnableToRecordOutcome(_("None of its debits is with the bank."))
    # Looked at last, under the locks that the release took.
    if file.debits.filter(status__in=[Debit.Status.SETTLED, Debit.Status.RETURNED]).exists():
        raise UnableToRecordOutcome(
            _("The bank has collected some of this file, so sending the rest again could collect it twice.")
        )


def record_return(*, debit: Debit, reason_code: str, today: date) -> None:
    if not fail_debit(debit=debit, reason_code=reason_code.upper(), money_moved=True, today=today):
        raise UnableToRecordOutcome(_("This debit is already recorded as unpaid."))
