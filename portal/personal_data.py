"""A copy of all that is held about a user, and of nothing about anyone else."""

import json
from collections.abc import Iterator
from functools import reduce
from io import BytesIO
from operator import or_
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.apps import apps
from django.core.files.storage import default_storage
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q, QuerySet

from accounts.models import User
from billing.documents.bill_pdf import bill_pdf
from billing.queries import bills_of
from metering.models import DailyCurve, StatedConsumption
from metering.queries import readings_of
from subscriptions.models import Contract

_BY_CUSTOMER = "customer__user"
_BY_CONTRACT = f"contract__{_BY_CUSTOMER}"
_BY_BILL = f"bill__{_BY_CUSTOMER}"

# For each path from a row to the user whom it is about, the models that have it.
OWNERS = {
    "pk": ["accounts.User"],
    "user": [
        *("account.EmailAddress", "mfa.Authenticator", "accounts.Customer"),
        *("accounts.Device", "accounts.IdempotentRequest", "loyalty.Member", "loyalty.ReferralCode"),
    ],
    _BY_CUSTOMER: [
        *("accounts.Mandate", "accounts.SavedCard", "accounts.Message", "portal.Enquiry"),
        *("subscriptions.Application", "subscriptions.Contract", "billing.Bill"),
    ],
    f"application__{_BY_CUSTOMER}": ["subscriptions.TimelineEvent"],
    f"contracts__{_BY_CUSTOMER}": ["subscriptions.SupplyPoint"],
    _BY_CONTRACT: [
        *("subscriptions.ContractTerms", "subscriptions.TermsChange", "subscriptions.TimelineEvent"),
        *("subscriptions.FeeEvent", "subscriptions.TechnicalRequest", "metering.MonthlyConsumption"),
        *("billing.BilledMonth", "billing.RicalcoloMark", "billing.Hold", "billing.LedgerEntry"),
        *("billing.Instalment", "billing.Adjustment", "billing.BonusEntitlement", "billing.CanoneCharge"),
        *("payments.CardSetup", "loyalty.Pledge", "loyalty.Contribution", "loyalty.Referral"),
    ],
    _BY_BILL: [
        *("billing.BillLine", "billing.OpenBill", "documents.Delivery", "documents.EInvoice"),
        *("payments.Debit", "payments.CardPayment", "payments.BankMovement", "payments.Reminder"),
        *("payments.FormalNotice", "payments.InstalmentPlan"),
    ],
    "member__user": ["loyalty.Consent", "loyalty.Completion", "loyalty.Redemption", "loyalty.CoinEntry"],
    "code__user": ["loyalty.Referral"],
}
WITHHELD = {
    # Secrets, and keys to the customer's card.
    "accounts.User": {"password"},
    "mfa.Authenticator": {"data"},
    "accounts.Device": {"token_hash", "password_mark"},
    "accounts.IdempotentRequest": {"fingerprint", "answer"},
    "accounts.SavedCard": {"token", "gateway_customer"},
    "payments.CardPayment": {"page_id", "page_url"},
    "payments.CardSetup": {"page_id"},
    # These tell of the other party: a friend, or whoever paid.
    "loyalty.Referral": {"code", "contract", "referrer_contract"},
    "payments.BankMovement": {"payer", "text"},
}
# Rows that everyone shares, which read better as their names than as their keys.
_NAMED = {"offers.OfferVersion", "offers.Supplier", "billing.LineFormula"} | {
    f"loyalty.{name}" for name in ("Association", "Mission", "Reward")
}

Rows = list[dict[str, Any]]


def personal_data(user: User) -> dict[str, Rows]:
    """Rows by table, leaving out empty tables."""
    found = {rows.model._meta.label: _records(rows) for rows in _owned(user)}
    return {label: rows for label, rows in found.items() if rows}


def archive_of(user: User) -> bytes:
    """A ZIP with `data.json`, the bills, and every letter and contract."""
    file = BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        text = json.dumps(personal_data(user), cls=DjangoJSONEncoder, ensure_ascii=False, indent=1)
        archive.writestr("data.json", text)
        for bill in bills_of(user):
            archive.writestr(f"bills/{bill.number}.pdf", bill_pdf(bill))
        for name, content in dict(each for rows in _owned(user) for each in _documents(rows)).items():
            archive.writestr(f"documents/{name}", content)
    return file.getvalue()


def _owned(user: User) -> Iterator[QuerySet[Any]]:
    paths: dict[str, list[str]] = {}
    for path, labels in OWNERS.items():
        for label in labels:
            paths.setdefault(label, []).append(path)
    for label, own in paths.items():
        table = apps.get_model(label)._default_manager
        first, *others = (table.filter(**{path: user.pk}) for path in own)
        # A union, since an OR across joins would read the whole table.
        yield table.filter(pk__in=first.union(*others).values("pk")) if others else first.distinct()
    yield from _meter_data(list(Contract.objects.filter(customer__user=user, status__in=Contract.SUPPLIED)))


def _meter_data(contracts: list[Contract]) -> Iterator[QuerySet[Any]]:
    """A point outlives its contracts: only the days of the user's own are theirs."""
    curves, stated = Q(pk=None), Q(pk=None)
    for contract in contracts:
        first, last = contract.start_date, contract.period.last_day
        curves |= Q(point=contract.point_id, day__range=(first, last))
        stated |= Q(point=contract.point_id, first_date__gte=first, last_date__lte=last)
    yield DailyCurve.objects.filter(curves)
    yield StatedConsumption.objects.filter(stated)
    if contracts:
        yield reduce(or_, map(readings_of, contracts))


def _records(rows: QuerySet[Any]) -> Rows:
    meta = rows.model._meta
    fields = [
        field
        for field in meta.concrete_fields
        # Any other user on a row is the member of staff who handled it.
        if field.name not in WITHHELD.get(meta.label, ()) and field.related_model is not User
        if not isinstance(field, models.BinaryField)
    ]
    named = [each.name for each in fields if each.related_model and each.related_model._meta.label in _NAMED]
    return [
        {field.name: _value(row, field, field.name in named) for field in fields}
        for row in rows.prefetch_related(*named).order_by("pk")
    ]


def _value(row: models.Model, field: models.Field, is_named: bool) -> Any:
    value = getattr(row, field.name if is_named else field.attname)
    return str(value) if value is not None and (is_named or isinstance(field, models.FileField)) else value


def _documents(rows: QuerySet[Any]) -> Iterator[tuple[str, bytes]]:
    """Files in the storage, and those kept in a column, whose name is their format."""
    meta = rows.model._meta
    for field in meta.concrete_fields:
        if isinstance(field, models.BinaryField):
            stored = rows.values_list("pk", field.name)
            yield from ((f"{meta.model_name}-{pk}.{field.name}", bytes(data)) for pk, data in stored if data)
        elif isinstance(field, models.FileField):
            for path in rows.values_list(field.name, flat=True):
                if path and default_storage.exists(path):
                    with default_storage.open(path) as document:
                        yield path, document.read()
