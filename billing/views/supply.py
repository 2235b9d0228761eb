"""The pages on one supply: its consumption, other offers, prices ahead and the cuscinetto."""

from datetime import date
from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from accounts.pages import CustomerRequest, private_page
from billing.insights import consumption as use
from billing.insights.best_offer import compare_offers
from billing.insights.cuscinetto import cuscinetto_for
from billing.insights.price_changes import prices_ahead
from billing.views import charts
from metering.queries import hourly_curve
from metering.send_self_reading import takes_self_readings
from pricing.periods import Period, month_of
from subscriptions.models import Contract
from subscriptions.queries import contracts_of, version_on


@private_page
def first_supply(request: CustomerRequest) -> HttpResponse:
    if contracts := _supplied(request):
        return redirect("billing:supply_consumption", contracts[0].public_id)
    return render(request, "billing/no_supply.html")


@private_page
def consumption(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    context, today = _context(request, public_id), timezone.localdate()
    contract = context["contract"]
    months = use.monthly_use([contract], Period(date.min, date.max))[contract.pk]
    years = sorted({each.month.year for each in months}, reverse=True)
    year = next((each for each in years if str(each) == request.GET.get("year")), None)
    shown = [each for each in months if each.month.year == year] if year else months[-12:]
    context |= {
        "years": years,
        "year": year,
        "summary": use.summarise(shown, history=months, contract=contract) if shown else None,
        "by_month": charts.by_month(shown),
        "takes_readings": takes_self_readings(contract, today),
        **_curve(request, contract),
    }
    return render(request, "billing/consumption.html", context)


@private_page
def best_offer(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    context = _context(request, public_id)
    context["comparison"] = compare_offers(context["contract"], timezone.now())
    return render(request, "billing/best_offer.html", context)


@private_page
def prices(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    context = _context(request, public_id)
    context["ahead"] = prices_ahead(context["contract"], timezone.now())
    return render(request, "billing/prices_ahead.html", context)


@private_page
def cuscinetto(request: CustomerRequest, public_id: UUID) -> HttpResponse:
    context = _context(request, public_id)
    found = cuscinetto_for(context["contract"], timezone.localdate())
    context |= {"cuscinetto": found, "balances": charts.balances(found.movements) if found else []}
    return render(request, "billing/cuscinetto.html", context)


def _supplied(request: CustomerRequest) -> list[Contract]:
    """Running supplies first, then electricity before gas."""
    contracts = contracts_of(request.user).filter(status__in=Contract.SUPPLIED)
    return list(contracts.order_by("status", "point__commodity", "pk"))


def _context(request: CustomerRequest, public_id: UUID) -> dict[str, Any]:
    contracts = _supplied(request)
    contract = next((each for each in contracts if each.public_id == public_id), None)
    if contract is None:
        raise Http404
    return {
        "contracts": contracts,
        "contract": contract,
        "version": version_on(contract, timezone.localdate()),
        "has_cuscinetto": any(terms.version.has_rata_fissa for terms in contract.terms.all()),
        "unit": contract.supply.commodity.unit,
    }


def _curve(request: CustomerRequest, contract: Contract) -> dict[str, Any]:
    """The month and day that were asked for if they have a curve, or else the latest month as a whole."""
    months = use.months_with_curve(contract)
    if not months:
        return {}
    month = next((each for each in months if f"{each:%Y-%m}" == request.GET.get("month")), months[-1])
    days = use.daily_use(contract, month_of(month))
    day = next((each for each in days if each.day.isoformat() == request.GET.get("day")), None)
    if day:
        by_hour = charts.by_hour(hourly_curve(contract, Period.through(day.day, day.day)), day.is_estimated)
    else:
        by_hour = charts.by_clock_hour(use.average_day(contract, month_of(month)))
    return {
        "curve_months": months[::-1],
        "month": month,
        "days": days,
        "day": day and day.day,
        "by_day": charts.by_day(days),
        "by_hour": by_hour,
    }
