"""Drafts that must not go out: those on example values in production, and those too large to trust."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.conf import settings

from billing.frozen import examples_in
from billing.models import Bill, Hold
from billing.run.context import RunContext
from billing.run.draft import Draft
from pricing.periods import Period, add_months


def examples_behind(draft: Draft, context: RunContext) -> list[str]:
    names = set()
    for revision in draft.revisions:
        if revision.sheet and revision.inputs:
            names.update(examples_in(revision.sheet))
            if any(context.versions[each.version_id].terms.has_examples for each in revision.inputs.versions):
                names.update(line.code for line in revision.lines if line.formula.rests_on_example)
    names.update(
        line.code for month, _, line in draft.lines if month is None and line.formula.rests_on_example
    )
    return sorted(names)


def anomalous(drafts: Sequence[Draft], today: date) -> Iterator[Draft]:
    """Large bills that also dwarf each of the contract's last year, unless staff released that very total."""
    large = {
        draft.contract_id: draft
        for draft in drafts
        if abs(draft.totals.total) > settings.BILL_REVIEW_FROM * _months(draft.period)
    }
    if not large:
        return
    usual: dict[int, Decimal] = {}
    earlier = Bill.objects.filter(
        contract__among=large,
        kind=Bill.Kind.PERIODIC,
        credit_note=None,
        issue_date__gte=add_months(today, -12),
    )
    for contract_id, total, start, end in earlier.values_list("contract", "total", "start_date", "end_date"):
        usual[contract_id] = max(usual.get(contract_id, Decimal(0)), total / _months(Period(start, end)))
    released = Hold.objects.filter(contract__among=large, released_by__isnull=False)
    released_totals = dict(released.values_list("contract", "total"))
    for contract_id, draft in large.items():
        limit = settings.BILL_REVIEW_FIRST_FROM
        if contract_id in usual:
            limit = usual[contract_id] * settings.BILL_REVIEW_FACTOR
        total = draft.totals.total
        if abs(total) > limit * _months(draft.period) and released_totals.get(contract_id) != total:
            yield draft


def _months(period: Period) -> Decimal:
    return max(Decimal(period.days) / 30, Decimal(1))
