"""The moves that contract tests are told in. Days are ISO text."""

from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal
from uuid import uuid4

from pypdf import PdfReader

from accounts.deliver_message import deliver_message
from accounts.models import Message
from foundation.addresses import Address
from offers.copy_version import copy_version
from pricing.bands import ROME
from subscriptions import extras
from subscriptions.advance_contracts import advance_contracts
from subscriptions.decide_application import accept_application
from subscriptions.order import Holder, Order, Payment, PointOrder
from subscriptions.sign_up import sign_up
from tests.factories import ADDRESS, make_user, offer_version

POD, PDR, IBAN = "IT001E12345678", "00881234567890", "IT60X0542811101000000123456"
HOME = Address(**ADDRESS)
MARIO = Holder(
    kind="person", address=HOME, first_name="Mario", last_name="Rossi", tax_code="RSSMRA70A01H501S"
)
ANNA = replace(MARIO, first_name="Anna", last_name="Bianchi", tax_code="BNCNNA80A41F205U")
BAR = Holder(kind="business", address=HOME, business_name="Bar Sport S.n.c.", vat_number="12345670017")
DEBIT = Payment(method="sdd", holder_name="Mario Rossi", iban=IBAN, authorises_debit=True)

day = date.fromisoformat


def at(text, clock="09:00"):
    return datetime.combine(day(str(text)), time.fromisoformat(clock), ROME)


def point_order(offer, **fields):
    version = offer_version(offer) if isinstance(offer, str) else offer
    if version.offer.commodity == "gas":
        defaults = {"code": PDR, "territory": "Lombardia", "yearly_consumption": 1400}
    else:
        defaults = {"code": POD, "power_kw": Decimal(3), "yearly_consumption": 2700}
    defaults |= {"address": HOME, "use": "resident" if version.for_households else "business"}
    return PointOrder(version=version, **defaults | fields)


def required_extras(version):
    """The first choice of whatever a higher app insists on."""
    fields = extras.fields_for(version)
    return {
        name: str(next(value for value, _label in field.choices if value))
        for name, field in fields.items()
        if field.required
    }


def order_for(*points, **fields):
    points = tuple(each if isinstance(each, PointOrder) else point_order(each) for each in points)
    defaults = {
        "holder": MARIO if points[0].version.for_households else BAR,
        "payment": DEBIT,
        "accepts_terms": True,
        "accepts_declarations": True,
        "extras": required_extras(points[0].version),
    }
    return Order(points=points, **defaults | fields)


def sign(point="sunlight-luce", on="2025-11-05", *, user=None, **fields):
    now = on if isinstance(on, datetime) else at(on)
    order = order_for(point, **fields)
    return sign_up(user=user or make_user(), order=order, submission_id=uuid4(), now=now)[0]


def accept(application, **options):
    return accept_application(application=application, **{"now": application.signed_at} | options)


def deliver_mail(on):
    for pk in Message.objects.filter(status="queued").values_list("pk", flat=True):
        deliver_message(message_id=pk, now=at(on))


def daily(on, *, mail_works=True):
    progress = advance_contracts(now=at(on))
    assert progress.failures == {}
    if mail_works:
        deliver_mail(on)
    return progress


def new_version(slug, yearly_fee="200", **fields):
    """A later version of a shipped offer, with another yearly fee and no sign-up window."""
    original = offer_version(slug)
    rules = [
        {**rule, "amount": yearly_fee} if rule["code"] == "commercial_service" else rule
        for rule in original.rules
    ]
    defaults = {"first_sign_up_date": None, "last_sign_up_date": None, "start_dates": [], "rules": rules}
    return copy_version(version=original, published_at=at("2020-01-01"), **defaults | fields)


def stretches(contract):
    """Each stretch of terms as (version number, first day), after checking that they leave no gap."""
    terms = list(contract.terms.select_related("version").order_by("start_date"))
    assert [each.end_date for each in terms] == [each.start_date for each in terms[1:]] + [None]
    return [(each.version.number, str(each.start_date)) for each in terms]


def timeline(owner):
    return [(kind, str(about)) for kind, about in owner.events.values_list("kind", "event_date")]


def pdf_text(event):
    with event.document.open() as file:
        return " ".join(" ".join(page.extract_text() for page in PdfReader(file).pages).split())
