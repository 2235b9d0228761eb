"""One form a step. Each builds its part of the order, and shows the problems that the order finds in it."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.change_contact_details import check_phone, check_sdi_code
from accounts.models import Customer, User
from foundation.addresses import Address, PostalAddress
from foundation.choices import GAS_TERRITORIES, METERS, USES
from foundation.number_field import TypedNumberField
from offers.models import OfferVersion, PaymentMethod, Quote
from pricing.supply import Commodity, Meter, Use
from subscriptions import extras
from subscriptions.forms import ConsentsForm
from subscriptions.models.application import START_EVENTS
from subscriptions.order import Holder, Payment, PointOrder, Problem, has_hourly_option, use_problems
from subscriptions.summaries import fee_for
from subscriptions.wizard.code_fields import code_field

ADDRESS_FIELDS = ("street", "postcode", "city", "province")


def mandate_text(version: OfferVersion) -> str:
    supplier = version.offer.supplier
    return _(
        "With this SEPA mandate %(supplier)s (creditor %(creditor)s) may collect your bills from this "
        "account, and your bank may pay them. You can ask your bank for a refund within 8 weeks of a debit."
    ) % {"supplier": supplier.name, "creditor": supplier.creditor_id}


def _choices(label: Any, choices: Any = (), **options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, widget=forms.RadioSelect, **options)


def _text(label: Any, length: int, autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, max_length=length, widget=widget, **options)


class StepForm(forms.Form):
    use_required_attribute = False  # some fields are hidden by an earlier answer

    def clean(self) -> None:
        for name in self.skipped():
            self.errors.pop(name, None)
            self.cleaned_data[name] = ""
        if not self.errors:
            for problem in dict.fromkeys(list(self.problems())):
                self.add_error(problem.field if problem.field in self.fields else None, problem.message)

    def skipped(self) -> Iterable[str]:
        """Fields that the other answers make needless."""
        return ()

    def problems(self) -> Iterable[Problem]:
        return ()

    def drop(self, *names: str) -> None:
        for name in names:
            del self.fields[name]


class AddressForm(StepForm):
    street = _text(_("Street and number"), 60, "address-line1")
    postcode = _text(
        _("Postcode"), 5, "postal-code", validators=PostalAddress._meta.get_field("postcode").validators[:1]
    )
    city = _text(_("Town"), 60, "address-level2")
    province = _text(_("Province"), 2, "off", help_text=_("Two letters, such as MI."))
    postcode.widget.attrs["inputmode"] = "numeric"

    def clean_province(self) -> str:
        province: str = self.cleaned_data["province"].upper()
        PostalAddress._meta.get_field("province").run_validators(province)
        return province

    @property
    def address(self) -> Address:
        return Address(**{name: self.cleaned_data[name] for name in ADDRESS_FIELDS})


class SupplyForm(AddressForm):
    use = _choices(_("What is the supply for?"))
    kind = _choices(_("Whose name is it in?"), Customer.Kind, initial=Customer.Kind.PERSON)
    companion = _choices(_("Electricity and gas together?"), required=False, initial="")
    early_start = forms.BooleanField(
        label=_("Start as soon as possible, without waiting for the ripensamento to end"),
        help_text=_("You can still withdraw, paying only for what you used."),
        required=False,
    )

    def __init__(self, *, version: OfferVersion, companions: list[OfferVersion], **options: Any) -> None:
        super().__init__(**options)
        self.companions = {each.offer.slug: each for each in companions}
        uses = [
            use for use in USES if (version.for_businesses if use == Use.BUSINESS else version.for_households)
        ]
        self.fields["use"] = _choices(
            self.fields["use"].label, {use: USES[use] for use in uses}, initial=uses[0]
        )
        if not version.for_businesses:
            self.drop("kind")
        if version.start_dates:
            self.drop("early_start")
        if not companions:
            self.drop("companion")
            return
        choices = {"": _("Only %(offer)s") % {"offer": version.offer}}
        choices |= {
            slug: _("Add %(offer)s") % {"offer": each.offer} for slug, each in self.companions.items()
        }
        self.fields["companion"] = _choices(
            self.fields["companion"].label, choices, required=False, initial=""
        )

    @property
    def holder_kind(self) -> str:
        return self.cleaned_data.get("kind", Customer.Kind.PERSON)

    def problems(self) -> Iterable[Problem]:
        return use_problems(self.holder_kind, self.cleaned_data["use"])


class PointForm(StepForm):
    start_event = _choices(_("How does the supply start?"))
    code = code_field("pod", "POD")
    yearly_consumption = TypedNumberField(whole=True, min_value=0, max_value=10_000_000)
    power_kw = TypedNumberField(
        label=_("Committed power (kW)"),
        min_value=Decimal("0.1"),
        max_digits=6,
        decimal_places=2,
        initial=3,
    )
    meter = _choices(_("How does your meter count?"), METERS, initial=Meter.BANDS.value)
    hourly_price = forms.BooleanField(label=_("Hourly price option (from 55 kW)"), required=False)
    territory = forms.ChoiceField(label=_("Region"), choices={"": "", **GAS_TERRITORIES})

    def __init__(
        self, *, version: OfferVersion, quote: Quote | None, supply: SupplyForm, **options: Any
    ) -> None:
        super().__init__(**options)
        self.version, self.quote, self.supply = version, quote, supply
        commodity = Commodity(version.offer.commodity)
        events = {event: f"{name} · {fee_for(version, event)}" for event, name in START_EVENTS.items()}
        self.fields["start_event"] = _choices(self.fields["start_event"].label, events, initial="switch")
        self.fields["yearly_consumption"].label = _("Consumption a year (%(unit)s)") % {
            "unit": commodity.unit
        }
        self.fields["yearly_consumption"].help_text = _("Your bill shows it. A fair guess will do.")
        if commodity is Commodity.GAS:
            self.fields["code"] = code_field("pdr", "PDR")
            self.drop("power_kw", "meter")
        else:
            self.drop("territory")
        self.fields["code"].help_text = _("It is on your bill. A new connection may not have one yet.")
        if not has_hourly_option(version):
            self.drop("hourly_price")

    def clean_yearly_consumption(self) -> int:
        return int(self.cleaned_data["yearly_consumption"])

    def skipped(self) -> Iterable[str]:
        has_none_yet = self.cleaned_data.get("start_event") == "new_connection" and not self["code"].data
        return ["code"] if has_none_yet else []

    def problems(self) -> Iterable[Problem]:
        return self.point.problems()

    @property
    def point(self) -> PointOrder:
        use, address = self.supply.cleaned_data["use"], self.supply.address
        return PointOrder(
            version=self.version, quote=self.quote, use=use, address=address, **self.cleaned_data
        )


class HolderForm(AddressForm):
    first_name = _text(_("First name"), 60, "given-name")
    last_name = _text(_("Last name"), 60, "family-name")
    business_name = _text(_("Business name"), 80, "organization")
    vat_number = code_field("partita-iva", "Partita IVA")
    tax_code = code_field("codice-fiscale", "Codice fiscale")
    phone = forms.CharField(
        label=_("Phone"),
        max_length=20,
        required=False,
        validators=[check_phone],
        widget=forms.TelInput({"autocomplete": "tel"}),
    )
    pec = forms.EmailField(label="PEC", max_length=254, required=False)
    sdi_code = forms.CharField(label=_("SdI recipient code"), required=False)
    bills_elsewhere = forms.BooleanField(label=_("My billing address is not the supply's"), required=False)

    def __init__(self, *, supply: SupplyForm, **options: Any) -> None:
        super().__init__(**options)
        self.supply = supply
        if supply.holder_kind == Customer.Kind.BUSINESS:
            self.drop("first_name", "last_name")
            self.fields["tax_code"].required = False
        else:
            self.drop("business_name", "vat_number", "pec", "sdi_code")

    def clean_sdi_code(self) -> str:
        code: str = self.cleaned_data["sdi_code"].upper()
        if code:
            check_sdi_code(code)
        return code

    def skipped(self) -> Iterable[str]:
        return () if self.cleaned_data.get("bills_elsewhere") else ADDRESS_FIELDS

    def problems(self) -> Iterable[Problem]:
        return self.holder.problems()

    def identity_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in ADDRESS_FIELDS]

    @property
    def holder(self) -> Holder:
        values = {name: each for name, each in self.cleaned_data.items() if name not in ADDRESS_FIELDS}
        address = self.address if values.pop("bills_elsewhere") else self.supply.address
        return Holder(kind=self.supply.holder_kind, address=address, **values)


class PaymentForm(StepForm):
    DEBIT_FIELDS = ("holder_name", "iban", "authorises_debit")

    method = _choices(_("How will you pay?"))
    holder_name = _text(_("Account holder"), 70, "name")
    iban = code_field("iban", "IBAN")
    authorises_debit = forms.BooleanField(label=_("I authorise these direct debits."))
    e_bill = forms.BooleanField(
        label=_("Send my bills by e-mail, not on paper"), required=False, initial=True
    )

    def __init__(self, *, versions: list[OfferVersion], user: User | None, **options: Any) -> None:
        super().__init__(**options)
        self.versions, self.user, self.mandate_text = versions, user, mandate_text(versions[0])
        methods = {
            method.value: method.label
            for method in PaymentMethod
            if all(method in version.payment_methods for version in versions)
        }
        self.fields["method"] = _choices(
            self.fields["method"].label, methods, initial=next(iter(methods), None)
        )
        if not all(version.allows_paper_bill for version in versions):
            self.drop("e_bill")
        self.extra_fields = {name: each for one in versions for name, each in extras.fields_for(one).items()}
        self.fields.update(self.extra_fields)

    def skipped(self) -> Iterable[str]:
        return () if self.cleaned_data.get("method") == PaymentMethod.DIRECT_DEBIT else self.DEBIT_FIELDS

    def problems(self) -> Iterable[Problem]:
        for version in self.versions:
            yield from self.payment.problems(version)
            extras.clean_answers(version=version, user=self.user, typed=self.answers)

    def other_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in ("method", *self.DEBIT_FIELDS)]

    @property
    def payment(self) -> Payment:
        return Payment(
            **{name: each for name, each in self.cleaned_data.items() if name not in self.extra_fields}
        )

    @property
    def answers(self) -> dict[str, Any]:
        return {name: self[name].data for name in self.extra_fields}


class SignForm(StepForm, ConsentsForm):
    accepts_declarations = forms.BooleanField(label=_("I make these declarations."))
    accepts_terms = forms.BooleanField(label=_("I have read the terms above and accept them."))

    def __init__(self, *, versions: list[OfferVersion], **options: Any) -> None:
        super().__init__(**options)
        self.declarations = list(dict.fromkeys(text for each in versions for text in each.declarations))
        if not self.declarations:
            self.drop("accepts_declarations")
