"""One bill of each kind, issued by the real run."""

from datetime import date
from decimal import Decimal

from billing import models
from billing.add_adjustment import add_adjustment
from billing.cancel_bill import cancel_bill
from tariffs.models import Tax
from tests.billing.runs import bill_month, make_bill
from tests.factories import make_contract, make_customer, make_point, set_consumption

MAY, JUNE, JULY, AUGUST, SEPTEMBER = (date(2026, month, 1) for month in range(5, 10))


def reading(day, kind, *bands):
    by_band = list(bands) if len(bands) == 3 else None
    return {"date": day, "kind": kind, "total": str(sum(map(Decimal, bands))), "bands": by_band}


def electricity():
    point = make_point(distributor_name="Reti di Esempio", fault_phone="800 000 999")
    contract = make_contract(start_date=JULY, point=point)
    readings = [
        reading("2026-06-30", "actual", "1000", "900", "1100"),
        reading("2026-07-31", "self", "1074", "970", "1181"),
    ]
    set_consumption(contract, JULY, "74", "70", "81", readings=readings)
    return bill_month(contract, JULY)


def gas():
    """On example fees, and across the 480 Smc at which VAT goes from 10% to 22%."""
    contract = make_contract("sunlight-gas", JULY, opening_calendar_year_volume=400, payment_method="card")
    readings = [reading("2026-06-30", "actual", "5000"), reading("2026-07-31", "actual", "5200")]
    set_consumption(contract, JULY, "200", readings=readings)
    return bill_month(contract, JULY)


def two_months():
    contract = make_contract("piu-solidale-luce", JULY)
    set_consumption(contract, JULY, "74", "70", "81")
    set_consumption(contract, AUGUST, "60", "55", "90", kind="estimated")
    return bill_month(contract, AUGUST)


def rata_fissa():
    firm = make_customer(
        kind="business", business_name="Forno Sant’Anna S.r.l.", tax_code="", vat_number="12345679992"
    )
    contract = make_contract("nen-luce", JULY, customer=firm, yearly_consumption=6000, power_kw=Decimal(10))
    readings = [
        reading("2026-06-30", "actual", "1000", "900", "1100"),
        reading("2026-07-31", "actual", "1300", "1050", "1250"),
    ]
    set_consumption(contract, JULY, "300", "150", "150", readings=readings)
    return bill_month(contract, JULY)


def ricalcolo():
    contract = make_contract(start_date=JULY)
    set_consumption(contract, JULY, "74", "70", "81", kind="estimated")
    bill_month(contract, JULY)
    set_consumption(contract, JULY, "90", "80", "95", readings=[reading("2026-07-31", "actual", "265")])
    return bill_month(contract, AUGUST, "60", "55", "90")


def closing():
    return make_bill(end_date=date(2026, 7, 18))


def closing_without_lines():
    contract = make_bill().contract
    contract.end_date = AUGUST
    contract.save()
    return bill_month(contract, AUGUST)


def credit_note():
    return cancel_bill(bill=gas(), reason="Intestatario errato", today=date(2026, 8, 10))


def below_zero(contract=None):
    contract = contract or make_contract(start_date=JULY)
    add_adjustment(contract=contract, amount=Decimal(-100), reason="Storno concordato", key=f"a{contract.pk}")
    add_adjustment(
        contract=contract, amount=Decimal(-30), reason="Indennizzo", key=f"b{contract.pk}", bears_vat=False
    )
    return bill_month(contract, JULY, "74", "70", "81")


def bonus_canone_and_credit():
    contract = below_zero().contract
    models.BonusEntitlement.objects.create(contract=contract, first_date=AUGUST, household_size=5)
    models.CanoneCharge.objects.create(contract=contract, first_date=AUGUST)
    return bill_month(contract, AUGUST, "150", "147", "150")


def time_barred():
    Tax.objects.filter(name="iva_electricity").update(last_date=date(2028, 12, 31))
    return make_bill(on=date(2028, 8, 30))


SAMPLES = (
    *(electricity, gas, two_months, rata_fissa, ricalcolo, closing, closing_without_lines),
    *(credit_note, below_zero, bonus_canone_and_credit, time_barred),
)
