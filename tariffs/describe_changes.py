"""Changes to rates in words, for staff to review on any screen or import."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from foundation import formatting
from foundation.imports.outcome import Change, Outcome
from pricing.rates import Status
from tariffs.change_rates import RateChanges
from tariffs.models import SourcedValue


def describe_changes(result: RateChanges) -> Outcome:
    outcome = Outcome(unchanged=result.unchanged)
    for old, new in result.changes:
        before = ", ".join(dict.fromkeys(map(figure, old)))
        outcome.add(Change(str(new or old[0]), before, figure(new) if new else ""))
    outcome.notes += [
        _("%(what)s is left out: a firmer value is stored.") % {"what": each} for each in result.outranked
    ]
    outcome.warnings += [
        _("%(what)s: %(value)s is far from the usual %(usual)s. Check the unit and the decimal comma.")
        % {"what": value, "value": figure(value), "usual": exact(usual)}
        for value, usual in result.unusual
    ]
    if result.bills:
        outcome.consequences.append(
            ngettext(
                "%(count)s bill used these values. Its months are marked for ricalcolo in the next bill.",
                "%(count)s bills used these values. Their months are marked for ricalcolo in the next bills.",
                result.bills,
            )
            % {"count": formatting.number(result.bills)}
        )
    return outcome


def describe_entry(entry: Any) -> Change:
    """An entry of `queries.change_log`."""
    row = entry.instance
    if entry.history_type == "-":
        return Change(str(row), figure(row), "")
    if entry.value_before is None:
        return Change(str(row), "", figure(row))
    before = row.altered_copy(value=entry.value_before, status=entry.status_before)
    return Change(str(row), figure(before), figure(row))


def exact(value: Decimal) -> str:
    return formatting.number(value, len(f"{value.normalize():f}".partition(".")[2]))


def figure(row: SourcedValue) -> str:
    amount = f"{exact(row.value)} {row.unit}".strip()
    return amount if row.status == Status.PUBLISHED else f"{amount} ({row.get_status_display().lower()})"
