from allauth.decorators import rate_limit
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from offers.forms import simulator_form
from offers.issue_quote import UnableToQuote, issue_quote
from offers.queries import open_version
from offers.simulate import simulate


@require_safe
@never_cache  # the page and its htmx fragment share a URL
def simulator(request: HttpRequest) -> HttpResponse:
    form = simulator_form(request.GET.dict())
    simulation = None
    if form.is_valid():
        simulation = simulate(
            profile=form.profile,
            conditions=form.conditions,
            present_offer=form.present_offer,
            at=timezone.now(),
        )
    is_fragment = "HX-Request" in request.headers
    template = "offers/parts/results.html" if is_fragment else "offers/simulator.html"
    return render(request, template, {"form": form, "simulation": simulation})


@require_POST
@rate_limit(action="ask_for_quote")
def ask_for_quote(request: HttpRequest, slug: str) -> HttpResponse:
    """The query string is the simulator's, so a refusal can lead back to the same results."""
    now, form = timezone.now(), simulator_form(request.GET.dict())
    back = redirect(reverse("offers:simulator", query=request.GET))
    if not form.is_valid():
        return back
    if not (version := open_version(slug, at=now)):
        messages.error(request, _("This offer is no longer open."))
        return back
    try:
        quote = issue_quote(version=version, **form.profile._asdict(), now=now)
    except UnableToQuote as refusal:
        messages.error(request, str(refusal))
        return back
    return redirect(reverse("offers:detail", args=[slug], query={"quote": quote.public_id}))
