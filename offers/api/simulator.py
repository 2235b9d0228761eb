from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request

from accounts.api.routes import Routes
from foundation.api.errors import not_found
from foundation.api.fields import Amount, Choice, Number, Text, Texts
from foundation.choices import GAS_TERRITORIES
from offers.api.catalogue import OfferNameSerializer, TermSerializer, YearCostSerializer, on_offer
from offers.forms import SimulatorForm, simulator_form
from offers.issue_quote import UnableToQuote, issue_quote
from offers.models import Quote
from offers.queries import valid_quote
from offers.simulate import Simulation, simulate
from pricing.supply import Commodity, Meter, Use

routes = Routes("Offers", is_public=True)


class ProfileSerializer(serializers.Serializer):
    """Whatever is left out is taken from the typical household."""

    use = Choice(Use, required=False)
    yearly_consumption = serializers.IntegerField(
        min_value=1, max_value=1_000_000, required=False, help_text="kWh or Smc."
    )
    power_kw = Number(6, 2, required=False, help_text="Electricity only.")
    meter = Choice(Meter, required=False, help_text="Electricity only.")
    territory = Choice(GAS_TERRITORIES, required=False, help_text="Gas only.")


class SimulationQuery(ProfileSerializer):
    commodity = Choice(Commodity, default="electricity")
    e_bill = serializers.BooleanField(default=False)
    direct_debit = serializers.BooleanField(default=False)
    present_fee = Amount(required=False, help_text="The present offer's fixed fee a year.")
    present_price = Number(required=False, help_text="The present offer's unit price, losses included.")


class RankedOfferSerializer(serializers.Serializer):
    offer = OfferNameSerializer(source="version")
    years = YearCostSerializer(source="projection.years", many=True)
    saving = Amount(allow_null=True, help_text="On the present offer, in the first year, with taxes.")
    later_prices = TermSerializer(many=True)


class LeftOutOfferSerializer(serializers.Serializer):
    offer = OfferNameSerializer(source="version", allow_null=True, help_text="Null for the present offer.")
    reason = Text()


class SimulationSerializer(serializers.Serializer):
    ranked = RankedOfferSerializer(many=True, help_text="Cheapest first year first.")
    left_out = LeftOutOfferSerializer(many=True)
    present_years = YearCostSerializer(source="present.years", many=True, allow_null=True)
    assumptions = Texts()


class NewQuoteSerializer(ProfileSerializer):
    offer = serializers.SlugField(max_length=50)


class QuoteSerializer(serializers.Serializer):
    id = serializers.UUIDField(source="public_id")
    offer = OfferNameSerializer(source="version")
    use = Choice(Use)
    yearly_consumption = serializers.IntegerField()
    power_kw = Number(allow_null=True)
    meter = Choice(Meter, allow_null=True)
    territory = Choice(GAS_TERRITORIES, allow_null=True)
    expires_at = serializers.DateTimeField()


@routes.get("simulation/", query=SimulationQuery, returns=SimulationSerializer)
def simulate_offers(request: Request, query: dict[str, Any]) -> Simulation:
    """Rank the open offers by what a supply would cost, year by year."""
    form = _completed(query)
    return simulate(
        profile=form.profile, conditions=form.conditions, present_offer=form.present_offer, at=timezone.now()
    )


@routes.create(
    "quotes/",
    body=NewQuoteSerializer,
    returns=QuoteSerializer,
    limit="quotes",
    refusals={UnableToQuote: "quote_refused"},
    errors={"not_found": 404},
)
def create_quote(request: Request, body: dict[str, Any]) -> Quote:
    """Hold an offer's terms for some days."""
    version, _quote = on_offer(body["offer"])
    profile = _completed(body | {"commodity": version.offer.commodity}).profile
    return issue_quote(version=version, **profile._asdict(), now=timezone.now())


@routes.get("quotes/<uuid:quote_id>/", returns=QuoteSerializer)
def get_quote(request: Request, quote_id: UUID) -> Quote:
    """Show a quote that still holds."""
    if quote := valid_quote(quote_id, at=timezone.now()):
        return quote
    raise not_found(_("That quote no longer holds."))


def _completed(answers: dict[str, Any]) -> SimulatorForm:
    form = simulator_form(answers)
    if not form.is_valid():
        raise ValidationError(form.errors.as_data())
    return form
