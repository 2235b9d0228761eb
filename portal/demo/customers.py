"""The cast's logins and contracts, with a year of readings billed month by month."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import count

from django.utils import timezone

from accounts.create_login import create_verified_login
from accounts.models import Customer
from accounts.sign_mandate import sign_mandate
from billing.models import BonusEntitlement, CanoneCharge
from billing.rata_fissa.review import review_instalments
from billing.run_bills import run_bills
from metering.meter_data import Curve, Registers
from metering.record_readings import record_readings
from offers.models import OfferVersion, PaymentMethod
from portal.demo.cast import CAST, PASSWORD, Person, Supply
from portal.demo.meters import curves_and_readings, month_end_readings
from pricing.bands import ROME
from pricing.periods import Period, add_months
from pricing.supply import Commodity
from subscriptions.models import Contract, ContractTerms, SupplyPoint

EXAMPLE_IBAN = "IT60X0542811101000000123456"
DISTRIBUTOR = {"distributor_name": "Rete Esempio S.p.A.", "fault_phone": "800 000 000"}
HISTORY_MONTHS = max(supply.months for person in CAST for supply in person.supplies)
_RUN_DAY = 5

Roles = dict[Contract, Supply]


def add_customers(*, today: date) -> Roles:
    serials = count(1)
    return dict(pair for person in CAST for pair in _add_person(person, serials, today))


def bill_history(roles: Roles, *, now: datetime) -> Iterator[tuple[date, int]]:
    """Record the readings and issue each month's bills on their own day, yielding it and the runs still to come."""
    today = timezone.localdate(now)
    this_month = today.replace(day=1)
    estimated_month = add_months(this_month, -2)
    held_back = _record_meter_data(roles, this_month, late_from=estimated_month)
    for to_come in reversed(range(HISTORY_MONTHS)):
        month, is_last = add_months(this_month, -to_come - 1), not to_come
        if is_last:
            record_readings(readings=held_back, source="demo")
        run_at = min(now, morning_of(add_months(month, 1).replace(day=_RUN_DAY)))
        due = [contract.pk for contract, role in roles.items() if not (is_last and role.awaits_run)]
        run_bills(month=month, now=run_at, contract_ids=due)
        review_instalments(today=timezone.localdate(run_at), contract_ids=due)
        yield timezone.localdate(run_at), to_come


def _add_person(person: Person, serials: Iterator[int], today: date) -> Iterator[tuple[Contract, Supply]]:
    address = dict(zip(("street", "postcode", "city", "province"), person.address, strict=True))
    user = create_verified_login(email=person.email, password=PASSWORD)
    customer = Customer.objects.create(user=user, email=person.email, **person.names, **address)
    for role in person.supplies:
        version = OfferVersion.objects.select_related("offer__supplier").get(offer__slug=role.offer, number=1)
        is_gas = version.offer.commodity == Commodity.GAS
        code = f"9999{next(serials):010d}" if is_gas else f"IT999E{next(serials):08d}"
        point = SupplyPoint.objects.create(
            commodity=version.offer.commodity, code=code, **address, **DISTRIBUTOR, **role.point
        )
        yield _add_contract(customer, point, version, role, today), role


def _add_contract(
    customer: Customer, point: SupplyPoint, version: OfferVersion, role: Supply, today: date
) -> Contract:
    start = add_months(today.replace(day=role.start_day), -role.months)
    supplier, signed_at = version.offer.supplier, morning_of(start - timedelta(days=35))
    fields = {
        "status": Contract.Status.ACTIVE,
        "power_kw": None if point.commodity == Commodity.GAS else Decimal(3),
        "payment_method": PaymentMethod.DIRECT_DEBIT,
    } | role.contract
    if role.has_ended:
        fields |= {"status": Contract.Status.ENDED, "end_date": add_months(today.replace(day=21), -2)}
    if fields["payment_method"] == PaymentMethod.DIRECT_DEBIT:
        fields["mandate"] = sign_mandate(
            customer=customer,
            creditor_id=supplier.creditor_id,
            holder_name=customer.name,
            iban=EXAMPLE_IBAN,
            now=signed_at,
        )
    contract = Contract.objects.create(
        customer=customer,
        point=point,
        supplier=supplier,
        signed_at=signed_at,
        start_date=start,
        yearly_consumption=role.yearly_consumption,
        **fields,
    )
    ContractTerms.objects.create(
        contract=contract, version=version, start_date=start, counted_from_date=start
    )
    if role.pays_canone:
        CanoneCharge.objects.create(contract=contract, first_date=date(start.year + 1, 1, 1))
    if role.bonus_household:
        BonusEntitlement.objects.create(
            contract=contract, first_date=start, household_size=role.bonus_household
        )
    return contract


def _record_meter_data(roles: Roles, this_month: date, *, late_from: date) -> list[Registers]:
    """All but the readings that arrive late, which are returned."""
    readings: list[Registers] = []
    late: list[Registers] = []
    curves: list[Curve] = []
    for contract, role in roles.items():
        days = Period(contract.start_date, min(contract.period.end, this_month))
        if role.has_curves:
            own_curves, own = curves_and_readings(contract, days)
            curves += own_curves
        else:
            own = list(month_end_readings(contract, days))
        for reading in own:
            (late if role.has_late_reading and reading.read_date >= late_from else readings).append(reading)
    record_readings(readings=readings, curves=curves, source="demo")
    return late


def morning_of(day: date) -> datetime:
    return datetime.combine(day, time(9), ROME)
