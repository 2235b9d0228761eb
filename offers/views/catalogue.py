from datetime import datetime
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from offers.assumptions import assumptions, current_outlook
from offers.catalogue import Summary, summarise
from offers.comparison_sheet import comparison_sheet, comparison_sheet_pdf
from offers.describe_terms import describe_terms
from offers.fuel_mix import describe_fuel_mix
from offers.index_history import index_histories
from offers.models import OfferVersion, Quote
from offers.queries import open_version, open_versions, published_versions, valid_quote
from pricing.comparison import Profile
from pricing.outlook import Outlook

_FILTERS: dict[str, dict[str, Any]] = {
    "electricity": {"offer__commodity": "electricity", "for_households": True},
    "gas": {"offer__commodity": "gas", "for_households": True},
    "business": {"for_businesses": True},
}


@require_safe
def offer_list(request: HttpRequest) -> HttpResponse:
    now, shown = timezone.now(), request.GET.get("show", "")
    outlook = current_outlook(at=now)
    summaries = [
        summarise(version=version, outlook=outlook, as_business=shown == "business")
        for version in open_versions(at=now).filter(**_FILTERS.get(shown, {}))
    ]
    context = {
        "summaries": summaries,
        "shown": shown if shown in _FILTERS else "",
        "assumptions": _assumed(outlook, summaries),
    }
    return render(request, "offers/list.html", context)


@require_safe
def offer_detail(request: HttpRequest, slug: str) -> HttpResponse:
    now = timezone.now()
    version, quote = _on_offer(request, slug, now)
    if not version:
        return _closed(request, slug)
    outlook = current_outlook(at=now)
    profile = Profile(quote.supply, quote.yearly_consumption) if quote else None
    summary = summarise(version=version, outlook=outlook, profile=profile)
    context = {
        "version": version,
        "quote": quote,
        "quote_has_lapsed": "quote" in request.GET and not quote,
        "summary": summary,
        "assumptions": _assumed(outlook, [summary]),
        "sections": describe_terms(version),
        "histories": index_histories(version.terms, before=outlook.day),
        "fuel_mix": describe_fuel_mix(version.fuel_mix),
    }
    return render(request, "offers/detail.html", context)


@require_safe
def sheet_page(request: HttpRequest, slug: str) -> HttpResponse:
    now = timezone.now()
    version, quote = _on_offer(request, slug, now)
    if not version:
        return _closed(request, slug)
    context = {"version": version, "quote": quote, "sheet": comparison_sheet(version=version, at=now)}
    return render(request, "offers/comparison_sheet.html", context)


@require_safe
def sheet_pdf(request: HttpRequest, slug: str) -> HttpResponse:
    now = timezone.now()
    version, _quote = _on_offer(request, slug, now)
    return sheet_pdf_response(version, now) if version else _closed(request, slug)


def sheet_pdf_response(version: OfferVersion, now: datetime) -> HttpResponse:
    name = f"scheda-di-confrontabilita-{version.offer.slug}.pdf"
    return HttpResponse(
        comparison_sheet_pdf(version=version, at=now),
        content_type="application/pdf",
        headers={"Content-Disposition": content_disposition_header(False, name)},
    )


def _on_offer(request: HttpRequest, slug: str, now: datetime) -> tuple[OfferVersion | None, Quote | None]:
    """The version that the visitor's quote holds, or else the one that is open."""
    quote = valid_quote(request.GET.get("quote", ""), at=now)
    if quote and quote.version.offer.slug == slug:
        return quote.version, quote
    return open_version(slug, at=now), None


def _closed(request: HttpRequest, slug: str) -> HttpResponse:
    if not published_versions().filter(offer__slug=slug).exists():
        raise Http404
    return render(request, "offers/closed.html", status=404)


def _assumed(outlook: Outlook, summaries: list[Summary]) -> list[str]:
    projections = [summary.projection for summary in summaries if summary.projection]
    return assumptions(outlook, frozenset(key for each in projections for key in each.rate_keys))
