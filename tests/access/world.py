"""One customer who has one of everything, a neighbour, and a login for each role."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

from allauth.mfa.totp.internal.auth import TOTP
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import Permission
from django.core.files.base import ContentFile

from accounts.devices import log_in_device
from accounts.models import Customer, User
from billing.add_adjustment import add_adjustment
from billing.documents.deliver_bills import deliver_bills
from billing.documents.fatturapa.prepare_batches import prepare_batches
from billing.documents.models import TaxMonth
from billing.models import BonusEntitlement, CanoneCharge, Hold, RicalcoloMark
from billing.payments.arrears.formal_notice import issue_notice
from billing.payments.arrears.instalment_plans import request_plan
from billing.payments.cards import simulator
from billing.payments.cards.pay_by_card import pay_by_card
from billing.payments.cards.save_card import start_saving_card
from billing.payments.models import CardSetup, FormalNotice
from billing.payments.record_payment import record_payment
from foundation.addresses import Address
from foundation.imports.importers import IMPORTERS
from foundation.imports.run_import import receive_file, work_on
from loyalty.donations.choose_association import choose_association
from loyalty.models import Contribution, Level, Statement
from loyalty.referrals.refer import code_for, record_referral
from metering.models import DailyCurve, Reading, StatedConsumption
from offers.copy_version import copy_version
from offers.edit_rules import rule_key
from offers.issue_quote import issue_quote
from offers.models import ForwardPrice, OfferVersion
from offers.queries import open_versions
from portal.demo.editions import add_demo_editions
from portal.demo.example_rates import add_example_rates
from portal.demo.payments import leave_open_matters
from portal.enquiries import send_enquiry
from portal.staff.roles import Role
from subscriptions.give_notice import plan_notice
from subscriptions.models import Contract, StartRule, SupplyPoint, TimelineEvent
from subscriptions.order import Holder, Payment
from subscriptions.request_work import request_work
from tests.billing.payments import bank_files
from tests.billing.runs import at, make_bill
from tests.factories import make_customer, make_mandate, make_point, make_user, offer_version
from tests.loyalty import programme
from tests.staff.logins import make_staff
from tests.subscriptions import stories

JULY, TODAY = date(2026, 7, 1), date(2026, 10, 15)
NOW = at(TODAY)

IBAN = "IT40S0542811101000000123456"
NAMES = {"first_name": "Ermenegilda", "last_name": "Scognamiglio", "tax_code": "SCGRNG70A41H501K"}
HOME = {"street": "Vicolo Riservato 7", "postcode": "20121", "city": "Milano", "province": "MI"}
EMAIL, COMPLAINT = "titolare@example.org", "Contatore rumoroso"


@dataclass
class World:
    owner: User
    neighbour: User
    staff: dict[str, User]
    ids: dict[str, object]  # the owner's, by the name of a route's parameter
    neighbours_contract: object
    rows: dict[type, object]  # for each list of the admin, a key: the owner's row, if such rows have owners
    rule_key: str
    secrets: set[str]
    gateway_page: dict


def build_world():
    add_example_rates(since=JULY, today=TODAY)
    add_demo_editions(now=NOW)
    programme.make_campaign()
    reward, association = programme.make_reward("donation", 10), programme.make_association("Amici del parco")
    neighbours = make_bill().contract
    programme.give(programme.join(neighbours), 100)
    staff = {role: make_staff(role) for role in Role} | {
        "no role": make_staff(),
        "auditor": make_staff(),
        "superuser": make_staff(is_superuser=True),
    }
    staff["auditor"].user_permissions.set(Permission.objects.filter(codename__startswith="view_"))

    owner = make_user(email=EMAIL)
    customer = make_customer(user=owner, phone="3399876543", **NAMES, **HOME)
    bill, donating, rata_fissa = (
        _supply(customer, "sunlight-luce"),
        _supply(customer, "piu-solidale-luce", start_date=date(2026, 6, 1), first_billed_date=JULY),
        _supply(customer, "nen-luce"),
    )
    contract = bill.contract
    ids = {
        "customer_id": customer.public_id,
        "contract_id": contract.public_id,
        "donating_id": donating.contract.public_id,
        "rata_fissa_id": rata_fissa.contract.public_id,
        "bill_id": bill.public_id,
        "mandate_id": contract.mandate.public_id,
        "reward_id": reward.public_id,
        **_money(bill, donating, rata_fissa),
        **_applications(owner),
        **_loyalty(contract, donating.contract, neighbours, reward, association),
        **_requests(contract),
    }
    _meter_data(contract, staff[Role.BILLING])
    _billing_items(contract, donating.contract, staff[Role.BILLING])
    draft = _catalogue()
    shared = ("reward_id", "quote_id")
    codes = SupplyPoint.objects.filter(contracts__customer=customer).values_list("code", flat=True)
    secrets = {
        *(IBAN, EMAIL, COMPLAINT, HOME["street"], customer.phone, stories.POD, *NAMES.values(), *codes),
        *customer.bills.values_list("number", flat=True),
        contract.mandate.reference,
        *(str(value) for name, value in ids.items() if name not in shared),
    }
    rows = _admin_rows(owner) | {OfferVersion: draft.pk, Contract: contract.pk, TaxMonth: 1}
    rows[TimelineEvent] = TimelineEvent.objects.get(public_id=ids["event_id"]).pk
    return World(
        owner=owner,
        neighbour=neighbours.customer.user,
        staff=staff,
        ids=ids,
        neighbours_contract=neighbours.public_id,
        rows=rows,
        rule_key=rule_key(draft.terms.rules[0]),
        secrets=secrets,
        gateway_page=simulator.page_of(ids["page_id"]),
    )


def owned_by(user):
    """For each table that leads to a customer, a supply point or a login, the rows that lead to this user."""
    return {
        model: model._base_manager.filter(**{path: user.pk}) for model, path in _paths_to_a_login().items()
    }


@cache
def _paths_to_a_login():
    paths = {Customer: "user", SupplyPoint: "contracts__customer__user", User: "pk"}
    models = apps.get_models(include_auto_created=True)
    for _step in range(4):
        known = dict(paths)
        for model in models:
            keys = [each for each in model._meta.fields if each.related_model in known]
            # A login is the owner only where the row has nothing else to go by.
            keys = [each for each in keys if each.related_model is not User or each.name == "user"]
            if keys and model not in paths and not model._meta.model_name.startswith("historical"):
                key = min(keys, key=lambda each: each.null)
                paths[model] = f"{key.name}__{known[key.related_model]}"
    return paths


def _supply(customer, offer, **fields):
    mandate = make_mandate(customer, offer_version(offer).offer.supplier, iban=IBAN)
    return make_bill(offer, customer=customer, mandate=mandate, point=make_point(**HOME), **fields)


def _money(bill, overdue, overpaid):
    deliver_bills(bill_ids=[bill.pk])
    prepare_batches(now=NOW)
    bank_files.export(on=bill.issue_date)
    returned = [
        bank_files.rejection(each.debits.get(), "AC04" if each is overdue else "MS02")
        for each in (bill, overdue, overpaid)
    ]
    for report in returned:
        bank_files.load(report)
    bank_files.load(bank_files.statement(bank_files.entry(Decimal(5), text=f"{NAMES['last_name']} {IBAN}")))
    record_payment(bill=overpaid, amount=overpaid.amount_due + 5, paid_date=overpaid.due_date, key="over")
    overpaid.contract.payment_method = "card"  # which gets it a saved card
    leave_open_matters(contracts=[overpaid.contract], now=NOW)
    notice = FormalNotice.objects.create(bill=overdue, proposed_date=TODAY)
    issue_notice(notice=notice, channel=FormalNotice.Channel.POST, now=NOW)
    request_plan(bill=overdue, count=2, today=TODAY)
    payment = pay_by_card(bill=bill, now=NOW)
    start_saving_card(contract=bill.contract, now=NOW)
    return {
        "payment_id": payment.public_id,
        "page_id": payment.page_id,
        "setup_id": CardSetup.objects.latest("pk").public_id,
    }


def _applications(owner):
    versions = {each.offer.slug: each for each in open_versions(at=NOW)}
    details = {
        "holder": Holder(kind="person", address=Address(**HOME), **NAMES),
        "payment": Payment(method="sdd", holder_name=NAMES["last_name"], iban=IBAN, authorises_debit=True),
    }
    signed = stories.accept(stories.sign(versions["sunlight-luce"], NOW, user=owner, **details))
    waiting = stories.sign(versions["sunlight-gas"], NOW, user=owner, **details)
    event = signed.events.get(kind="signed")
    quote = issue_quote(
        version=versions["sunlight-luce"], supply=signed.supply, yearly_consumption=900, now=NOW
    )
    return {
        "application_id": waiting.public_id,
        "signed_contract_id": signed.public_id,
        "event_id": event.public_id,
        "signed_id": event.public_id,
        "quote_id": quote.public_id,
    }


def _loyalty(contract, donating, neighbours, reward, association):
    member = programme.join(contract)
    programme.give(member, 100)
    Level.objects.create(name="Seme", missions_needed=0)
    choose_association(contract=donating, association=association, today=TODAY)
    statement = Statement.objects.create(
        association=association, year=2025, carried_in=0, accrued=1, payable=0, carried_out=1
    )
    Contribution.objects.create(statement=statement, contract=donating, turnover=200, amount=1)
    friend = code_for(user=neighbours.customer.user)
    record_referral(contract=donating, typed=friend.code, today=TODAY)
    return {"redemption_id": programme.take(member, reward).public_id}


def _requests(contract):
    user = contract.customer.user
    request_work(contract=contract, kind="other", details=COMPLAINT, now=NOW)
    plan_notice(contract=contract, version=stories.new_version("sunlight-luce"), kind="renewal", now=NOW)
    TOTP.activate(make_user(), "JBSWY3DPEHPK3PXP")
    enquiry = send_enquiry(
        user=user, kind="complaint", subject=COMPLAINT, text="…", contract=contract, now=NOW
    )
    device, _token = log_in_device(user=user, name="Telefono", now=NOW)
    return {"enquiry_id": enquiry.public_id, "device_id": device.public_id}


def _meter_data(contract, clerk):
    point = contract.point
    Reading.objects.create(point=point, read_date=JULY - timedelta(days=1), total=0, f1=0, f2=0, f3=0)
    DailyCurve.objects.create(point=point, day=JULY, watt_hours=[125] * 96, f1=5, f2=3, f3=4)
    StatedConsumption.objects.create(point=point, first_date=JULY, last_date=JULY, total=12)
    upload = ContentFile(
        f"POD;data;F1;F2;F3\n{point.code};31/07/2026;74;70;81\n".encode(), name="letture.csv"
    )
    job = receive_file(importer=IMPORTERS["readings"], file=upload, supply_code="", user=clerk, now=NOW)
    work_on(job_id=job.pk, now=NOW)


def _billing_items(contract, held, clerk):
    add_adjustment(contract=contract, amount=Decimal(-3), reason="Scuse", bears_vat=False, key="a", by=clerk)
    BonusEntitlement.objects.create(contract=contract, first_date=date(2026, 9, 1), household_size=2)
    CanoneCharge.objects.create(contract=contract, first_date=date(2026, 9, 1))
    RicalcoloMark.objects.get_or_create(contract=contract, month=JULY)
    Hold.objects.create(contract=held, kind=Hold.Kind.ANOMALOUS, run_month=date(2026, 8, 1), total=900)


def _catalogue():
    ForwardPrice.objects.create(index="PUN", month=date(2027, 1, 1), value=Decimal("0.1"), source="Test")
    StartRule.objects.get_or_create(commodity="electricity")
    return copy_version(version=offer_version("sunlight-gas"))


def _admin_rows(owner):
    owned, rows = owned_by(owner), {}
    request = type("Request", (), {"user": User(is_superuser=True), "resolver_match": None})
    for model, model_admin in admin.site._registry.items():
        if model is not TaxMonth:
            listed = model_admin.get_queryset(request).order_by("pk")
            own = listed.filter(pk__in=owned[model].values("pk")) if model in owned else listed
            if key := own.values_list("pk", flat=True).first() or listed.values_list("pk", flat=True).first():
                rows[model] = key
    return rows
