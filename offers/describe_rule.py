"""One charge rule in plain words."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from foundation.formatting import NO_BREAK, euro, number, quantity
from offers.line_names import line_name
from pricing.rates import Index
from pricing.rules import (
    Banding,
    Condition,
    FixedPrice,
    IndexedPrice,
    Losses,
    OneOffFee,
    PassThrough,
    PercentDiscount,
    Rule,
    UnitRule,
    YearlyFee,
)
from pricing.supply import Commodity
from pricing.terms import Terms

_WITH = {
    Condition.E_BILL: gettext_lazy("with a digital bill"),
    Condition.DIRECT_DEBIT: gettext_lazy("with direct debit"),
    Condition.HOURLY_PRICE: gettext_lazy("with the hourly price option, from 55 kW"),
}
_WITHOUT = {
    Condition.E_BILL: gettext_lazy("with a paper bill"),
    Condition.DIRECT_DEBIT: gettext_lazy("without direct debit"),
    Condition.HOURLY_PRICE: gettext_lazy("without the hourly price option"),
}
_INDICES = {
    Index.PUN: gettext_lazy("The PUN is Italy's wholesale price of electricity."),
    Index.PSV: gettext_lazy("The PSV is Italy's wholesale price of gas."),
    Index.GO: gettext_lazy("The GO index is the market price of guarantees of origin."),
}
_BANDINGS = {
    Banding.SINGLE: gettext_lazy("The index is the mean of each month."),
    Banding.F1_F2_F3: gettext_lazy("The index is the mean of each month, in bands F1, F2 and F3."),
    Banding.F1_F23: gettext_lazy("The index is the mean of each month, in bands F1 and F23."),
}


@dataclass(frozen=True)
class Term:
    label: str
    value: str
    scope: str = ""  # when and for whom, if not always and for all
    note: str = ""
    is_example: bool = False


def describe_rule(rule: Rule, terms: Terms) -> Term:
    name = line_name(rule.code, rule.label)
    return Term(name, _price(rule, terms), _scope(rule, terms.commodity), _note(rule, terms), rule.example)


def main_prices(terms: Terms) -> list[Rule]:
    return [rule for rule in terms.rules if isinstance(rule, UnitRule | YearlyFee) and not rule.is_discount]


def later_prices(terms: Terms) -> list[Term]:
    return [describe_rule(rule, terms) for rule in main_prices(terms) if rule.first_month > 1]


def for_whom(rule: Rule) -> Iterator[str]:
    """The powers and the choices that the rule is limited to."""
    if rule.from_kw is not None:
        yield _("from %(power)s available") % {"power": quantity(rule.from_kw, "kW")}
    if rule.below_kw is not None:
        yield _("below %(power)s available") % {"power": quantity(rule.below_kw, "kW")}
    if rule.only_with:
        yield str(_WITH[rule.only_with])
    if rule.only_without:
        yield str(_WITHOUT[rule.only_without])


def _per_unit(price: Decimal, unit: str) -> str:
    """0,0091 €/kWh: as a contract writes it, without a bill's trailing zeros."""
    text = number(price, 2) if price == round(price, 2) else number(price)
    return f"{text}{NO_BREAK}€/{unit}"


def _per_year(amount: Decimal) -> str:
    return _("%(amount)s a year") % {"amount": euro(amount)}


def _price(rule: Rule, terms: Terms) -> str:
    unit = terms.commodity.unit
    match rule:
        case IndexedPrice():
            return _formula(rule, unit)
        case FixedPrice(f1=Decimal() as f1, f2=Decimal() as f2, f3=Decimal() as f3):
            return " · ".join(f"F{n} {_per_unit(price, unit)}" for n, price in enumerate((f1, f2, f3), 1))
        case FixedPrice():
            return _per_unit(rule.price, unit)
        case YearlyFee():
            return _per_year(rule.amount)
        case OneOffFee():
            return euro(rule.amount)
        case PercentDiscount():
            target = next(each for each in terms.rules if each.code == rule.of)
            values = {"percent": number(rule.percent), "charge": line_name(target.code, target.label)}
            return _("%(percent)s%% off “%(charge)s”") % values
    return _("At the regulated rate")


def _scope(rule: Rule, commodity: Commodity) -> str:
    text = ", ".join(_limits(rule, commodity.unit))
    return text[:1].upper() + text[1:]


def _note(rule: Rule, terms: Terms) -> str:
    notes = list(_notes(rule, terms))
    if isinstance(rule, UnitRule) and rule.pcs_adjusted:
        notes.append(_("Adjusted to the local calorific value (PCS)."))
    return " ".join(notes)


def _formula(rule: IndexedPrice, unit: str) -> str:
    spread = f" {'−' if rule.spread < 0 else '+'} {_per_unit(abs(rule.spread), unit)}" if rule.spread else ""
    if rule.losses is Losses.NONE:
        return f"{rule.index}{spread}" if spread else _("%(index)s index") % {"index": rule.index}
    losses = _("(1 + losses)").replace(" ", NO_BREAK)
    if rule.losses is Losses.ON_ALL and spread:
        return f"({rule.index}{spread}) × {losses}"
    return f"{rule.index} × {losses}{spread}"


def _limits(rule: Rule, unit: str) -> Iterator[str]:
    months = {"first": rule.first_month, "last": rule.last_month}
    if rule.last_month:
        yield _("months %(first)s to %(last)s") % months
    elif rule.first_month > 1:
        yield _("from month %(first)s") % months
    if isinstance(rule, UnitRule) and rule.above_yearly:
        yield _("beyond %(volume)s a year") % {"volume": quantity(rule.above_yearly, unit)}
    if isinstance(rule, UnitRule) and rule.up_to_yearly:
        yield _("up to %(volume)s a year") % {"volume": quantity(rule.up_to_yearly, unit)}
    yield from for_whom(rule)


def _notes(rule: Rule, terms: Terms) -> Iterator[str]:
    unit = terms.commodity.unit
    match rule:
        case IndexedPrice():
            yield from _index_notes(rule)
        case FixedPrice() if terms.commodity is Commodity.ELECTRICITY:
            if rule.f1 is not None:
                yield _("%(price)s on a single-rate meter.") % {"price": _per_unit(rule.price, unit)}
            yield _("Network losses are added.") if rule.add_losses else _("Network losses are included.")
        case PassThrough(add_losses=True):
            yield _("Network losses are added.")
        case PercentDiscount(cap=Decimal() as cap):
            yearly = any(isinstance(each, YearlyFee) and each.code == rule.of for each in terms.rules)
            yield _("At most %(cap)s.") % {"cap": _per_year(cap) if yearly else _per_unit(cap, unit)}


def _index_notes(rule: IndexedPrice) -> Iterator[str]:
    yield str(_INDICES[rule.index])
    yield str(_BANDINGS[rule.banding])
    if rule.banding is not Banding.SINGLE:
        yield _("A single-rate meter takes the mean of all hours.")
    if rule.losses is not Losses.NONE:
        yield _("Losses are the share of energy lost in the network, which ARERA sets.")
    if rule.losses is Losses.OWN_LINE:
        yield _("Losses have their own line on the bill.")
    if rule.carry_forward:
        yield _("A month with no value takes the last one.")
