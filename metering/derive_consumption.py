"""Bring `MonthlyConsumption` in line with the stored readings and curves, many points at a time."""

import json
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction

from foundation.bulk import in_chunks
from metering import derivation
from metering.bulk_rows import AT_A_TIME, Values, band_columns, write_rows
from metering.derivation import Month
from metering.measures import Metered, metered_months
from metering.meter_data import Registers
from metering.models import MonthlyConsumption, ReadingKind
from metering.queries import stored_curve_days, stored_readings, stored_statements
from metering.registers import Interval, intervals
from metering.signals import consumption_changed
from pricing.money import ONE
from pricing.periods import Period
from pricing.supply import Commodity, Meter
from subscriptions.models import Contract


def lock_contracts_at_points(point_ids: Collection[int]) -> None:
    """In id order, as the bill run does, so that neither waits for the other in a circle."""
    contracts = Contract.objects.filter(point__among=point_ids).order_by("pk")
    list(contracts.select_for_update(no_key=True).values_list("pk"))


@transaction.atomic
def derive_consumption(*, changed_since: Mapping[int, date]) -> None:
    """`changed_since` gives, by point id, the first day whose meter data or contract changed."""
    lock_contracts_at_points(changed_since)
    for chunk in in_chunks(sorted(changed_since), AT_A_TIME):
        _store(_derive({point_id: changed_since[point_id] for point_id in chunk}))


def derive_for_locked_contract(contract: Contract) -> None:
    """Locking the point's other contracts as well would take them out of order."""
    derived = _derive({contract.point_id: date.min})
    _store({contract.pk: derived[contract.pk]} if contract.pk in derived else {})


def _derive(changed_since: Mapping[int, date]) -> dict[int, tuple[date, dict[date, Month]]]:
    """By contract id: the first month that may have changed, and the months from that one on."""
    contracts: dict[int, list[Any]] = defaultdict(list)
    for row in (
        Contract.objects.filter(point__among=changed_since)
        .exclude(status=Contract.Status.CANCELLED)
        .values_list(
            "pk", "point", "start_date", "end_date", "first_billed_date",
            "point__commodity", "point__meter", "point__c", named=True,
        )
    ):  # fmt: skip
        contracts[row.point].append(row)

    readings = stored_readings(contracts)
    first_months = {
        point: _first_month_affected(readings[point], changed_since[point]) for point in contracts
    }
    measured = {
        point: _intervals(readings[point], rows, first_months[point]) for point, rows in contracts.items()
    }
    starts = [*first_months.values(), *(each[0].period.start for each in measured.values() if each)]
    curves = stored_curve_days(contracts, since=min(starts, default=date.max))
    statements = stored_statements(contracts)
    return {
        row.pk: (
            first_months[point],
            derivation.months(
                measured[point],
                curves[point],
                statements[point],
                within=Period(row.start_date, row.end_date or date.max),
                since=first_months[point],
                by_band=row.point__meter == Meter.BANDS,
            ),
        )
        for point, rows in contracts.items()
        for row in rows
    }


def _first_month_affected(readings: Sequence[Registers], since: date) -> date:
    """A change reaches back to the actual reading before it, and no further."""
    earlier = [each for each in readings if each.read_date < since]
    actual = [each.read_date for each in earlier if each.kind == ReadingKind.ACTUAL]
    return max(actual, default=min((each.read_date for each in earlier), default=since)).replace(day=1)


def _intervals(readings: Sequence[Registers], contracts: Sequence[Any], since: date) -> list[Interval]:
    point = contracts[0]
    found = intervals(
        readings,
        factor=point.point__c if point.point__commodity == Commodity.GAS else ONE,
        first_days={
            day for each in contracts for day in (each.start_date, each.first_billed_date, each.end_date)
        },
    )
    return [each for each in found if each.period.end > since]


def _store(derived: Mapping[int, tuple[date, Mapping[date, Month]]]) -> None:
    earliest = min((since for since, _ in derived.values()), default=date.max)
    stored = metered_months(derived, Period(earliest, date.max))
    added: list[Values] = []
    changed: list[Values] = []
    gone: dict[date, list[int]] = defaultdict(list)
    first_months: dict[int, date] = {}
    for contract_id, (since, months) in derived.items():
        before = {month: each for month, each in stored[contract_id].items() if month >= since}
        for month in sorted(before.keys() | months.keys()):
            old, new = before.get(month), months.get(month)
            if new is None:
                gone[month].append(contract_id)
            elif old is None:
                added.append(_as_row(contract_id, month, new, None) | {"readings": json.dumps(new.readings)})
            elif new == (old.covered_days, old.kind, old.total, old.bands, old.readings):
                continue
            else:
                changed.append(_as_row(contract_id, month, new, _peak_that_still_holds(old, new)))
            first_months.setdefault(contract_id, month)

    for month, contract_ids in gone.items():
        MonthlyConsumption.objects.filter(contract__among=contract_ids, month=month).delete()
    write_rows(MonthlyConsumption, new=added, changed=changed, unique=["contract_id", "month"])
    if first_months:
        consumption_changed.send(MonthlyConsumption, first_months=first_months)


def _peak_that_still_holds(old: Metered, new: Month) -> Decimal | None:
    """Staff enter the peak-hour kWh for one total; with another total they must enter them again."""
    return old.peak if old.total == new.total else None


def _as_row(contract_id: int, month: date, derived: Month, peak: Decimal | None) -> Values:
    values = derived._asdict()
    return (
        band_columns(values.pop("bands"))
        | values
        | {"contract_id": contract_id, "month": month, "peak": peak}
    )
