"""The day that a supply, or a change of offer, is expected to start."""

from datetime import date, datetime, timedelta

from django.utils import timezone

from offers.models import OfferVersion
from pricing.periods import DAY, add_months, month_of
from pricing.rules import Event
from subscriptions.models import StartRule
from subscriptions.notice_periods import last_day_to_withdraw


def expected_start(
    *, version: OfferVersion, event: str, customer_kind: str, early_start: bool = False, now: datetime
) -> date:
    """By the offer's own table, or else by the commodity's rule once the ripensamento has run out."""
    today = timezone.localdate(now)
    if listed := _from_table(version, today):
        return listed
    cooling_off_end = None if early_start else last_day_to_withdraw(customer_kind, now)
    request_date = cooling_off_end + DAY if cooling_off_end else today
    return default_start(version.offer.commodity, event, request_date)


def offer_change_start(*, version: OfferVersion, customer_kind: str, now: datetime) -> date:
    if version.existing_customers_start_next_month:
        return month_of(timezone.localdate(now)).end
    return expected_start(version=version, event=Event.SWITCH, customer_kind=customer_kind, now=now)


def default_start(commodity: str, event: str, request_date: date) -> date:
    rule = StartRule.objects.filter(commodity=commodity).first() or StartRule()
    if event != Event.SWITCH:
        return request_date + timedelta(days=rule.opening_days)
    if rule.switch_days:
        return request_date + timedelta(days=rule.switch_days)
    return add_months(request_date.replace(day=1), 1 if request_date.day <= rule.cutoff_day else 2)


def _from_table(version: OfferVersion, today: date) -> date | None:
    rows = sorted(
        (date.fromisoformat(row["signed_by"]), date.fromisoformat(row["starts"]))
        for row in version.start_dates
    )
    return next((starts for signed_by, starts in rows if today <= signed_by and today < starts), None)
