"""Noticing billed months whose inputs have changed."""

from collections.abc import Iterable, Mapping
from datetime import date

from django.db.models import Max, QuerySet

from billing.frozen import answer_record, lookup_name, parse_lookup, same_figures
from billing.models import BilledMonth, RateSheet, RicalcoloMark
from foundation.bulk import in_chunks
from pricing.periods import Period
from pricing.rates import Lookup, RateKey, Rates

Span = tuple[RateKey, Period]


def mark_from(first_dates: Mapping[int, date]) -> None:
    """For each contract id, the day from which something changed. Months not yet billed need no mark."""
    billed = (
        BilledMonth.objects.filter(contract__among=first_dates).values_list("contract").annotate(Max("month"))
    )
    months = ((contract_id, first_dates[contract_id].replace(day=1), last) for contract_id, last in billed)
    mark((contract_id, month) for contract_id, month, last in months if month <= last)


def mark(months: Iterable[tuple[int, date]]) -> None:
    for batch in in_chunks(months, 5000):
        marks = [RicalcoloMark(contract_id=contract_id, month=month) for contract_id, month in batch]
        RicalcoloMark.objects.bulk_create(marks, ignore_conflicts=True)


def outdated_sheets(rates: Rates, *, spans: Iterable[Span] | None = None) -> list[int]:
    """The stored rate sheets, or just those that read these spans, with a figure that is no longer current."""
    sheets = RateSheet.objects.all() if spans is None else _sheets_reading(spans)
    return [
        sheet_id
        for sheet_id, names, answers in sheets.values_list("id", "lookups", "answers").iterator()
        if not all(
            same_figures(answer, answer_record(parse_lookup(name), rates))
            for name, answer in zip(names, answers, strict=True)
        )
    ]


def months_priced_on(sheet_ids: list[int]) -> "QuerySet[BilledMonth, tuple[int, date]]":
    standing = BilledMonth.objects.filter(rate_sheet__in=sheet_ids).standing()
    return standing.order_by("contract", "month").values_list("contract", "month")


def mark_outdated_rates(rates: Rates, *, spans: Iterable[Span] | None = None) -> None:
    mark(months_priced_on(outdated_sheets(rates, spans=spans)).iterator())


def count_bills_using(spans: Iterable[Span]) -> int:
    months = BilledMonth.objects.filter(rate_sheet__in=_sheets_reading(spans)).standing()
    return months.exclude(bill=None).values("bill").distinct().count()


def _sheets_reading(spans: Iterable[Span]) -> QuerySet[RateSheet]:
    names = {lookup_name(Lookup(key, days.month)) for key, period in spans for days in period.by_month()}
    return RateSheet.objects.filter(lookups__overlap=sorted(names))
