"""Labelled facts in the active language, the same on the review page, the contract's page and its PDF."""

from collections import defaultdict
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.models import Customer
from foundation.formatting import euro, long_date, quantity
from offers.describe_rule import for_whom
from offers.models import OfferVersion
from pricing.rules import OneOffFee
from pricing.supply import Commodity
from subscriptions.models import Application, Contract, SupplyPoint

Facts = list[tuple[str, str]]


def holder_facts(customer: Customer) -> Facts:
    return _given(
        (_("Business name") if customer.business_name else _("Full name"), customer.name),
        ("Codice fiscale", customer.tax_code),
        ("Partita IVA", customer.vat_number),
        (_("Billing address"), customer.address),
        (_("Phone"), customer.phone),
        ("PEC", customer.pec),
    )


def supply_facts(owner: Application | Contract) -> Facts:
    point = point_of(owner)
    commodity = Commodity(
        owner.point.commodity if isinstance(owner, Contract) else owner.version.offer.commodity
    )
    is_gas, yearly = commodity is Commodity.GAS, owner.yearly_consumption
    return _given(
        ("PDR" if is_gas else "POD", point.code or _("To be assigned")),
        (_("Supply address"), point.address),
        (_("Use"), owner.get_use_display()),
        (_("Committed power"), quantity(owner.power_kw, "kW") if owner.power_kw else ""),
        (_("Meter"), "" if is_gas else point.get_meter_display()),
        (_("Region"), point.territory),
        (_("Declared consumption a year"), quantity(yearly, commodity.unit) if yearly else ""),
        (_("Hourly price option"), _("Yes") if owner.hourly_price else ""),
    )


def start_facts(application: Application) -> Facts:
    return _given(
        (_("Kind of start"), application.get_start_event_display()),
        (_("One-off fee"), fee_for(application.version, application.start_event)),
        (_("Expected start"), long_date(application.start_date)),
    )


def payment_facts(owner: Application | Contract) -> Facts:
    return _given(
        (_("Payment method"), owner.get_payment_method_display()),
        ("IBAN", owner.mandate.masked_iban if owner.mandate else ""),
        (_("Bill format"), _("Digital bill") if owner.e_bill else _("Paper bill")),
    )


def fee_for(version: OfferVersion, event: str, supply_month: int = 1) -> str:
    """What the offer charges for an event, in words. A fee that is only for some customers says for which."""
    amounts: dict[str, Decimal] = defaultdict(Decimal)
    for rule in version.terms.rules:
        in_force = rule.first_month <= supply_month <= (rule.last_month or supply_month)
        if isinstance(rule, OneOffFee) and rule.event == event and in_force:
            amounts[", ".join(for_whom(rule))] += rule.amount
    fees = (
        _("%(amount)s plus VAT") % {"amount": euro(amount)} + (f" ({whom})" if whom else "")
        for whom, amount in amounts.items()
        if amount
    )
    return "; ".join(fees) or _("No fee from the supplier")


def point_of(owner: Application | Contract) -> Application | SupplyPoint:
    """Whatever holds the point's details: before acceptance, only what the applicant typed."""
    return owner.point if isinstance(owner, Contract) else owner


def _given(*facts: tuple[str, str]) -> Facts:
    return [(label, str(value)) for label, value in facts if value]
