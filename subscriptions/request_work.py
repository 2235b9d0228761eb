"""Technical requests. The offer's fee is due from the request, and the distributor's once it is known."""

from datetime import date, datetime
from decimal import Decimal

from django.utils import timezone
from django.utils.translation import gettext as _

from foundation.errors import Refusal
from offers.eligibility import power_problem
from pricing.rules import Event
from pricing.supply import Commodity
from subscriptions.locking import locked, save_amended
from subscriptions.models import Contract, Happening, TechnicalRequest
from subscriptions.queries import version_on
from subscriptions.suitability import HOURLY_PRICE_FROM_KW
from subscriptions.timeline import announce

Kind, Status = TechnicalRequest.Kind, TechnicalRequest.Status


class UnableToHandleRequest(Refusal):
    pass


def request_work(
    *, contract: Contract, kind: str, details: str = "", power_kw: Decimal | None = None, now: datetime
) -> TechnicalRequest:
    today = timezone.localdate(now)
    with locked(contract):
        if contract.status != Contract.Status.ACTIVE or not contract.period.covers(today):
            raise UnableToHandleRequest(_("The supply is not active."))
        if contract.technical_requests.filter(kind=kind, status=Status.OPEN).exists():
            raise UnableToHandleRequest(_("A request of this kind is already open."))
        if kind == Kind.POWER:
            _check_power(contract, power_kw, today)
        if kind == Kind.OTHER and not details.strip():
            raise UnableToHandleRequest(_("Say what work you need."))
        request = contract.technical_requests.create(
            kind=Kind(kind),
            details=details,
            power_kw=power_kw if kind == Kind.POWER else None,
            requested_at=now,
            fee_event=contract.fee_events.create(event=Event.TECHNICAL_REQUEST, event_date=today),
        )
        save_amended(contract, today)
        announce(contract, Happening.WORK_REQUESTED, now=now, day=today, subject=request)
    return request


def complete_work(
    *, request: TechnicalRequest, distributor_fee: Decimal | None = None, now: datetime
) -> None:
    contract = request.contract
    with locked(contract):
        _close(request, Status.DONE)
        amended_from = today = timezone.localdate(now)
        if distributor_fee and (fee := request.fee_event):
            fee.distributor_fee, amended_from = distributor_fee, fee.event_date
            fee.save()
        request.done_date = today
        if request.power_kw:
            request.replaced_power_kw, request.replaced_available_kw = (
                contract.power_kw,
                contract.available_kw,
            )
            contract.power_kw, contract.available_kw = request.power_kw, None
        request.save()
        save_amended(contract, amended_from)
        announce(contract, Happening.WORK_DONE, now=now, day=today, subject=request)


def decline_work(*, request: TechnicalRequest, reason: str, now: datetime) -> None:
    contract = request.contract
    with locked(contract):
        _close(request, Status.DECLINED)
        if fee := request.fee_event:
            fee.delete()
            save_amended(contract, fee.event_date)
        today = timezone.localdate(now)
        announce(contract, Happening.WORK_DECLINED, now=now, day=today, subject=request, note=reason)


def _close(request: TechnicalRequest, status: str) -> None:
    request.refresh_from_db()
    if request.status != Status.OPEN:
        raise UnableToHandleRequest(_("The request is already closed."))
    request.status = status
    request.save(update_fields=["status"])


def _check_power(contract: Contract, power_kw: Decimal | None, today: date) -> None:
    if contract.point.commodity != Commodity.ELECTRICITY:
        raise UnableToHandleRequest(_("Only an electricity supply has a committed power."))
    if not power_kw or power_kw < 0 or power_kw == contract.power_kw:
        raise UnableToHandleRequest(_("Give a power that differs from the present one."))
    if problem := power_problem(version_on(contract, today), power_kw):
        raise UnableToHandleRequest(problem)
    if contract.hourly_price and power_kw < HOURLY_PRICE_FROM_KW:
        raise UnableToHandleRequest(_("The hourly price needs 55 kW or more."))
