"""Contracts in bulk, varied like a real customer base, for trying the bill run at size."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from random import Random

from django.db import transaction
from stdnum import luhn
from stdnum.it import codicefiscale

from accounts.models import Customer, Mandate
from metering.record_readings import record_readings
from offers.models import OfferVersion, PaymentMethod
from portal.demo.customers import DISTRIBUTOR, EXAMPLE_IBAN
from portal.demo.meters import month_end_readings
from pricing.periods import Period
from pricing.supply import AREA_OF_TERRITORY, Commodity, Meter, Use
from subscriptions.models import Contract, ContractTerms, SupplyPoint

OLDEST_START = timedelta(days=4 * 365)
_CODE_OFFSET = 1000  # the cast has the codes below it
_BATCH = 2000
_FIRST_NAMES = ("Anna", "Luca", "Sara", "Paolo", "Marta", "Davide", "Irene", "Pietro", "Noemi", "Tommaso")
_LAST_NAMES = (
    "Rossi",
    "Ferrari",
    "Russo",
    "Romano",
    "Gallo",
    "Costa",
    "Fontana",
    "Conti",
    "Ricci",
    "Lombardi",
    "Serra",
)
_ADDRESS = {"street": "Via degli Esempi 9", "postcode": "20100", "city": "Milano", "province": "MI"}


def add_crowd(*, size: int, since: date, now: datetime, read_until: date | None = None) -> None:
    """Bring the crowd to `size`. Each contract is ours to bill from `since`, with readings up to `read_until`."""
    versions = list(
        OfferVersion.objects.filter(number=1).select_related("offer__supplier").order_by("offer__slug")
    )
    present = Customer.objects.filter(email__endswith="@crowd.example").count()
    for first in range(present, size, _BATCH):
        with transaction.atomic():
            contracts = _add_batch(range(first, min(first + _BATCH, size)), versions, since, now)
            if read_until:
                days = Period(since, read_until)
                readings = (each for contract in contracts for each in month_end_readings(contract, days))
                record_readings(readings=readings, source="demo")


def _add_batch(
    serials: range, versions: Sequence[OfferVersion], since: date, now: datetime
) -> list[Contract]:
    made = [_make(serial, versions[serial % len(versions)], since, now) for serial in serials]
    Customer.objects.bulk_create(terms.contract.customer for terms in made)
    SupplyPoint.objects.bulk_create(terms.contract.point for terms in made)
    Mandate.objects.bulk_create(terms.contract.mandate for terms in made if terms.contract.mandate)
    contracts = Contract.objects.bulk_create(terms.contract for terms in made)
    ContractTerms.objects.bulk_create(made)
    return contracts


def _make(serial: int, version: OfferVersion, since: date, now: datetime) -> ContractTerms:
    luck, supplier = Random(serial), version.offer.supplier
    is_business = version.for_businesses and (not version.for_households or luck.random() < 0.3)
    customer = _customer(serial, is_business, luck)
    start = since - timedelta(days=luck.randrange(OLDEST_START.days))
    contract = Contract(
        customer=customer,
        supplier=supplier,
        status=Contract.Status.ACTIVE,
        start_date=start,
        first_billed_date=since,
        use=Use.BUSINESS if is_business else luck.choice([Use.RESIDENT] * 4 + [Use.NON_RESIDENT]),
        payment_method=luck.choice([PaymentMethod.DIRECT_DEBIT] * 3 + version.payment_methods),
        point=SupplyPoint(commodity=version.offer.commodity, **_ADDRESS, **DISTRIBUTOR),
    )
    (_fit_gas if version.offer.commodity == Commodity.GAS else _fit_electricity)(
        contract, _CODE_OFFSET + serial, luck
    )
    if contract.payment_method == PaymentMethod.DIRECT_DEBIT:
        contract.mandate = Mandate(
            customer=customer,
            creditor_id=supplier.creditor_id,
            holder_name=customer.name,
            iban=EXAMPLE_IBAN,
            signed_at=now - timedelta(days=500),
        )
    return ContractTerms(contract=contract, version=version, start_date=start, counted_from_date=start)


def _customer(serial: int, is_business: bool, luck: Random) -> Customer:
    customer = Customer(email=f"cliente{serial}@crowd.example", **_ADDRESS)
    surname = luck.choice(_LAST_NAMES)
    if is_business:
        digits = f"{serial + 1:07d}999"
        customer.kind, customer.business_name = Customer.Kind.BUSINESS, f"Bottega {surname} {serial}"
        customer.vat_number = digits + luhn.calc_check_digit(digits)
    else:
        letters = "".join(luck.choices("BCDFGLMNPRSTVZ", k=6))
        code = f"{letters}{luck.randint(45, 99)}A{luck.randint(10, 28)}F205"
        customer.first_name, customer.last_name = luck.choice(_FIRST_NAMES), surname
        customer.tax_code = code + codicefiscale.calc_check_digit(code)
    return customer


def _fit_electricity(contract: Contract, serial: int, luck: Random) -> None:
    is_business = contract.use == Use.BUSINESS
    contract.point.code = f"IT999E{serial:08d}"
    contract.point.meter = Meter.SINGLE if luck.random() < 0.05 else Meter.BANDS
    powers = ("3", "6", "6", "10", "15", "20") if is_business else ("1.5", "3", "3", "3", "3", "4.5", "6")
    contract.power_kw = Decimal(luck.choice(powers))
    contract.yearly_consumption = luck.randint(3000, 19000) if is_business else luck.randint(900, 5000)


def _fit_gas(contract: Contract, serial: int, luck: Random) -> None:
    point = contract.point
    point.code, point.territory = f"9999{serial:010d}", luck.choice(sorted(AREA_OF_TERRITORY))
    point.mezzogiorno = AREA_OF_TERRITORY[point.territory] in (
        "meridionale",
        "centro_sud_orientale",
        "sardegna",
    )
    point.c = Decimal(luck.randint(980, 1040)) / 1000
    contract.yearly_consumption = luck.randint(150, 2000)
    months_gone = contract.billed_from_date.month - 1
    contract.opening_calendar_year_volume = Decimal(contract.yearly_consumption * months_gone // 15)
