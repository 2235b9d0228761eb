"""Writing a plan. Of a contract that is already stored, only the opening volumes change."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from allauth.account.models import EmailAddress
from django.contrib.auth.hashers import make_password

from accounts.models import Customer, Mandate, User
from foundation.bulk import in_chunks
from foundation.imports.importers import Upload
from metering.bulk_rows import AT_A_TIME
from metering.customer_base.columns import OPENING_VOLUMES
from metering.customer_base.plan import Plan
from metering.customer_base.read import Takeover
from metering.derive_consumption import derive_consumption
from subscriptions.locking import locked, save_amended
from subscriptions.models import Contract, ContractTerms, SupplyPoint


def store(plan: Plan, upload: Upload) -> None:
    done = 0
    for chunk in in_chunks(plan.new, AT_A_TIME):
        _give_logins([each for each in chunk if not each.customer.pk], upload)
        _create(Customer, (each.customer for each in chunk))
        _create(SupplyPoint, (each.point for each in chunk))
        for each in chunk:
            if each.mandate:
                each.mandate.customer = each.customer
        _create(Mandate, (each.mandate for each in chunk if each.mandate))
        for each in chunk:
            each.contract.customer, each.contract.point = each.customer, each.point
            each.contract.mandate, each.terms.contract = each.mandate, each.contract
        _create(Contract, (each.contract for each in chunk))
        _create(ContractTerms, (each.terms for each in chunk))
        # A point that was known may have meter data waiting for its contract.
        derive_consumption(
            changed_since={each.point.pk: date.min for each in chunk if each.point.code in plan.points}
        )
        done += len(chunk)
        upload.report_progress(done, len(plan.new))

    for takeover, stored in sorted(plan.known, key=lambda pair: pair[1].pk):
        if opening_volumes(stored) != opening_volumes(takeover.contract):
            _amend_volumes(Contract(pk=stored.pk), takeover.contract)


def _create(model: Any, rows: Iterable[Any]) -> None:
    model.objects.bulk_create({id(row): row for row in rows if row.pk is None}.values())


def _give_logins(takeovers: Sequence[Takeover], upload: Upload) -> None:
    """Without a password: its owner proves the address by asking for one at the login page."""
    languages = {each.customer.email: each.language for each in takeovers if each.customer.email}
    users = User.objects.in_bulk(list(languages), field_name="email")
    new = User.objects.bulk_create(
        User(email=email, language=language, password=make_password(None), joined_at=upload.at)
        for email, language in languages.items()
        if email not in users
    )
    EmailAddress.objects.bulk_create(EmailAddress(user=user, email=user.email, primary=True) for user in new)
    users |= {user.email: user for user in new}
    for each in takeovers:
        each.customer.user = users.get(each.customer.email)


def opening_volumes(contract: Contract) -> list[Decimal]:
    return [getattr(contract, name) for name in OPENING_VOLUMES]


def _amend_volumes(contract: Contract, typed: Contract) -> None:
    with locked(contract):
        for name in OPENING_VOLUMES:
            setattr(contract, name, getattr(typed, name))
        save_amended(contract, contract.billed_from_date)
