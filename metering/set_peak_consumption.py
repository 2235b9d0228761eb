from decimal import Decimal

from metering.models import MonthlyConsumption
from metering.signals import consumption_changed
from subscriptions.locking import locked


def set_peak_consumption(*, month: MonthlyConsumption, peak: Decimal | None) -> None:
    """Terna's list of peak hours is not held here, so staff enter these kWh for supplies from 55 kW."""
    with locked(month.contract):
        if (
            MonthlyConsumption.objects.filter(pk=month.pk, total=month.total)
            .exclude(peak=peak)
            .update(peak=peak)
        ):
            consumption_changed.send(MonthlyConsumption, first_months={month.contract_id: month.month})
