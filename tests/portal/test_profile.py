import json
from datetime import date
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest
from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.apps import apps
from django.urls import reverse

from accounts.change_contact_details import UnableToChangeDetails, change_contact_details
from accounts.models import Customer, SavedCard, User
from billing.add_adjustment import add_adjustment
from billing.documents.models import Delivery
from billing.payments.models import FormalNotice
from billing.payments.record_payment import record_payment
from loyalty.greeners.membership import join
from loyalty.greeners.redeem import fulfil
from loyalty.models import Campaign, Referral
from loyalty.referrals.refer import code_for
from metering.models import DailyCurve, Reading
from portal.close_account import UnableToCloseAccount, close_account, obstacles_to_closing
from portal.enquiries import answer_enquiry, send_enquiry
from portal.personal_data import OWNERS, personal_data
from tests.billing.runs import at, bill_month, make_bill
from tests.factories import ADDRESS, PASSWORD, make_contract, make_customer, make_user
from tests.loyalty.programme import give, make_reward, take
from tests.portal.household import AUGUST, JULY, TODAY, make_household
from tests.subscriptions.stories import sign

pytestmark = pytest.mark.django_db

NOW = at(TODAY)


def log_in_and_confirm(client, user, guarded_page):
    client.force_login(user)
    assert client.post(reverse(guarded_page)).url.startswith(reverse("account_reauthenticate"))
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})


def pay(bill, amount):
    record_payment(bill=bill, amount=amount, paid_date=TODAY, key=f"{bill.number}:{amount}")


class TestContactDetails:
    def test_they_change_the_next_bill_and_not_the_last(self, client):
        july = make_bill("sonnen-energia")
        client.force_login(july.customer.user)
        moved = ADDRESS | {
            "street": "Via Po 3",
            "province": "to",
            "phone": "+39 333 1234567",
            "tax_code": "X",
        }

        client.post(reverse("contact_details", args=[july.customer.public_id]), moved)

        customer = Customer.objects.get()
        assert (customer.province, customer.phone, customer.tax_code) == (
            "TO",
            "+39 333 1234567",
            "RSSMRA70A01H501S",
        )
        assert "Via Po 3" in json.dumps(bill_month(july.contract, AUGUST).parties)
        assert "Via Po 3" not in json.dumps(july.contract.bills.get(pk=july.pk).parties)

    def test_each_bad_value_is_named_and_nothing_is_saved(self, client):
        customer = make_customer()
        bad = {
            "phone": "call me",
            "postcode": "12",
            "email": "@",
            "street": "",
            "sdi_code": "A",
            "last_name": "B",
        }

        with pytest.raises(UnableToChangeDetails) as refusal:
            change_contact_details(customer=customer, details=bad | {"city": "Lodi"})
        client.force_login(customer.user)
        page = client.post(
            reverse("contact_details", args=[customer.public_id]), ADDRESS | {"postcode": "12"}
        )

        assert set(refusal.value.message_dict) == set(bad)
        assert list(page.context["form"].errors) == ["postcode"]
        assert Customer.objects.get().address == "Via Roma 1, 20121 Milano (MI)"


class TestPersonalData:
    # Tables that refer to a user or their records without being about them, or that are a secret.
    LEFT_OUT = frozenset(
        {
            *(
                "admin.LogEntry",
                "billing.BillRun",
                "imports.Import",
                "loyalty.Statement",
            ),  # the work of staff
            *(
                "account.EmailConfirmation",
                "documents.StoredPdf",
            ),  # a key; the path of a PDF that is included
            *("metering.Reading", "metering.DailyCurve", "metering.StatedConsumption"),  # cut to the contract
            "metering.CancelledDay",  # of the point, and holds no figure
        }
    )

    def test_every_table_that_refers_to_a_customers_records_is_accounted_for(self):
        exported = {label for labels in OWNERS.values() for label in labels}
        referring = {
            model._meta.label
            for model in apps.get_models()
            for field in model._meta.concrete_fields
            if field.is_relation and field.related_model._meta.label in exported
            if not model._meta.proxy and field.name != "history_user"
        }

        assert referring - exported - self.LEFT_OUT == set()

    def test_it_holds_the_users_records_with_no_secret_and_nothing_of_anyone_else(self):
        light, other = make_household(), make_household(first_name="Ottavia")
        user, clerk = light.customer.user, make_user(is_staff=True)
        answer_enquiry(enquiry=light.customer.enquiries.get(), answer="Fatto", staff=clerk, now=NOW)
        Authenticator.objects.create(user=user, type="totp", data={"secret": "TOTPSECRET"})
        for day, total in ((date(2026, 5, 31), 987654), (date(2026, 7, 31), 225)):
            Reading.objects.create(point=light.point, read_date=day, total=total)
        DailyCurve.objects.create(
            point=light.point, day=date(2026, 6, 7), watt_hours=[0] * 96, f1=0, f2=0, f3=0
        )

        data = personal_data(user)

        counts = {
            "billing.Bill": 3,
            "subscriptions.SupplyPoint": 3,
            "payments.Debit": 0,
            "loyalty.Consent": 1,
        }
        counts |= {
            "accounts.Mandate": 2,
            "portal.Enquiry": 1,
            "metering.Reading": 1,
            "metering.DailyCurve": 1,
        }
        assert {label: len(data.get(label, [])) for label in counts} == counts
        assert data["portal.Enquiry"][0]["answer"] == "Fatto"
        assert "answered_by" not in data["portal.Enquiry"][0]
        theirs = (
            "Ottavia",
            other.point.code,
            other.customer.user.email,
            *map(str, other.customer.bills.all()),
        )
        for hidden in (user.password, "TOTPSECRET", "987654", clerk.email, *theirs):
            assert hidden not in str(data)

    def test_a_referral_says_nothing_of_the_other_party(self):
        host, friend = make_customer(), make_contract("piu-solidale-luce")
        credits = {"referrer_credit": 20, "friend_credit": 10}
        campaign = Campaign.objects.create(supplier=friend.supplier, first_date=JULY, **credits)
        code = code_for(user=host.user)
        Referral.objects.create(code=code, contract=friend, campaign=campaign, signed_date=JULY, **credits)

        hosts, friends = personal_data(host.user), personal_data(friend.customer.user)

        assert hosts["loyalty.Referral"] == friends["loyalty.Referral"]
        assert not {"contract", "code"} & hosts["loyalty.Referral"][0].keys()
        assert "subscriptions.Contract" not in hosts
        assert code.code not in str(friends)

    def test_the_download_asks_for_the_password_and_holds_the_documents(self, client):
        bill = make_bill("sonnen-energia")
        user = bill.customer.user
        signed = sign(user=user).events.exclude(document="").get()
        notice = FormalNotice.objects.create(bill=bill, proposed_date=TODAY, pdf=b"%PDF\xff")
        log_in_and_confirm(client, user, "my_data")

        archive = ZipFile(BytesIO(client.post(reverse("my_data")).getvalue()))

        assert archive.namelist() == [
            "data.json",
            f"bills/{bill.number}.pdf",
            f"documents/{signed.document.name}",
            f"documents/formalnotice-{notice.pk}.pdf",
        ]
        assert archive.read(archive.namelist()[-1]) == b"%PDF\xff"
        assert json.loads(archive.read("data.json"))["billing.Bill"][0]["total"] == str(bill.total)


class TestClosingAnAccount:
    def test_each_obstacle_is_named_until_it_is_gone(self):
        contract = make_contract("sonnen-energia", JULY, yearly_consumption=2400)
        user = contract.customer.user

        def refused(words):
            with pytest.raises(UnableToCloseAccount, match=words):
                close_account(user=user, now=NOW)
            return len(obstacles_to_closing(user)) == 1

        assert refused("è attiva o sta per iniziare")
        contract.status, contract.end_date = "ended", AUGUST
        contract.save()
        assert refused("deve ancora essere emessa")
        closing = bill_month(contract, JULY)
        pay(closing, closing.amount_due - 1)
        assert refused("Devi ancora pagare 1,00")
        pay(closing, Decimal(3))
        assert refused("Ti dobbiamo 2,00")
        add_adjustment(contract=contract, amount=Decimal(2), reason="Saldo", key="rest", bears_vat=False)
        bill_month(contract, AUGUST)
        enquiry = send_enquiry(user=user, kind="request", subject="Addio", text="Grazie", now=NOW)
        assert refused("Dobbiamo ancora rispondere")
        answer_enquiry(enquiry=enquiry, answer="A presto", staff=make_user(), now=NOW)
        assert obstacles_to_closing(user) == []

    def test_a_signed_application_is_an_obstacle(self):
        assert len(obstacles_to_closing(sign().customer.user)) == 1

    def test_a_reward_on_its_way_is_an_obstacle_and_a_billed_credit_is_not(self):
        contract = make_contract("sunlight-luce", JULY)
        member = join(user=contract.customer.user, consents=True, now=at(JULY))
        give(member, 200)
        take(member, make_reward("bill_credit"), contract=contract)
        meals = take(member, make_reward("donation"))
        contract.status, contract.end_date = "ended", AUGUST
        contract.save()
        bill = bill_month(contract, JULY, "74", "70", "81")
        pay(bill, bill.amount_due)

        assert len(obstacles_to_closing(member.user)) == 1
        fulfil(redemption=meals, now=NOW)
        assert obstacles_to_closing(member.user) == []

    def test_the_login_and_contact_details_go_and_the_records_stay(self, client):
        contract = make_contract("sunlight-luce", JULY, customer=make_customer(phone="3331234567"))
        customer, user = contract.customer, contract.customer.user
        member = join(user=user, consents=True, now=at(JULY))
        contract.status, contract.end_date = "ended", AUGUST
        contract.save()
        bill = bill_month(contract, JULY, "74", "70", "81")
        pay(bill, bill.amount_due)
        card = SavedCard.objects.create(
            customer=customer, token="t", expiry_month=1, expiry_year=2030, saved_at=NOW
        )
        _routine, proof = (customer.messages.create(key=key) for key in "ab")
        Delivery.objects.update_or_create(bill=bill, defaults={"message": proof})
        log_in_and_confirm(client, user, "close_account")

        assert client.post(reverse("close_account")).status_code == 200  # not confirmed
        assert client.post(reverse("close_account"), {"confirmed": "on"}).url == "/"

        for row in (customer, member, card, contract.mandate):
            row.refresh_from_db()
        assert not User.objects.exists()
        assert not EmailAddress.objects.exists()
        assert (customer.email, customer.phone, customer.name) == ("", "", "Mario Rossi")
        assert (bool(member.left_at), bool(card.removed_at), contract.mandate.status) == (
            True,
            True,
            "revoked",
        )
        assert list(customer.messages.all()) == [proof]
        assert list(customer.bills.all()) == [bill]
        assert client.get(reverse("profile")).status_code == 302
