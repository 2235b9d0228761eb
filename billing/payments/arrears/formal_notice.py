"""The costituzione in mora, which staff send by PEC or registered post."""

from datetime import date, datetime, timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from billing.ledger import lock_contracts
from billing.payments.arrears.chase_arrears import is_in_arrears, warrants_notice
from billing.payments.arrears.notice_letter import notice_letter
from billing.payments.debts import debt_on
from billing.payments.models import FormalNotice
from foundation.errors import Refusal
from pricing.calendars import WORKING_DAYS
from pricing.supply import Commodity

_WORKING_DAYS_AFTER_THE_LAST_DAY = 3
_REDUCTION_AFTER_RECEIPT = timedelta(days=25)
_SUSPENSION_AFTER_RECEIPT = timedelta(days=40)


class UnableToIssueNotice(Refusal):
    pass


@transaction.atomic
def issue_notice(*, notice: FormalNotice, channel: str, now: datetime) -> None:
    """Fix its dates and its letter, which must leave today."""
    today = timezone.localdate(now)
    lock_contracts([notice.bill.contract_id])
    notice.refresh_from_db()
    debt = debt_on(notice.bill_id)
    if notice.sent_date:
        raise UnableToIssueNotice(_("This notice has already been issued."))
    if not (debt and is_in_arrears(debt, today) and warrants_notice(debt)):
        raise UnableToIssueNotice(
            _("The bill is paid, being collected or in instalments, or only the canone is left.")
        )
    by_pec = channel == FormalNotice.Channel.PEC
    if by_pec and not notice.bill.customer.pec:
        raise UnableToIssueNotice(_("The customer has no PEC address."))
    receipt = today if by_pec else today + timedelta(days=settings.NOTICE_DAYS_IN_THE_POST)
    notice.channel, notice.sent_date, notice.amount = channel, today, debt.owed
    notice.pay_by_date = WORKING_DAYS.on_or_after(receipt + timedelta(days=settings.NOTICE_DAYS_TO_PAY))
    _set_earliest_requests(notice, receipt)
    with translation.override(settings.LANGUAGE_CODE):
        notice.pdf = notice_letter(notice, debt, now)
    notice.save()


def record_receipt(*, notice: FormalNotice, received_date: date, today: date) -> None:
    """A late delivery moves the earliest requests on. An early one does not undercut the letter."""
    if notice.sent_date is None or not notice.sent_date <= received_date <= today:
        raise UnableToIssueNotice(_("The day of receipt lies between the day it was sent and today."))
    notice.received_date = received_date
    _set_earliest_requests(notice, received_date)
    notice.save(update_fields=["received_date", "reduction_date", "suspension_date"])


def _set_earliest_requests(notice: FormalNotice, receipt: date) -> None:
    assert notice.pay_by_date is not None
    earliest = WORKING_DAYS.add(notice.pay_by_date, _WORKING_DAYS_AFTER_THE_LAST_DAY)
    notice.suspension_date = max(notice.suspension_date or earliest, receipt + _SUSPENSION_AFTER_RECEIPT)
    if notice.bill.contract.point.commodity == Commodity.ELECTRICITY:
        notice.reduction_date = max(notice.reduction_date or earliest, receipt + _REDUCTION_AFTER_RECEIPT)
