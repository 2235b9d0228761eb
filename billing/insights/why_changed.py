"""The difference between two bills, in parts that add up to it exactly."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.frozen import thaw_rates
from billing.models import Bill, RateSheet
from billing.queries import lines_of, months_of, rata_fissa_of
from billing.stored_lines import BilledLine
from foundation.formatting import quantity, unit_price
from offers.line_names import group_name, line_name
from offers.models import OfferVersion
from pricing.attribution import Factor, RatedMonth, attribute, with_vat
from pricing.lines import Group, Origin
from pricing.money import ZERO, cents, six_places
from pricing.periods import add_months

_COMPARABLE = (Bill.Kind.PERIODIC, Bill.Kind.CLOSING)
_CHARGES = (Group.SALE, Group.NETWORK, Group.SYSTEM)
_MOST_NAMED = 4
_ITEMS = (Group.INSTALMENT, Group.BONUS, Group.OTHER, Group.CANONE)
_RICALCOLI, _CREDIT = "ricalcoli", "credit"
_INSIDE_THE_RATA = (*Factor, Group.INSTALMENT, _RICALCOLI)
_ALWAYS_SHOWN = (Factor.CONSUMPTION, Factor.MARKET, Factor.TERMS, Factor.REGULATED, Factor.TAXES)

_NAMES = {
    Factor.CONSUMPTION: gettext_lazy("Consumption"),
    Factor.MARKET: gettext_lazy("Market price"),
    Factor.TERMS: gettext_lazy("Contract terms"),
    Factor.REGULATED: gettext_lazy("Regulated charges"),
    Factor.TAXES: gettext_lazy("Tax rates"),
    Factor.DAYS: gettext_lazy("Days billed"),
    Factor.BRACKETS: gettext_lazy("Yearly brackets"),
    _RICALCOLI: gettext_lazy("Ricalcoli of earlier months"),
    _CREDIT: gettext_lazy("Earlier credit used"),
}
_NOTES: dict[str, object] = {
    Factor.TERMS: gettext_lazy("The offer's prices, fees and discounts, or the supply's power and use."),
    Factor.REGULATED: gettext_lazy("Network, system and dispatching charges, the same with every supplier."),
    Factor.TAXES: gettext_lazy("Excise and VAT rates, set by law."),
    Factor.BRACKETS: gettext_lazy(
        "Some prices and taxes depend on how much you have used so far in the year."
    ),
    Group.INSTALMENT: gettext_lazy(
        "The cuscinetto takes up the difference between real cost and instalment."
    ),
}


class Part(NamedTuple):
    code: str  # a Factor, a Group of items, "ricalcoli" or "credit"
    name: str
    amount: Decimal  # with VAT
    note: str


@dataclass(frozen=True)
class Change:
    earlier: Bill
    difference: Decimal  # of the amounts due
    parts: tuple[Part, ...]
    rounding: Decimal  # the cents that the largest factor took so that all add up
    is_on_rata_fissa: bool  # both bills, with no settlement of the cuscinetto

    @property
    def amounts(self) -> list[Decimal]:
        return [part.amount for part in self.parts]

    @property
    def main_part(self) -> Part | None:
        """The one that pushed hardest in the direction that the bill went."""
        parts = self.parts
        if self.is_on_rata_fissa:
            # The cuscinetto takes up the real cost, so all of that together is the change in the instalment.
            rata = sum((part.amount for part in parts if part.code in _INSIDE_THE_RATA), ZERO)
            on_top = (part for part in parts if part.code not in _INSIDE_THE_RATA)
            parts = (Part(Group.INSTALMENT, _("The instalment changed"), rata, ""), *on_top)
        return max(parts, key=lambda part: part.amount * self.difference) if self.difference else None


def previous_bill(bill: Bill) -> Bill | None:
    return _earlier_bills(bill).first()


def bill_a_year_before(bill: Bill) -> Bill | None:
    month = add_months(bill.period.last_day.replace(day=1), -12)
    return _earlier_bills(bill).filter(start_date__lt=add_months(month, 1), end_date__gt=month).first()


def _earlier_bills(bill: Bill) -> QuerySet[Bill]:
    """The customer's own for this point, whoever supplied it."""
    if bill.kind not in _COMPARABLE:
        return Bill.objects.none()
    return Bill.objects.filter(
        customer=bill.customer_id,
        contract__point=bill.contract.point_id,
        kind__in=_COMPARABLE,
        credit_note=None,
        start_date__lt=bill.start_date,
    ).order_by("-start_date", "-pk")


def why_changed(*, bill: Bill, earlier: Bill) -> Change:
    old_lines, new_lines = lines_of(earlier), lines_of(bill)
    factors = attribute(_rated_months(earlier), _rated_months(bill))
    exact: dict[str, Decimal] = dict(factors.items())
    old_items, new_items = _items(earlier, old_lines), _items(bill, new_lines)
    exact |= {code: amount - old_items[code] for code, amount in new_items.items()}

    difference = bill.amount_due - earlier.amount_due
    amounts = {code: cents(amount) for code, amount in exact.items()}
    rounding = difference - sum(amounts.values())
    # Only VAT is rounded apart, so the cents never go to the canone or to credit, which bear none.
    takers = factors if any(factors.values()) else exact.keys() - {Group.CANONE, _CREDIT}
    amounts[max(sorted(takers), key=lambda code: abs(exact[code]))] += rounding

    unit = bill.contract.supply.commodity.unit
    notes = _NOTES | {
        Factor.CONSUMPTION: _from_to(*(quantity(round(each.quantity, 1), unit) for each in (earlier, bill))),
        Factor.DAYS: _from_to(earlier.period.days, bill.period.days),
        Factor.MARKET: _market_note(old_lines, new_lines, unit),
        Factor.TERMS: _repriced(old_lines, new_lines, Origin.OFFER) or _NOTES[Factor.TERMS],
        Factor.REGULATED: _repriced(old_lines, new_lines, Origin.REGULATED) or _NOTES[Factor.REGULATED],
    }
    codes = [*_ALWAYS_SHOWN, *(code for code in amounts if amounts[code] and code not in _ALWAYS_SHOWN)]
    parts = tuple(
        Part(str(code), str(_NAMES.get(code) or group_name(code)), amounts[code], str(notes.get(code, "")))
        for code in codes
    )
    statements = rata_fissa_of(earlier), rata_fissa_of(bill)
    is_flat = all(each and not each.settled for each in statements)
    return Change(earlier, difference, parts, rounding, is_flat)


def _rated_months(bill: Bill) -> list[RatedMonth]:
    """Those that the bill charged for the first time."""
    months = [
        (each.inputs, each.rate_sheet_id)
        for each in months_of(bill)
        if each.inputs and each.rate_sheet_id and not each.earlier
    ]
    version_ids = {applied.version_id for inputs, _sheet in months for applied in inputs.versions}
    versions = OfferVersion.objects.select_related("offer").in_bulk(version_ids)
    sheets = RateSheet.objects.in_bulk({sheet_id for _inputs, sheet_id in months})
    return [RatedMonth(inputs.supply_month(versions), thaw_rates(sheets[pk])) for inputs, pk in months]


def _items(bill: Bill, lines: list[BilledLine]) -> dict[str, Decimal]:
    """All that the amount due holds beside its own months' energy."""
    own = [each.line for each in lines if not each.is_ricalcolo]
    return {
        _RICALCOLI: with_vat(each.line for each in lines if each.is_ricalcolo),
        **{group: with_vat(line for line in own if line.group is group) for group in _ITEMS},
        _CREDIT: -bill.credit_used,
    }


def _repriced(old_lines: list[BilledLine], new_lines: list[BilledLine], origin: Origin) -> str:
    """Names the charges whose values from that origin differ, unless they are too many to read."""
    old, new = (
        {
            (line_name(line.code, line.label), each.name, each.value)
            for _month, is_ricalcolo, line in lines
            for each in line.formula.inputs
            if each.origin is origin and line.group in _CHARGES and not is_ricalcolo
        }
        for lines in (old_lines, new_lines)
    )
    names = sorted({name for name, *_value in old ^ new})
    return (
        _("What changed: %(names)s.") % {"names": ", ".join(names)} if 0 < len(names) <= _MOST_NAMED else ""
    )


def _market_note(old_lines: list[BilledLine], new_lines: list[BilledLine], unit: str) -> str:
    old, new = dict(_mean_index(old_lines)), dict(_mean_index(new_lines))
    return " ".join(
        _("%(index)s went from %(before)s to %(after)s.")
        % {"index": name, "before": unit_price(old[name], unit), "after": unit_price(new[name], unit)}
        for name in ("PUN", "PSV")
        if name in old and name in new
    ) or _("The wholesale index, for an offer that follows one.")


def _mean_index(lines: Iterable[BilledLine]) -> Iterator[tuple[str, Decimal]]:
    """Each index, weighted by the consumption that it priced."""
    weighed: dict[str, list[tuple[Decimal, Decimal]]] = {}
    for _month, is_ricalcolo, line in lines:
        index = next((each for each in line.formula.inputs if each.origin is Origin.INDEX), None)
        if index and not is_ricalcolo:
            weighed.setdefault(index.name.split()[0], []).append((index.value, line.quantity))
    for name, pairs in weighed.items():
        cost = sum((value * weight for value, weight in pairs), ZERO)
        yield name, six_places(cost / sum(weight for _value, weight in pairs))


def _from_to(before: object, after: object) -> str:
    return _("From %(before)s to %(after)s.") % {"before": before, "after": after}
