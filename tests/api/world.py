"""A customer for whom every address of the API has something to show."""

from datetime import date
from decimal import Decimal

from billing.payments.cards.pay_by_card import pay_by_card
from billing.payments.cards.save_card import start_saving_card
from billing.payments.models import CardSetup
from loyalty.greeners.queries import member_of
from loyalty.referrals.refer import code_for
from metering.send_self_reading import send_self_reading
from offers.issue_quote import issue_quote
from tests.billing.runs import at
from tests.factories import make_contract
from tests.loyalty.programme import give, make_campaign, make_reward, take
from tests.portal.household import TODAY, make_household
from tests.subscriptions.stories import new_version, sign


def make_world():
    """The user, and a value of theirs for each parameter in a path."""
    light, now = make_household(), at(TODAY)
    user, bill = light.customer.user, light.bills.latest("pk")
    version = new_version("sunlight-luce", first_sign_up_date=date(2026, 9, 1))
    application = sign(version, now, user=user)
    send_self_reading(contract=light, values=[Decimal(300)] * 3, read_date=TODAY, today=TODAY)
    start_saving_card(contract=light, now=now)
    make_campaign()
    make_contract("piu-solidale-luce", TODAY, customer=light.customer)
    give(member_of(user), 100, str(TODAY))
    return user, {
        "application_id": application.public_id,
        "bill_id": bill.public_id,
        "code": code_for(user=user).code,
        "contract_id": light.public_id,
        "customer_id": light.customer.public_id,
        "enquiry_id": light.customer.enquiries.get().public_id,
        "event_id": application.events.get().public_id,
        "mandate_id": application.mandate.public_id,
        "payment_id": pay_by_card(bill=bill, now=now).public_id,
        "quote_id": issue_quote(
            version=version, supply=light.supply, yearly_consumption=2700, now=now
        ).public_id,
        "redemption_id": take(member_of(user), make_reward(), str(TODAY)).public_id,
        "setup_id": CardSetup.objects.get().public_id,
        "slug": "sunlight-luce",
        "year": 2026,
    }
