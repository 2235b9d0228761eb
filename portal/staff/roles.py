"""The three staff roles. None may touch logins, groups or second factors: that is for superusers."""

from enum import StrEnum

from django.contrib.auth.models import Group, Permission
from django.db import transaction


class Role(StrEnum):
    TARIFFS = "Tariffs"
    BILLING = "Billing"
    CARE = "Customer care"


_EDIT = "view add change delete"


def _may(actions: str, app_label: str, models: str) -> set[str]:
    return {f"{app_label}.{action}_{model}" for action in actions.split() for model in models.split()}


_READ_THE_CATALOGUE = (
    _may("view", "tariffs", "indexvalue component tax")
    | _may("view", "offers", "supplier offer offerversion forwardprice")
    | _may("view", "loyalty", "level mission reward campaign association")
)

_SERVE_CUSTOMERS = (
    _may("view change", "accounts", "customer")
    | _may("view", "accounts", "message savedcard")
    | _may("view change", "portal", "enquiry")
    | _may("view", "offers", "quote")
    | _may(
        "view", "subscriptions", "application contract supplypoint termschange technicalrequest timelineevent"
    )
    | _may("view", "metering", "reading dailycurve statedconsumption monthlyconsumption")
    | _may("view", "billing", "bill hold ricalcolomark ledgerentry")
    | _may("view", "billing", "adjustment bonusentitlement canonecharge instalment")
    | _may("view", "documents", "delivery")
    | _may("view", "payments", "receivable contractincredit debit cardpayment formalnotice instalmentplan")
    | _may("view", "loyalty", "member consent completion coinentry redemption referral contribution")
)

PERMISSIONS: dict[Role, set[str]] = {
    # Prices, and nothing about any customer.
    Role.TARIFFS: (
        _READ_THE_CATALOGUE
        | _may(_EDIT, "tariffs", "indexvalue component tax")
        | _may(_EDIT, "offers", "offer offerversion forwardprice")
        | _may(_EDIT, "loyalty", "level mission reward campaign association")
        | _may(_EDIT, "payments", "referencerate")
        | _may("view change", "subscriptions", "startrule")
    ),
    # Contracts, meter data, bills and money, but no price.
    Role.BILLING: (
        _READ_THE_CATALOGUE
        | _SERVE_CUSTOMERS
        | _may("add", "accounts", "customer")
        | _may("view change", "accounts", "mandate")
        | _may("add", "subscriptions", "contract")
        | _may("change", "subscriptions", "application contract supplypoint termschange technicalrequest")
        | _may(_EDIT, "metering", "reading")
        | _may("change", "metering", "monthlyconsumption")
        | _may("view add", "billing", "billrun instalment")
        | _may("cancel", "billing", "bill")
        | _may("change", "billing", "hold")
        | _may("add delete", "billing", "adjustment")
        | _may(_EDIT, "billing", "bonusentitlement canonecharge")
        | _may("view change", "documents", "delivery einvoice einvoicebatch")
        | _may("view", "documents", "taxmonth")
        | _may("view add", "payments", "bankfile debitfile")
        | _may("view change", "payments", "bankmovement debitfile debit")
        | _may("change", "payments", "receivable contractincredit formalnotice instalmentplan")
        | _may("view", "payments", "referencerate")
        | _may("view change", "loyalty", "statement")
    ),
    # Reads about customers and answers them. No whole IBAN, so no mandate, bank file or e-invoice.
    Role.CARE: (
        _READ_THE_CATALOGUE | _SERVE_CUSTOMERS | _may("change", "loyalty", "member completion redemption")
    ),
}


@transaction.atomic
def define_roles() -> None:
    """Create the groups, or bring them up to this version. Their members stay."""
    stored = Permission.objects.values_list("content_type__app_label", "codename", "pk")
    ids = {f"{app_label}.{codename}": pk for app_label, codename, pk in stored}
    for role, names in PERMISSIONS.items():
        group, _ = Group.objects.get_or_create(name=role.value)
        group.permissions.set(ids[name] for name in names)
