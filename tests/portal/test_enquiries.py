from datetime import date, timedelta

import pytest
import time_machine
from django.urls import reverse

from portal.enquiries import UnableToAnswer, UnableToSendEnquiry, answer_enquiry, indemnity_for, send_enquiry
from portal.models import Enquiry
from tests.billing.runs import at
from tests.factories import make_contract, make_customer, make_user

pytestmark = pytest.mark.django_db

MONDAY = date(2026, 3, 2)
WORDS = {"kind": "complaint", "subject": "Lettura\nsbagliata", "text": "Il contatore segna <1000> & basta."}


def complain(**fields):
    return send_enquiry(**{"user": make_customer().user, "now": at(MONDAY)} | WORDS | fields)


def test_a_complaint_goes_from_the_portal_to_the_admin_and_its_answer_back(
    client, mailoutbox, django_capture_on_commit_callbacks
):
    contract = make_contract()
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    with django_capture_on_commit_callbacks(execute=True), time_machine.travel(at(MONDAY)) as clock:
        client.force_login(contract.customer.user)
        for _double_click in range(2):
            client.post(reverse("write"), WORDS | {"contract": contract.public_id})
        enquiry = Enquiry.objects.get(contract=contract, due_date=date(2026, 4, 1))

        clock.shift(timedelta(days=10))
        client.force_login(make_user(is_staff=True, is_superuser=True))
        assert (
            "20 days left"
            in client.get(reverse("admin:portal_enquiry_changelist"), {"state": "waiting"}).text
        )
        desk = reverse("admin:portal_enquiry_change", args=[enquiry.pk])
        assert "Write the answer." in client.post(desk, {"answer": " "}).text
        client.post(desk, {"answer": "Corretta, è tutto a posto."})
        assert "already has an answer" in client.post(desk, {"answer": "Anzi no."}, follow=True).text
        for typed in (contract.customer.tax_code, enquiry.reference, "sbagliata"):
            assert desk in client.get(reverse("admin:portal_enquiry_changelist"), {"q": typed}).text

        client.force_login(contract.customer.user)
        page = client.get(enquiry.get_absolute_url()).text
        assert "We have answered you" in client.get("/").text

    assert "&lt;1000&gt;" in page
    assert "Corretta, è tutto a posto." in page
    receipt, answer = mailoutbox
    assert "1 aprile 2026" in receipt.body
    assert WORDS["text"] in receipt.body
    assert answer.subject == f"La nostra risposta a {enquiry.reference}: Lettura sbagliata"
    assert "Corretta, è tutto a posto." in answer.body


def test_of_two_clerks_answering_at_once_the_second_is_told():
    enquiry, clerk = complain(), make_user(is_staff=True)
    stale = Enquiry.objects.get()
    answer_enquiry(enquiry=enquiry, answer="Prima", staff=clerk, now=at(MONDAY))

    with pytest.raises(UnableToAnswer):
        answer_enquiry(enquiry=stale, answer="Seconda", staff=clerk, now=at(MONDAY))
    assert Enquiry.objects.get().answer == "Prima"


def test_it_must_have_words_and_be_about_ones_own_supply():
    for fields in ({"text": " "}, {"kind": "praise"}, {"contract": make_contract()}, {"user": make_user()}):
        with pytest.raises(UnableToSendEnquiry):
            complain(**fields)
    assert not Enquiry.objects.exists()


def test_the_indemnity_doubles_and_triples_with_the_delay():
    complaint, request = complain(), complain(kind="request")

    owed = {
        days: indemnity_for(complaint, MONDAY + timedelta(days)) for days in (30, 31, 60, 61, 90, 91, 400)
    }

    assert owed == {30: 0, 31: 30, 60: 30, 61: 60, 90: 60, 91: 90, 400: 90}
    assert indemnity_for(request, MONDAY + timedelta(400)) == 0
