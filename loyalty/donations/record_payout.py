from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import User
from foundation.errors import Refusal
from loyalty.models import Statement


class UnableToRecordPayout(Refusal):
    pass


@transaction.atomic
def record_payout(
    *, statement: Statement, paid_date: date, reference: str, by: User | None = None, today: date
) -> None:
    statement.refresh_from_db(from_queryset=Statement.objects.select_for_update(no_key=True))
    if not statement.payable:
        raise UnableToRecordPayout(_("There is nothing to pay out: the amount is carried forward."))
    if statement.paid_date:
        raise UnableToRecordPayout(_("This payout is already recorded."))
    if paid_date.year <= statement.year or paid_date > today:
        raise UnableToRecordPayout(_("The date must be after the statement's year, and not in the future."))
    statement.paid_date, statement.reference, statement.recorded_by = paid_date, reference, by
    statement.save(update_fields=["paid_date", "reference", "recorded_by"])
