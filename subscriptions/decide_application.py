"""Staff accept or refuse what was signed. Only here does an application meet the point's other contracts."""

from datetime import date, datetime

from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from foundation.errors import Refusal
from foundation.formatting import short_date
from intake import codes
from pricing.rules import Event
from pricing.supply import Commodity
from subscriptions import extras
from subscriptions.decorrenza import default_start
from subscriptions.early_start import require_request_if_early
from subscriptions.end_supply import set_end
from subscriptions.locking import locked
from subscriptions.models import Application, Contract, Happening, SupplyPoint
from subscriptions.release_mandate import release_mandate
from subscriptions.signals import contract_signed
from subscriptions.timeline import announce, record

# Regions wholly inside the former Cassa del Mezzogiorno. Elsewhere staff mark the point.
_MEZZOGIORNO = ("Abruzzo", "Molise", "Campania", "Puglia", "Basilicata", "Calabria", "Sicilia", "Sardegna")
_COPIED_TO_POINT = ("street", "postcode", "city", "province", "meter", "territory")
_COPIED_TO_CONTRACT = (
    *("public_id", "customer", "supplier", "signed_at", "use", "power_kw", "yearly_consumption"),
    *("hourly_price", "payment_method", "mandate", "e_bill"),
)


class UnableToDecide(Refusal):
    pass


@transaction.atomic
def accept_application(
    *,
    application: Application,
    start_date: date | None = None,
    code: str = "",
    takes_over: bool = False,
    decided_by: User | None = None,
    now: datetime,
) -> Contract:
    """Create the contract, awaiting activation. A point that is already stored keeps its stored data.

    `takes_over` is staff's word that the applicant may have a point that is under contract, which then ends.
    `code` supplies the POD or PDR of a new connection.
    """
    today = timezone.localdate(now)
    _lock_waiting(application)
    start_date = start_date or proposed_start(application, today)
    if start_date < timezone.localdate(application.signed_at):
        raise UnableToDecide(_("A supply cannot start before it was signed."))
    require_request_if_early(application, start_date)
    point = _locked_point(application, application.code or code)
    previous = _make_way(application, point, start_date, takes_over, now)
    contract = _create_contract(application, point, start_date, previous)

    application.status, application.contract = Application.Status.ACCEPTED, contract
    application.decided_by = decided_by
    application.save()
    application.events.update(contract=contract)
    if start_date > application.start_date:
        record(contract, Happening.ACCEPTED, now=now, day=start_date)
        announce(contract, Happening.POSTPONED, now=now, day=start_date)
    else:
        announce(contract, Happening.ACCEPTED, now=now, day=start_date)
    extras.apply_answers(
        contract=contract, version=application.version, answers=application.extras, today=today
    )
    contract_signed.send(Contract, contract=contract, today=today)
    return contract


@transaction.atomic
def refuse_application(
    *, application: Application, reason: str, decided_by: User | None = None, now: datetime
) -> None:
    """The applicant reads `reason`."""
    _lock_waiting(application)
    application.status, application.decided_by = Application.Status.REFUSED, decided_by
    application.save()
    release_mandate(application.mandate_id, timezone.localdate(now))
    announce(application, Happening.REFUSED, now=now, day=timezone.localdate(now), note=reason)


def proposed_start(application: Application, today: date) -> date:
    """The decorrenza that was signed, unless it went by while the application waited."""
    if application.start_date >= today:
        return application.start_date
    return default_start(application.version.offer.commodity, application.start_event, today)


def _lock_waiting(application: Application) -> None:
    application.refresh_from_db(from_queryset=Application.objects.select_for_update(no_key=True))
    if application.status != Application.Status.WAITING:
        raise UnableToDecide(_("This application is no longer waiting."))


def _locked_point(application: Application, code: str) -> SupplyPoint:
    commodity = application.version.offer.commodity
    if not code:
        raise UnableToDecide(_("Enter the code that the distributor gave the new point."))
    try:
        code = codes.clean_pdr(code) if commodity == Commodity.GAS else codes.clean_pod(code)
    except codes.InvalidCode as error:
        raise UnableToDecide(error.describe(_)) from None
    typed = {name: getattr(application, name) for name in _COPIED_TO_POINT}
    typed["mezzogiorno"] = application.territory.startswith(_MEZZOGIORNO)
    points = SupplyPoint.objects.select_for_update(no_key=True)
    return points.get_or_create(code=code, defaults={"commodity": commodity, **typed})[0]


def _make_way(
    application: Application, point: SupplyPoint, start_date: date, takes_over: bool, now: datetime
) -> Contract | None:
    """End the contract that holds the point on `start_date`, if there is one, and return it."""
    holding = point.contracts.filter(Q(end_date=None) | Q(end_date__gt=start_date))
    previous = holding.exclude(status=Contract.Status.CANCELLED).order_by("start_date").last()
    if previous is None:
        return None
    with locked(previous):
        if problem := _problem_replacing(previous, application, start_date, takes_over):
            raise UnableToDecide(problem)
        set_end(previous, start_date, Contract.EndReason.SWITCH_OUT)
        announce(previous, Happening.SWITCH_OUT, now=now, day=start_date)
    return previous


def _problem_replacing(
    previous: Contract, application: Application, start_date: date, takes_over: bool
) -> str | None:
    holder, applicant = previous.customer, application.customer
    if previous.end_date:
        values = {"date": short_date(previous.end_date)}
        return _("The point is under contract, and free from %(date)s: start on that day or later.") % values
    if previous.status != Contract.Status.ACTIVE or start_date <= previous.start_date:
        return _("Another contract on this point starts first or is awaiting activation.")
    if previous.supplier == application.supplier and (holder.vat_number or holder.tax_code) == (
        applicant.vat_number or applicant.tax_code
    ):
        return _("This holder has the point with this supplier: change the offer on that contract instead.")
    if not takes_over:
        return _("The point is under contract. Open the application to confirm that it may be taken over.")
    return None


def _create_contract(
    application: Application, point: SupplyPoint, start_date: date, previous: Contract | None
) -> Contract:
    try:
        contract = Contract.objects.create(
            point=point,
            start_date=start_date,
            replaces=previous,
            awaits_distributor=application.start_event != Event.SWITCH,
            **{name: getattr(application, name) for name in _COPIED_TO_CONTRACT},
        )
    except IntegrityError:
        raise UnableToDecide(_("That day clashes with the dates of a contract on this point.")) from None
    contract.terms.create(version=application.version, start_date=start_date, counted_from_date=start_date)
    contract.fee_events.create(event=application.start_event, event_date=start_date)
    return contract
