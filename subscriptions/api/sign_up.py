from collections.abc import Iterable
from decimal import Decimal
from typing import Any
from uuid import UUID, uuid4

from django import forms
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request

from accounts.api.routes import ApiRequest, Routes
from accounts.change_contact_details import check_phone, check_sdi_code
from accounts.models import Customer, User
from foundation.addresses import Address
from foundation.api.errors import ApiError, FieldError
from foundation.api.fields import AddressSerializer, Agreement, Choice, Number, Text, Texts
from foundation.choices import GAS_TERRITORIES
from intake.codes import InvalidCode
from offers.api.catalogue import OfferNameSerializer, QuoteQuery, TermsSectionSerializer, on_offer
from offers.describe_terms import describe_terms
from offers.models import PaymentMethod
from pricing.supply import Meter, Use
from subscriptions import extras
from subscriptions import sign_up as signing
from subscriptions.api.contracts import ApplicationSerializer, ApplicationTermsSerializer
from subscriptions.models import Application, Consent
from subscriptions.models.application import START_EVENTS
from subscriptions.notice_periods import last_day_to_withdraw
from subscriptions.order import Holder, Order, Payment, PointOrder, Problem, has_hourly_option
from subscriptions.summaries import fee_for
from subscriptions.wizard.code_fields import CLEANERS
from subscriptions.wizard.forms import mandate_text

routes = Routes("Sign-up", is_public=True)


class OptionSerializer(serializers.Serializer):
    value = Text()
    text = Text()


class QuestionSerializer(serializers.Serializer):
    name = Text(help_text="Its key in the order's `answers`.")
    text = Text()
    note = Text()
    is_required = serializers.BooleanField()
    options = OptionSerializer(many=True, help_text="Empty for a free answer.")


class SignUpOptionsSerializer(serializers.Serializer):
    offer = OfferNameSerializer()
    start_events = OptionSerializer(many=True, help_text="Each with its fee.")
    payment_methods = serializers.ListField(source="offer.payment_methods", child=Choice(PaymentMethod))
    mandate_text = Text(help_text="What `authorises_debit` agrees to.")
    allows_paper_bill = serializers.BooleanField(source="offer.allows_paper_bill")
    has_hourly_option = serializers.BooleanField()
    declarations = Texts(source="offer.declarations")
    consents = OptionSerializer(many=True)
    questions = QuestionSerializer(many=True)


class CodeSerializer(serializers.Serializer):
    kind = Choice(CLEANERS)
    code = serializers.CharField(max_length=60)


class CodeCheckSerializer(serializers.Serializer):
    code = Text(allow_null=True, help_text="As it is stored. Null if it is not valid.")
    problem = Text(allow_null=True)


class HolderSerializer(serializers.Serializer):
    kind = Choice(Customer.Kind)
    address = AddressSerializer(help_text="The billing address.")
    first_name = Text(max_length=60, required=False)
    last_name = Text(max_length=60, required=False)
    business_name = Text(max_length=80, required=False)
    tax_code = Text(max_length=60, required=False)
    vat_number = Text(max_length=60, required=False)
    phone = serializers.CharField(validators=[check_phone], max_length=20, required=False)
    pec = serializers.EmailField(max_length=254, required=False)
    sdi_code = serializers.CharField(required=False, validators=[check_sdi_code])


class PointOrderSerializer(serializers.Serializer):
    offer = serializers.SlugField(max_length=50)
    quote_id = serializers.UUIDField(required=False)
    address = AddressSerializer()
    code = Text(max_length=60, default="", help_text="The POD or PDR. A new connection may have none yet.")
    use = Choice(Use)
    yearly_consumption = serializers.IntegerField(min_value=0, max_value=10_000_000)
    start_event = Choice(START_EVENTS, default="switch")
    power_kw = Number(6, 2, min_value=Decimal("0.1"), required=False, help_text="Needed for electricity.")
    meter = Choice(Meter, default=Meter.BANDS.value)
    hourly_price = serializers.BooleanField(default=False)
    territory = Choice(GAS_TERRITORIES, required=False, help_text="Needed for gas.")


class OrderPaymentSerializer(serializers.Serializer):
    method = Choice(PaymentMethod)
    e_bill = serializers.BooleanField(default=True)
    holder_name = Text(max_length=70, required=False, help_text="Needed for direct debit.")
    iban = Text(max_length=60, required=False, help_text="Needed for direct debit.")
    authorises_debit = serializers.BooleanField(default=False)


class OrderSerializer(serializers.Serializer):
    holder = HolderSerializer()
    points = serializers.ListField(
        child=PointOrderSerializer(), min_length=1, max_length=2, help_text="Electricity, gas or both."
    )
    payment = OrderPaymentSerializer()
    early_start = serializers.BooleanField(
        default=False, help_text="Do not wait for the ripensamento to end."
    )
    consents = serializers.ListField(child=Choice(Consent), max_length=len(Consent), required=False)
    answers = serializers.DictField(
        child=Text(max_length=200), required=False, help_text="To the offer's `questions`, by name."
    )


class SignedOrderSerializer(OrderSerializer):
    preview_key = serializers.CharField(max_length=200, help_text="Of the preview that the customer saw.")
    accepts_terms = Agreement()
    accepts_declarations = serializers.BooleanField(default=False)


class PointPreviewSerializer(ApplicationTermsSerializer):
    start_fee = serializers.SerializerMethodField()
    declarations = Texts(source="version.declarations")
    sections = serializers.SerializerMethodField()

    def get_start_fee(self, application: Application) -> str:
        return fee_for(application.version, application.start_event)

    @extend_schema_field(TermsSectionSerializer(many=True))
    def get_sections(self, application: Application) -> Any:
        return TermsSectionSerializer(describe_terms(application.version), many=True).data


class SignUpPreviewSerializer(serializers.Serializer):
    preview_key = Text()
    points = PointPreviewSerializer(many=True)
    last_date_to_withdraw = serializers.DateField(allow_null=True, help_text="Null for a business.")


class SignUpSerializer(serializers.Serializer):
    applications = ApplicationSerializer(many=True)


@routes.get("offers/<slug:slug>/sign-up-options/", query=QuoteQuery, returns=SignUpOptionsSerializer)
def get_sign_up_options(request: Request, slug: str, query: dict[str, UUID]) -> dict[str, Any]:
    """Show the choices and questions of an offer's sign-up."""
    version, _quote = on_offer(slug, **query)
    return {
        "offer": version,
        "start_events": _options(
            (each, f"{name} · {fee_for(version, each)}") for each, name in START_EVENTS.items()
        ),
        "mandate_text": mandate_text(version),
        "has_hourly_option": has_hourly_option(version),
        "consents": _options(Consent.choices),
        "questions": [_question(name, field) for name, field in extras.fields_for(version).items()],
    }


@routes.post("sign-up/check-code/", body=CodeSerializer, returns=CodeCheckSerializer)
def check_code(request: Request, body: dict[str, str]) -> dict[str, str]:
    """Check the form of a POD, PDR, tax code or IBAN as it is typed."""
    try:
        return {"code": CLEANERS[body["kind"]](body["code"])}
    except InvalidCode as error:
        return {"problem": error.describe(_)}


@routes.post(
    "sign-up/preview/", body=OrderSerializer, returns=SignUpPreviewSerializer, errors={"not_found": 404}
)
def preview_sign_up(request: Request, body: dict[str, Any]) -> dict[str, Any]:
    """Check an order and show what signing it would mean. Nothing is stored."""
    order, now = _order(request, **body, accepts_terms=True, accepts_declarations=True), timezone.now()
    applications = signing.preview(order=order, now=now)
    return {
        "preview_key": signing.fingerprint(applications),
        "points": applications,
        "last_date_to_withdraw": last_day_to_withdraw(order.holder.kind, now),
    }


@routes.create(
    "sign-up/",
    is_public=False,
    body=SignedOrderSerializer,
    returns=SignUpSerializer,
    refusals={signing.UnableToSignUp: "sign_up_refused"},
    errors={"not_found": 404},
)
def sign_up(request: ApiRequest, body: dict[str, Any]) -> dict[str, Any]:
    """Sign the order that was previewed (the adesione).

    If its details, terms or expected start have changed since, nothing is signed: preview it again.
    """
    shown = body.pop("preview_key")
    signed = signing.sign_up(
        user=request.user,
        order=_order(request, **body),
        submission_id=uuid4(),
        shown=shown,
        now=timezone.now(),
    )
    return {"applications": signed}


def _order(request: Request, **parts: Any) -> Order:
    """Raises with each problem under the path of its field."""
    holder = parts.pop("holder")
    order = Order(
        holder=Holder(address=Address(**holder.pop("address")), **holder),
        points=tuple(_point(**each) for each in parts.pop("points")),
        payment=Payment(**parts.pop("payment")),
        consents=tuple(dict.fromkeys(parts.pop("consents", ()))),
        extras=parts.pop("answers", {}),
        **parts,
    )
    user = request.user if isinstance(request.user, User) else None
    found = _under("holder", order.holder.problems())
    for position, point in enumerate(order.points):
        found += _under(f"points.{position}", point.problems())
        found += _under("payment", order.payment.problems(point.version))
        try:
            extras.clean_answers(version=point.version, user=user, typed=order.extras)
        except forms.ValidationError as error:
            found += _under(
                "answers",
                (Problem(name, text) for name, texts in error.message_dict.items() for text in texts),
            )
    if found := found or _under("", order.problems()):
        raise ApiError.general("invalid_input", dict.fromkeys(found))
    return order


def _point(offer: str, address: dict[str, str], quote_id: UUID | None = None, **details: Any) -> PointOrder:
    version, quote = on_offer(offer, quote_id)
    return PointOrder(version=version, quote=quote, address=Address(**address), **details)


def _under(path: str, problems: Iterable[Problem]) -> list[FieldError]:
    return [FieldError(f"{path}.{field}".strip("."), "invalid", message) for field, message in problems]


def _options(choices: Iterable[tuple[Any, Any]]) -> list[dict[str, Any]]:
    return [{"value": value, "text": text} for value, text in choices if value != ""]


def _question(name: str, field: forms.Field) -> dict[str, Any]:
    return {
        "name": name,
        "text": field.label,
        "note": field.help_text,
        "is_required": field.required,
        "options": _options(getattr(field, "choices", ())),
    }
