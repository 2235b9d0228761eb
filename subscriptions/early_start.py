"""A supply starts during the ripensamento only at the customer's express request."""

from datetime import date

from django.utils.translation import gettext as _

from foundation.errors import Refusal
from foundation.formatting import short_date
from pricing.periods import DAY
from subscriptions.models import Application
from subscriptions.notice_periods import last_day_to_withdraw


class UnableToStartEarly(Refusal):
    pass


def require_request_if_early(application: Application, start_date: date) -> None:
    last_date = last_day_to_withdraw(application.customer.kind, application.signed_at)
    if last_date and start_date <= last_date and not application.early_start:
        raise UnableToStartEarly(
            _(
                "The customer has not asked to start during the ripensamento. Start on %(date)s or later, "
                "or first record their request on the application."
            )
            % {"date": short_date(last_date + DAY)}
        )


def record_early_start_request(*, application: Application) -> None:
    """For a request made after signing."""
    if not Application.objects.filter(pk=application.pk, early_start=False).update(early_start=True):
        raise UnableToStartEarly(_("The request is already on record."))
