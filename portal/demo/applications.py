"""Applications that wait in the staff's queue: one in order, and one for a point that someone else holds."""

from datetime import datetime
from decimal import Decimal
from typing import Any
from uuid import uuid4

from django.db import transaction

from accounts.create_login import create_verified_login
from accounts.models import User
from foundation.addresses import Address
from offers.queries import open_versions
from portal.demo.cast import PASSWORD
from portal.demo.customers import EXAMPLE_IBAN
from subscriptions.models import Contract
from subscriptions.order import Holder, Order, Payment, PointOrder
from subscriptions.sign_up import sign_up

_HOME = Address(street="Via delle Rose 8", postcode="40121", city="Bologna", province="BO")


@transaction.atomic
def add_demo_applications(*, now: datetime) -> None:
    """Safe to repeat. It needs the demo editions, and comes after the demo's contracts."""
    versions = {version.offer.slug: version for version in open_versions(at=now)}
    home: dict[str, Any] = {"use": "resident", "address": _HOME}
    electricity: dict[str, Any] = {
        "version": versions["sunlight-luce"],
        "yearly_consumption": 2400,
        "power_kw": Decimal(3),
    }
    gas: dict[str, Any] = {
        "version": versions["sunlight-gas"],
        "yearly_consumption": 900,
        "territory": "Emilia-Romagna",
    }
    _apply(
        ("Sara", "Ferri", "FRRSRA90E50A944E"),
        PointOrder(code="IT001E90000001", **electricity, **home),
        PointOrder(code="03050090000001", **gas, **home),
        now=now,
    )
    held = Contract.objects.filter(
        status=Contract.Status.ACTIVE, point__commodity="electricity", end_date=None
    )
    if code := held.order_by("pk").values_list("point__code", flat=True).first():
        _apply(("Davide", "Greco", "GRCDVD82C15A944X"), PointOrder(code=code, **electricity, **home), now=now)


def _apply(person: tuple[str, str, str], *points: PointOrder, now: datetime) -> None:
    first_name, last_name, tax_code = person
    email = f"{first_name}.{last_name}@lucerna.example".lower()
    if User.objects.filter(email=email).exists():
        return
    holder = Holder(
        kind="person", address=_HOME, first_name=first_name, last_name=last_name, tax_code=tax_code
    )
    payment = Payment(method="sdd", holder_name=holder.name, iban=EXAMPLE_IBAN, authorises_debit=True)
    order = Order(holder=holder, points=points, payment=payment, accepts_terms=True)
    user = create_verified_login(email=email, password=PASSWORD)
    sign_up(user=user, order=order, submission_id=uuid4(), now=now)
