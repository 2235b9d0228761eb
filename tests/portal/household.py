"""A customer with something on every page."""

from datetime import date
from decimal import Decimal

from billing.payments.record_payment import record_payment
from loyalty.greeners.membership import join
from metering.models import DailyCurve
from portal.enquiries import send_enquiry
from pricing.periods import add_months
from tests.billing.runs import at, bill_month
from tests.factories import make_contract, make_customer

JULY, AUGUST, SEPTEMBER = (date(2026, month, 1) for month in (7, 8, 9))
TODAY = date(2026, 9, 10)


def make_household(**names):
    """Electricity with a curve, a paid bill and an estimated one; gas still unbilled; a shop on Rata Fissa."""
    customer = make_customer(**names)
    own = {"customer": customer, "yearly_consumption": 2700}
    light = make_contract("sunlight-luce", JULY, payment_method="card", **own)
    paid = bill_month(light, JULY, "74", "70", "81")
    record_payment(bill=paid, amount=paid.amount_due, paid_date=date(2026, 8, 9), key=paid.number)
    bill_month(light, AUGUST)
    DailyCurve.objects.create(
        point=light.point, day=date(2026, 7, 5), watt_hours=[50] * 96, f1=0, f2=0, f3=Decimal("4.8")
    )
    make_contract("sunlight-gas", add_months(JULY, 2), **own)
    shop = make_contract("nen-luce", JULY, **own)
    bill_month(shop, JULY, "100", "80", "90")
    join(user=customer.user, consents=True, now=at(TODAY))
    send_enquiry(
        user=customer.user, kind="request", subject=f"Da {customer}", text="Buongiorno", now=at(TODAY)
    )
    return light
