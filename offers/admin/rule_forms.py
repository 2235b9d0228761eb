"""A form for each kind of charge rule. Its fields are named as the rule's own."""

from dataclasses import asdict
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from foundation.choices import EVENTS
from offers.describe_rule import main_prices
from offers.line_names import OFFER_LINES, line_name
from pricing.bands import F23Rule
from pricing.errors import InvalidInput
from pricing.rates import Index
from pricing.rules import Banding, Component, Condition, Losses, PassThrough, Rule
from pricing.supply import Commodity
from pricing.terms import Terms, rule_from_record

_CONDITIONS = {
    "": "—",
    Condition.E_BILL.value: _("Digital bill"),
    Condition.DIRECT_DEBIT.value: _("SEPA Direct Debit"),
    Condition.HOURLY_PRICE.value: _("Hourly price option"),
}
_BANDINGS = {
    Banding.SINGLE.value: _("One price for all hours"),
    Banding.F1_F2_F3.value: "F1, F2, F3",
    Banding.F1_F23.value: "F1, F23",
}
_F23_RULES = {
    F23Rule.WEIGHTS.value: _("46% of F2 and 54% of F3"),
    F23Rule.HOURS.value: _("The mean of its hours"),
}
_LOSSES = {
    Losses.ON_INDEX.value: _("index × (1 + losses) + spread"),
    Losses.ON_ALL.value: _("(index + spread) × (1 + losses)"),
    Losses.OWN_LINE.value: _("index + spread, with the index's losses on their own line"),
    Losses.NONE.value: _("index + spread, with no losses"),
}
_ELECTRICITY_ONLY = ("from_kw", "below_kw", "banding", "f23", "losses", "f1", "f2", "f3", "add_losses")
_GAS_ONLY = ("pcs_adjusted",)
_RANGES = (
    ("first_month", "last_month", 0),
    ("above_yearly", "up_to_yearly", Decimal("0.01")),
    ("from_kw", "below_kw", Decimal("0.01")),
)
_LIMITS = (*(name for low, high, _width in _RANGES for name in (low, high)), "only_with", "only_without")


def _price(label: Any, **options: Any) -> forms.DecimalField:
    """The bounds catch a price typed in €/MWh."""
    return forms.DecimalField(label=label, decimal_places=6, min_value=-5, max_value=5, **options)


def _euros(label: Any) -> forms.DecimalField:
    help_text = _("A negative amount is a discount.")
    return forms.DecimalField(label=label, max_digits=7, decimal_places=2, help_text=help_text)


def _limit(label: Any) -> forms.DecimalField:
    return forms.DecimalField(label=label, min_value=0, max_digits=9, decimal_places=2, required=False)


def _suits(component: Component, commodity: Commodity) -> bool:
    try:
        return bool(Terms(commodity, (PassThrough(code=component, component=component),)))
    except InvalidInput:
        return False


class RuleForm(forms.Form):
    """Once valid, it holds the result in `rule`."""

    kind: str
    title: Any
    rule: Rule

    code = forms.ChoiceField(label=_("Line on the bill"), required=False)
    label = forms.CharField(
        label=_("Own name"),
        max_length=60,
        required=False,
        help_text=_("Shown in every language in its place."),
    )
    example = forms.BooleanField(label=_("Example value"), required=False)
    first_month = forms.IntegerField(label=_("From supply month"), min_value=1, max_value=1200, initial=1)
    last_month = forms.IntegerField(label=_("To supply month"), min_value=1, max_value=1200, required=False)
    only_with = forms.ChoiceField(label=_("Only with"), choices=_CONDITIONS, required=False)
    only_without = forms.ChoiceField(label=_("Only without"), choices=_CONDITIONS, required=False)
    from_kw = _limit(_("From available power (kW)"))
    below_kw = _limit(_("Below available power (kW)"))

    def __init__(self, data: Any, *, terms: Terms, editing: Rule | None) -> None:
        super().__init__(data, initial=asdict(editing) if editing else self.suggestions(terms))
        for name in _ELECTRICITY_ONLY if terms.commodity is Commodity.GAS else _GAS_ONLY:
            self.fields.pop(name, None)
        for name, choices in self.choices(terms).items():
            self.fields[name].choices = choices  # type: ignore[attr-defined]

    def suggestions(self, terms: Terms) -> dict[str, Any]:
        """How a new rule starts out."""
        return {}

    def choices(self, terms: Terms) -> dict[str, dict[str, Any]]:
        """The choices that depend on the version, by field."""
        used = {rule.code: line_name(rule.code, rule.label) for rule in terms.rules if rule.kind == self.kind}
        return {"code": {"": _("Another line, with its own name"), **used, **OFFER_LINES}}

    @property
    def fieldsets(self) -> list[tuple[Any, dict[str, Any]]]:
        main = [name for name in self.fields if name not in _LIMITS]
        main.sort(key=lambda name: name == "example")
        limits = [name for name in _LIMITS if name in self.fields]
        return [(None, {"fields": main}), (_("When it applies"), {"fields": limits})]

    def usual_code(self) -> str:
        return slugify(self.cleaned_data["label"]).replace("-", "_")[:40]

    def clean(self) -> None:
        if self.errors:
            return
        given = {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}
        if not given.setdefault("code", self.usual_code()):
            raise ValidationError({"code": _("Choose a line, or give it a name of its own.")})
        for low, high, least_width in _RANGES:
            if high in given and given[high] < given.get(low, 0) + least_width:
                raise ValidationError({high: _("The range must end after it starts.")})
        if "only_with" in given and given["only_with"] == given.get("only_without"):
            raise ValidationError(
                {"only_without": _("With and without the same thing, the rule would never apply.")}
            )
        try:
            self.rule = rule_from_record({"kind": self.kind, **given})
        except InvalidInput as error:
            raise ValidationError(str(error)) from None


class UnitRuleForm(RuleForm):
    above_yearly = _limit(_("Beyond this yearly volume"))
    up_to_yearly = _limit(_("Up to this yearly volume"))
    pcs_adjusted = forms.BooleanField(label=_("Adjust to the local calorific value (PCS)"), required=False)

    def suggestions(self, terms: Terms) -> dict[str, Any]:
        return {"code": "gas" if terms.commodity is Commodity.GAS else "energy"}


class IndexedPriceForm(UnitRuleForm):
    kind, title = "indexed_price", _("Indexed price")

    index = forms.ChoiceField(label=_("Market index"))
    spread = _price(_("Spread (€/kWh or €/Smc)"), required=False)
    banding = forms.ChoiceField(label=_("Time bands"), choices=_BANDINGS)
    f23 = forms.ChoiceField(label=_("The F23 index is"), choices=_F23_RULES)
    losses = forms.ChoiceField(label=_("Network losses"), choices=_LOSSES)
    carry_forward = forms.BooleanField(label=_("A month with no value takes the last one."), required=False)

    def choices(self, terms: Terms) -> dict[str, dict[str, Any]]:
        indices = [Index.PSV] if terms.commodity is Commodity.GAS else [Index.PUN, Index.GO]
        return super().choices(terms) | {"index": {index.value: index.value for index in indices}}

    def clean_banding(self) -> str:
        banding = self.cleaned_data["banding"]
        if banding != Banding.SINGLE and self.cleaned_data.get("index") == Index.GO:
            raise ValidationError(_("Only the PUN has bands."))
        return banding


class FixedPriceForm(UnitRuleForm):
    kind, title = "fixed_price", _("Fixed price")

    price = _price(_("Price (€/kWh or €/Smc)"), help_text=_("A negative amount is a discount."))
    f1 = _price("F1", required=False)
    f2 = _price("F2", required=False)
    f3 = _price(
        "F3", required=False, help_text=_("With prices by band, the first price is for single-rate meters.")
    )
    add_losses = forms.BooleanField(label=_("Add network losses"), required=False)

    def clean(self) -> None:
        if not self.errors and [self.cleaned_data.get(band) for band in ("f1", "f2", "f3")].count(None) in (
            1,
            2,
        ):
            raise ValidationError(_("Give a price for all three bands, or for none."))
        super().clean()


class YearlyFeeForm(RuleForm):
    kind, title = "yearly_fee", _("Yearly fee")

    amount = _euros(_("Amount (€ a year)"))

    def suggestions(self, terms: Terms) -> dict[str, Any]:
        return {"code": "commercial_service"}


class PercentDiscountForm(RuleForm):
    kind, title = "percent_discount", _("Percentage discount")

    of = forms.ChoiceField(label=_("Off the charge"))
    percent = forms.DecimalField(
        label=_("Percentage"), min_value=Decimal("0.01"), max_value=100, decimal_places=2
    )
    cap = forms.DecimalField(
        label=_("Cap"),
        help_text=_("In the unit of the charge: €/kWh, €/Smc or € a year."),
        min_value=Decimal("0.000001"),
        max_digits=11,
        decimal_places=6,
        required=False,
    )

    def choices(self, terms: Terms) -> dict[str, dict[str, Any]]:
        return super().choices(terms) | {
            "of": {rule.code: line_name(rule.code, rule.label) for rule in main_prices(terms)}
        }


class PassThroughForm(RuleForm):
    kind, title = "pass_through", _("Regulated charge passed on")

    code = None  # type: ignore[assignment]
    component = forms.ChoiceField(label=_("Regulated charge"))
    add_losses = forms.BooleanField(label=_("Add network losses"), required=False)

    def choices(self, terms: Terms) -> dict[str, dict[str, Any]]:
        fitting = (each for each in Component if _suits(each, terms.commodity))
        return {"component": {each.value: f"{line_name(each)} [{each}]" for each in fitting}}

    def usual_code(self) -> str:
        return self.cleaned_data["component"]

    def clean_add_losses(self) -> bool:
        without_losses = (Component.CDISPD, Component.DISP_BT, Component.PCV)
        if self.cleaned_data["add_losses"] and self.cleaned_data.get("component") in without_losses:
            raise ValidationError(_("Losses are never added to this charge."))
        return self.cleaned_data["add_losses"]


class OneOffFeeForm(RuleForm):
    kind, title = "one_off_fee", _("One-off fee")

    event = forms.ChoiceField(label=_("Charged on"), choices=EVENTS)
    amount = _euros(_("Amount (€)"))

    def usual_code(self) -> str:
        return super().usual_code() or self.cleaned_data["event"]


RULE_FORMS: dict[str, type[RuleForm]] = {
    form.kind: form
    for form in (
        IndexedPriceForm,
        FixedPriceForm,
        YearlyFeeForm,
        PercentDiscountForm,
        PassThroughForm,
        OneOffFeeForm,
    )
}
