"""The adesione. Its answer depends on the order and the user's own records, never on anyone else's."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from datetime import datetime
from hashlib import sha256
from uuid import UUID

from allauth.account.models import EmailAddress
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction
from django.forms import model_to_dict
from django.utils.translation import gettext as _

from accounts.models import Customer, Mandate, User
from accounts.sign_mandate import UnableToSignMandate, sign_mandate
from foundation.errors import Refusal
from intake.codes import clean_iban
from offers.models import PaymentMethod
from offers.queries import open_version
from subscriptions import documents, extras, queries
from subscriptions.decorrenza import expected_start
from subscriptions.models import Application, Happening
from subscriptions.order import Order, PointOrder, Problem
from subscriptions.suitability import example_problem
from subscriptions.timeline import announce


class UnableToSignUp(Refusal):
    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(dict.fromkeys(problems))
        super().__init__(" ".join(problem.message for problem in self.problems))


@transaction.atomic
def sign_up(
    *, user: User, order: Order, submission_id: UUID, shown: str | None = None, now: datetime
) -> list[Application]:
    """Sign for each point and mail its contract. The same `submission_id` again returns the first result.

    `shown` is the `fingerprint` of the preview that the user saw; if it is out of date, nothing is signed.
    """
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    if signed := list(queries.applications_of(user).filter(submission_id=submission_id).order_by("pk")):
        return signed
    if problems := list(order.problems()) or list(_problems(user, order, now)):
        raise UnableToSignUp(problems)
    if shown is not None and shown != fingerprint(preview(order=order, now=now)):
        changed = _(
            "The details or the expected start have changed since you saw them. Check them, then sign."
        )
        raise UnableToSignUp([Problem("", changed)])
    try:
        applications = _save(user, order, submission_id, now)
    except ValidationError as error:
        raise UnableToSignUp(_as_problems(error)) from None
    except UnableToSignMandate as error:
        raise UnableToSignUp([Problem(error.field, str(error))]) from None
    for each in applications:
        offer, day = each.version.offer, each.start_date
        announce(each, Happening.SIGNED, now=now, day=day, subject=offer, pdf=documents.contract)
    return applications


def preview(*, order: Order, now: datetime) -> list[Application]:
    """What signing now would store, decorrenza included, with nothing saved."""
    customer = Customer(**order.holder.identity, **order.holder.details)
    applications = [_application(customer, order, point, now) for point in order.points]
    if order.payment.method == PaymentMethod.DIRECT_DEBIT:
        for application in applications:
            application.mandate = Mandate(
                iban=clean_iban(order.payment.iban), holder_name=order.payment.holder_name
            )
    return applications


def fingerprint(applications: Iterable[Application]) -> str:
    """A digest of a preview, less the privacy choices: they are made with the signature."""
    details = [
        (
            model_to_dict(each, exclude=["signed_at", "consents"]),
            model_to_dict(each.customer),
            each.mandate and (each.mandate.iban, each.mandate.holder_name),
        )
        for each in applications
    ]
    return sha256(json.dumps(details, default=str).encode()).hexdigest()


def _problems(user: User, order: Order, now: datetime) -> Iterator[Problem]:
    if not EmailAddress.objects.filter(user=user, email__iexact=user.email, verified=True).exists():
        yield Problem("", _("Confirm your e-mail address before you sign."))
    for point in order.points:
        version, quote = point.version, point.quote
        is_quoted = quote and quote.version == version and quote.holds_at(now)
        if not is_quoted and open_version(version.offer.slug, at=now) != version:
            yield Problem("", _("This offer is no longer open."))
        if problem := example_problem(version):
            yield Problem("", problem)
        if queries.own_contract_on(user, point.clean_code, version.offer.supplier):
            yield Problem("code", _("You have this point with this supplier: change offer from its page."))
        elif point.code and queries.waiting_applications_of(user).filter(code=point.clean_code).exists():
            yield Problem("code", _("You have already signed for this point, and we are checking it."))


def _save(user: User, order: Order, submission_id: UUID, now: datetime) -> list[Application]:
    customer, payment, mandate = _own_customer(user, order), order.payment, None
    if payment.method == PaymentMethod.DIRECT_DEBIT:
        mandate = sign_mandate(
            customer=customer,
            creditor_id=order.points[0].version.offer.supplier.creditor_id,
            holder_name=payment.holder_name,
            iban=payment.iban,
            now=now,
        )
    applications = [_application(customer, order, point, now) for point in order.points]
    for application in applications:
        application.submission_id, application.mandate = submission_id, mandate
        application.extras = extras.clean_answers(version=application.version, user=user, typed=order.extras)
        application.full_clean()
        application.save()
    return applications


def _own_customer(user: User, order: Order) -> Customer:
    """The user's own record of this holder, with the details just given. Other logins' are never read."""
    identity = order.holder.identity
    customer = user.customers.filter(**identity).first() or Customer(user=user, email=user.email, **identity)
    for name, value in order.holder.details.items():
        setattr(customer, name, value or getattr(customer, name))
    customer.full_clean()
    customer.save()
    return customer


def _application(customer: Customer, order: Order, point: PointOrder, now: datetime) -> Application:
    return Application(
        customer=customer,
        version=point.version,
        signed_at=now,
        start_event=point.start_event,
        start_date=expected_start(
            version=point.version,
            event=point.start_event,
            customer_kind=customer.kind,
            early_start=order.early_start,
            now=now,
        ),
        early_start=order.early_start,
        code=point.clean_code,
        use=point.use,
        yearly_consumption=point.yearly_consumption,
        power_kw=None if point.is_gas else point.power_kw,
        meter=point.meter,
        hourly_price=point.hourly_price,
        territory=point.territory if point.is_gas else "",
        payment_method=order.payment.method,
        e_bill=order.payment.e_bill,
        consents=list(order.consents),
        **asdict(point.address),
    )


def _as_problems(error: ValidationError) -> Iterator[Problem]:
    by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
    for name, messages in by_field.items():
        yield from (Problem("" if name == NON_FIELD_ERRORS else name, message) for message in messages)
