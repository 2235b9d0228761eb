from datetime import date
from typing import Any

from django.dispatch import receiver

from billing.mark_for_ricalcolo import Span, count_bills_using, mark_from, mark_outdated_rates
from metering.signals import consumption_changed
from subscriptions.models import Contract
from subscriptions.signals import contract_amended
from tariffs.queries import current_rates
from tariffs.signals import rates_changed, usage_asked


@receiver(consumption_changed)
def mark_changed_consumption(first_months: dict[int, date], **kwargs: Any) -> None:
    mark_from(first_months)


@receiver(contract_amended)
def mark_amended_contract(contract: Contract, from_date: date, **kwargs: Any) -> None:
    # A fee dated after the supply ends belongs to its last month.
    mark_from({contract.pk: min(from_date, contract.period.last_day)})


@receiver(rates_changed)
def mark_changed_rates(spans: list[Span], **kwargs: Any) -> None:
    mark_outdated_rates(current_rates(), spans=spans)


@receiver(usage_asked)
def count_bills(spans: list[Span], **kwargs: Any) -> int:
    return count_bills_using(spans)
