"""Every post is kept and answered with a redirect, so a reload or the back button only ever repeats a GET."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts.models import User
from foundation.choices import COMMODITIES
from offers.describe_terms import describe_terms
from offers.models import Offer
from subscriptions import queries, summaries
from subscriptions.models import Application
from subscriptions.notice_periods import last_day_to_withdraw
from subscriptions.sign_up import UnableToSignUp, fingerprint, preview, sign_up
from subscriptions.wizard.draft import REVIEW, Draft, OfferClosed


def _with_draft(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    @never_cache
    def with_draft(request: HttpRequest, slug: str, **arguments: str) -> HttpResponse:
        if signed := _already_signed(request):
            return _to_signed(signed)
        try:
            draft = Draft(request, slug, timezone.now())
        except OfferClosed:
            offers = Offer.objects.filter(versions__published_at__isnull=False).distinct()
            context = {"offer": get_object_or_404(offers, slug=slug)}
            return render(request, "subscriptions/sign_up/closed.html", context, status=410)
        return view(request, draft, **arguments)

    return with_draft


@_with_draft
def start(request: HttpRequest, draft: Draft) -> HttpResponse:
    if "quote" in request.GET and not draft.quote:
        messages.warning(request, _("That quote no longer holds. These are today's terms."))
    if "supply" in request.GET:
        draft.start_from(request.GET["supply"])
    draft.keep()
    return redirect(draft.steps[0].url)


@_with_draft
def step(request: HttpRequest, draft: Draft, name: str) -> HttpResponse:
    steps = draft.steps
    first_open = next(each for each in steps if not each.is_done)
    current = next((each for each in steps if each.name == name and each.is_done), first_open)
    if current.name != name:
        return redirect(current.url)
    if request.method == "POST":
        draft.keep(name, request.POST)
        if not draft.form(name).is_valid():
            return redirect(request.path)
        return _sign(request, draft) if name == REVIEW else _move_on(request, draft, name)
    position = steps.index(current)
    context = {
        "draft": draft,
        "steps": steps,
        "step": current,
        "previous": steps[position - 1] if position else None,
        "form": draft.form(name),
        **(_review(draft) if name == REVIEW else {}),
    }
    return render(request, f"subscriptions/sign_up/{'point' if name in COMMODITIES else name}.html", context)


def _move_on(request: HttpRequest, draft: Draft, name: str) -> HttpResponse:
    if name in COMMODITIES:
        point = draft.form(name).point
        offer = point.version.offer
        if own := queries.own_contract_on(request.user, point.clean_code, offer.supplier):
            messages.info(
                request, _("You have this point with this supplier, so a change of offer is enough.")
            )
            return redirect("subscriptions:choose_offer", own.public_id)
    steps = draft.steps
    return redirect(steps[[each.name for each in steps].index(name) + 1].url)


def _review(draft: Draft) -> dict[str, Any]:
    applications = preview(order=draft.order(), now=draft.now)
    customer = applications[0].customer
    return {
        "shown": fingerprint(applications),
        "last_day_to_withdraw": last_day_to_withdraw(customer.kind, draft.now),
        "holder_facts": summaries.holder_facts(customer),
        "payment_facts": summaries.payment_facts(applications[0]),
        "points": [
            {
                "application": each,
                "facts": summaries.supply_facts(each) + summaries.start_facts(each),
                "sections": describe_terms(each.version),
            }
            for each in applications
        ],
    }


def _sign(request: HttpRequest, draft: Draft) -> HttpResponse:
    if not isinstance(request.user, User):
        return redirect(request.path)
    try:
        signed = sign_up(
            user=request.user,
            order=draft.order(**draft.form(REVIEW).cleaned_data),
            submission_id=UUID(draft.submission_id),
            shown=request.POST.get("shown", ""),
            now=draft.now,
        )
    except UnableToSignUp as refusal:
        for problem in refusal.problems:
            messages.error(request, problem.message)
        draft.keep()
        return redirect(request.path)
    draft.discard()
    messages.success(request, _("Signed. A copy of the contract is on its way to your inbox."))
    return _to_signed(signed)


def _already_signed(request: HttpRequest) -> list[Application]:
    """What an earlier press of the same button signed, now that its draft is gone."""
    try:
        submission_id = UUID(request.POST.get("submission_id", ""))
    except ValueError:
        return []
    return list(queries.applications_of(request.user).filter(submission_id=submission_id))


def _to_signed(applications: list[Application]) -> HttpResponse:
    return redirect(applications[0] if len(applications) == 1 else "subscriptions:contracts")
