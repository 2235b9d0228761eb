from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request

from accounts.api.routes import Routes
from foundation.api.endpoint import PDF, download
from foundation.api.errors import not_found
from foundation.api.fields import Amount, Choice, Month, Number, Text, Texts
from foundation.api.pagination import Page, page_of
from offers.assumptions import assumptions, current_outlook
from offers.catalogue import summarise
from offers.comparison_sheet import ComparisonSheet, comparison_sheet, comparison_sheet_pdf
from offers.describe_terms import describe_terms
from offers.fuel_mix import describe_fuel_mix
from offers.index_history import index_histories
from offers.models import OfferVersion, PaymentMethod, Quote
from offers.queries import open_version, open_versions, valid_quote
from pricing.comparison import Profile
from pricing.supply import Commodity

routes = Routes("Offers", is_public=True)

_AUDIENCES = {"households": "for_households", "businesses": "for_businesses"}


class OfferFilter(serializers.Serializer):
    commodity = Choice(Commodity, required=False)
    audience = Choice(_AUDIENCES, required=False)


class QuoteQuery(serializers.Serializer):
    quote_id = serializers.UUIDField(required=False, help_text="Use the terms that this quote holds.")


class OfferNameSerializer(serializers.Serializer):
    slug = Text(source="offer.slug")
    version = serializers.IntegerField(source="number")
    name = Text()
    supplier = Text(source="offer.supplier.name")
    commodity = Choice(Commodity, source="offer.commodity")
    is_demo = serializers.BooleanField(help_text="Not an offer that the supplier makes today.")


class TermSerializer(serializers.Serializer):
    name = Text(source="label")
    value = Text()
    scope = Text(help_text="When and for whom, if not always and for all.")
    note = Text()
    is_example = serializers.BooleanField()


class TermsSectionSerializer(serializers.Serializer):
    key = Text()
    title = Text()
    terms = TermSerializer(many=True)


class YearCostSerializer(serializers.Serializer):
    number = serializers.IntegerField()
    before_taxes = Amount()
    with_taxes = Amount()
    is_lower_bound = serializers.BooleanField(help_text="An index with no value is left out.")
    rests_on_example = serializers.BooleanField()


class OfferSummarySerializer(serializers.Serializer):
    offer = OfferNameSerializer(source="version")
    for_households = serializers.BooleanField(source="version.for_households")
    for_businesses = serializers.BooleanField(source="version.for_businesses")
    payment_methods = serializers.ListField(source="version.payment_methods", child=Choice(PaymentMethod))
    is_indexed = serializers.BooleanField()
    opening_prices = TermSerializer(many=True)
    later_prices = TermSerializer(many=True)
    estimated_for = Text(source="customer")
    years = YearCostSerializer(source="projection.years", many=True, allow_null=True)
    why_no_estimate = Text(source="why_no_projection")


class IndexValueSerializer(serializers.Serializer):
    month = Month()
    value = Number()


class IndexHistorySerializer(serializers.Serializer):
    index = Text()
    unit = Text()
    sources = Text()
    months = IndexValueSerializer(many=True)


class FuelShareSerializer(serializers.Serializer):
    name = Text()
    shares = serializers.ListField(child=Number(), help_text="A fraction for each column.")

    def to_representation(self, row: Any) -> dict[str, Any]:
        return super().to_representation(dict(zip(self.fields, row, strict=True)))


class FuelMixSerializer(serializers.Serializer):
    year = serializers.IntegerField()
    columns = Texts()
    rows = FuelShareSerializer(many=True)


class OfferSerializer(OfferSummarySerializer):
    sections = TermsSectionSerializer(many=True)
    declarations = Texts(source="version.declarations")
    assumptions = Texts()
    indices = IndexHistorySerializer(many=True)
    fuel_mix = FuelMixSerializer(allow_null=True)


class TableSerializer(serializers.Serializer):
    caption = Text()
    header = Texts()
    rows = serializers.ListField(child=Texts())
    total = Texts(allow_null=True)


class ComparisonSheetSerializer(serializers.Serializer):
    offer = Text()
    supplier = Text()
    dates = Text()
    introduction = Text()
    example_warning = Text()
    gaps = Texts()
    comparisons = TableSerializer(many=True)
    breakdowns = TableSerializer(many=True)
    assumptions = Texts()
    sections = TermsSectionSerializer(many=True)


def on_offer(slug: str, quote_id: UUID | None = None) -> tuple[OfferVersion, Quote | None]:
    """The version that a quote holds, or else the open one. A lapsed quote is not found, never ignored."""
    now = timezone.now()
    quote = valid_quote(quote_id, at=now) if quote_id else None
    if quote_id and not (quote and quote.version.offer.slug == slug):
        raise not_found(_("That quote no longer holds."))
    version = quote.version if quote else open_version(slug, at=now)
    if version is None:
        raise not_found(_("This offer is no longer open."))
    return version, quote


@routes.get("offers/", query=OfferFilter, returns=page_of(OfferSummarySerializer))
def list_offers(request: Request, query: dict[str, str]) -> Page:
    """List the open offers, with what a typical customer would pay."""
    now, audience = timezone.now(), query.get("audience")
    versions, outlook = open_versions(at=now), current_outlook(at=now)
    if audience:
        versions = versions.filter(**{_AUDIENCES[audience]: True})
    if "commodity" in query:
        versions = versions.filter(offer__commodity=query["commodity"])
    as_business = audience == "businesses"
    return Page([summarise(version=each, outlook=outlook, as_business=as_business) for each in versions])


@routes.get("offers/<slug:slug>/", query=QuoteQuery, returns=OfferSerializer)
def get_offer(request: Request, slug: str, query: dict[str, UUID]) -> dict[str, Any]:
    """Show an offer's terms."""
    version, quote = on_offer(slug, **query)
    outlook = current_outlook(at=timezone.now())
    profile = Profile(quote.supply, quote.yearly_consumption) if quote else None
    summary = summarise(version=version, outlook=outlook, profile=profile)
    return vars(summary) | {
        "sections": describe_terms(version),
        "assumptions": assumptions(outlook, summary.projection.rate_keys) if summary.projection else [],
        "indices": index_histories(version.terms, before=outlook.day),
        "fuel_mix": describe_fuel_mix(version.fuel_mix),
    }


@routes.get("offers/<slug:slug>/comparison-sheet/", query=QuoteQuery, returns=ComparisonSheetSerializer)
def get_comparison_sheet(request: Request, slug: str, query: dict[str, UUID]) -> ComparisonSheet:
    """Show an offer's scheda di confrontabilità, as text ready to print."""
    return comparison_sheet(version=on_offer(slug, **query)[0], at=timezone.now())


@routes.get("offers/<slug:slug>/comparison-sheet/pdf/", query=QuoteQuery, returns=PDF)
def get_comparison_sheet_pdf(request: Request, slug: str, query: dict[str, UUID]) -> HttpResponse:
    """Download an offer's scheda di confrontabilità."""
    pdf = comparison_sheet_pdf(version=on_offer(slug, **query)[0], at=timezone.now())
    return download(pdf, f"scheda-di-confrontabilita-{slug}.pdf")
