"""Builders for stored test data. Each takes any of its model's fields as a keyword."""

from datetime import date
from decimal import Decimal
from itertools import count

from allauth.account.models import EmailAddress
from django.utils import timezone

from accounts.models import Customer, Mandate, User
from metering.models import MonthlyConsumption
from metering.signals import consumption_changed
from offers.models import OfferVersion
from pricing.periods import month_of
from subscriptions.models import Contract, ContractTerms, SupplyPoint

PASSWORD = "lume-di-candela-9"
ADDRESS = {"street": "Via Roma 1", "postcode": "20121", "city": "Milano", "province": "MI"}

_serial = count(1)


def make_user(**fields):
    user = User.objects.create_user(
        **{"email": f"user{next(_serial)}@example.com", "password": PASSWORD} | fields
    )
    EmailAddress.objects.create(user=user, email=user.email, verified=True, primary=True)
    return user


def make_customer(**fields):
    user = fields.pop("user", None) or make_user()
    defaults = {
        "first_name": "Mario",
        "last_name": "Rossi",
        "tax_code": "RSSMRA70A01H501S",
        "email": user.email,
    }
    return Customer.objects.create(user=user, **ADDRESS | defaults | fields)


def offer_version(slug, number=1):
    return OfferVersion.objects.select_related("offer__supplier").get(offer__slug=slug, number=number)


def make_point(commodity="electricity", **fields):
    if commodity == "gas":
        defaults = {"code": f"0088{next(_serial):010d}", "territory": "Lombardia"}
    else:
        defaults = {"code": f"IT001E{next(_serial):08d}"}
    return SupplyPoint.objects.create(commodity=commodity, **ADDRESS | defaults | fields)


def make_mandate(customer, supplier, **fields):
    defaults = {
        "holder_name": customer.name,
        "iban": "IT60X0542811101000000123456",
        "signed_at": timezone.now(),
    }
    return Mandate.objects.create(customer=customer, creditor_id=supplier.creditor_id, **defaults | fields)


def make_contract(offer="sunlight-luce", start_date=date(2025, 7, 1), **fields):
    """An active contract on an offer (a slug or a version), paid by direct debit."""
    version = offer_version(offer) if isinstance(offer, str) else offer
    supplier, commodity = version.offer.supplier, version.offer.commodity
    fields = {
        "status": Contract.Status.ACTIVE,
        "use": "resident" if version.for_households else "business",
        "power_kw": Decimal(3) if commodity == "electricity" else None,
        "payment_method": "sdd",
    } | fields
    if "customer" not in fields:
        fields["customer"] = make_customer()
    if "point" not in fields:
        fields["point"] = make_point(commodity)
    if fields["payment_method"] == "sdd" and "mandate" not in fields:
        fields["mandate"] = make_mandate(fields["customer"], supplier)
    contract = Contract.objects.create(supplier=supplier, start_date=start_date, **fields)
    ContractTerms.objects.create(
        contract=contract, version=version, start_date=start_date, counted_from_date=start_date
    )
    return contract


def set_consumption(contract, month, *quantities, **fields):
    """A month's consumption without its readings: one total, or F1, F2 and F3."""
    values = [Decimal(each) for each in quantities]
    bands = dict(zip(("f1", "f2", "f3"), values if len(values) == 3 else [None] * 3, strict=True))
    defaults = {
        "covered_days": contract.period.overlap(month_of(month)).days,
        "kind": "actual",
        "total": sum(values),
    }
    row, _ = MonthlyConsumption.objects.update_or_create(
        contract=contract, month=month, defaults=defaults | bands | fields
    )
    consumption_changed.send(MonthlyConsumption, first_months={contract.pk: month})
    return row
