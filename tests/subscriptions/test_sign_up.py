from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from decimal import Decimal
from threading import Barrier
from uuid import uuid4

import pytest
from django import forms
from django.db import connection
from django.utils import translation

from accounts.models import Customer, Mandate, Message
from offers.issue_quote import issue_quote
from subscriptions import extras
from subscriptions.models import Application, SupplyPoint
from subscriptions.order import Payment
from subscriptions.sign_up import UnableToSignUp, fingerprint, preview, sign_up
from tests.factories import make_contract, make_customer, make_point, make_user
from tests.subscriptions.stories import (
    BAR,
    DEBIT,
    HOME,
    MARIO,
    POD,
    accept,
    at,
    deliver_mail,
    order_for,
    pdf_text,
    point_order,
    sign,
)

pytestmark = pytest.mark.django_db
NOW = at("2025-11-05")


def refused_fields(*arguments, **fields):
    with pytest.raises(UnableToSignUp) as refusal:
        sign(*arguments, **fields)
    return [problem.field for problem in refusal.value.problems]


@pytest.mark.usefixtures("real_pdfs")
def test_signing_keeps_version_time_and_consents_and_mails_the_contract(mailoutbox):
    holder = replace(MARIO, first_name="#strong[Mario] <b>")
    application = sign(user=make_user(language="en"), holder=holder, consents=("profiling",))
    deliver_mail("2025-11-05")

    assert (application.version.number, application.signed_at) == (1, NOW)
    assert (application.consents, application.mandate.iban) == (["profiling"], DEBIT.iban)
    ((name, content, _type),) = mailoutbox[0].attachments
    assert (name, content[:4]) == ("signed-2026-01-01.pdf", b"%PDF")
    text = pdf_text(application.events.get())
    for expected in ("#strong[Mario] <b> Rossi", POD, "0,0091 €/kWh", "05/11/2025 09:00", "19 November 2025"):
        assert expected in text
    assert DEBIT.iban not in text


def test_codes_are_stored_clean():
    electricity = point_order("sunlight-luce", code=" it 001e 1234 5678 9")
    gas = point_order("sunlight-gas", code="0088 1234 5678 90")
    order = order_for(electricity, gas, holder=replace(MARIO, tax_code="rss mra 70a01 h5l1d"))

    signed = sign_up(user=make_user(), order=order, submission_id=uuid4(), now=NOW)

    assert [each.code for each in signed] == [POD, "00881234567890"]
    assert Customer.objects.get().tax_code == "RSSMRA70A01H5L1D"
    assert Mandate.objects.count() == 1


@pytest.mark.parametrize(
    ("fields", "at_fault"),
    [
        ({"holder": replace(MARIO, tax_code="RSSMRA70AO1H501G")}, "tax_code"),
        ({"holder": replace(MARIO, tax_code="12345670017")}, "tax_code"),
        ({"holder": replace(MARIO, address=replace(HOME, postcode="201"))}, "postcode"),
        ({"holder": BAR}, "kind"),
        ({"payment": Payment(method="transfer")}, "method"),
        ({"payment": replace(DEBIT, iban="IT60X0542811101000000123457")}, "iban"),
        ({"payment": replace(DEBIT, holder_name="--")}, "holder_name"),
        ({"payment": replace(DEBIT, authorises_debit=False)}, "authorises_debit"),
        ({"payment": replace(DEBIT, e_bill=False)}, "e_bill"),
        ({"consents": ("anything",)}, "consents"),
        ({"accepts_terms": False}, "accepts_terms"),
    ],
)
def test_a_faulty_order_names_its_field_and_stores_nothing(fields, at_fault):
    assert refused_fields(**fields) == [at_fault]
    assert [model.objects.count() for model in (Customer, Mandate, Message)] == [0, 0, 0]


@pytest.mark.parametrize(
    ("offer", "on", "fields", "at_fault"),
    [
        ("sunlight-luce", "2025-11-05", {"power_kw": Decimal("0.4")}, "power_kw"),
        ("sunlight-luce", "2025-11-05", {"use": "business"}, "use"),
        ("sunlight-luce", "2025-11-05", {"code": ""}, "code"),
        ("sunlight-luce", "2025-11-05", {"start_event": "technical_request"}, "start_event"),
        ("sunlight-gas", "2025-11-05", {"code": "881234567890"}, "code"),
        ("sunlight-gas", "2025-11-05", {"territory": "Padania"}, "territory"),
        ("nen-luce", "2026-06-01", {"yearly_consumption": 20_001}, "yearly_consumption"),
        ("nen-luce", "2026-06-01", {"hourly_price": True}, "hourly_price"),
    ],
)
def test_a_point_must_suit_the_offer(offer, on, fields, at_fault):
    assert refused_fields(point_order(offer, **fields), on) == [at_fault]


def test_sonnen_needs_its_declarations():
    assert refused_fields("sonnen-energia", "2023-04-01", accepts_declarations=False) == [
        "accepts_declarations"
    ]


def test_the_address_must_be_verified():
    user = make_user()
    user.emailaddress_set.update(verified=False)
    with translation.override("en"), pytest.raises(UnableToSignUp, match="Confirm your e-mail"):
        sign(user=user)


def test_production_signs_no_one_up_on_example_prices(settings):
    settings.ALLOW_EXAMPLE_VALUES = False
    with translation.override("en"), pytest.raises(UnableToSignUp, match="example prices"):
        sign("sunlight-gas")


def test_the_window_holds_to_the_last_second_in_rome():
    sign(on=at("2025-11-30", "23:59:59"))
    assert refused_fields(on=at("2025-12-01", "00:00:00")) == [""]


def test_a_quote_holds_for_seven_days_past_the_window():
    point = point_order("nen-luce")
    quote = issue_quote(
        version=point.version, supply=point.supply, yearly_consumption=2700, now=at("2026-06-11")
    )
    quoted = replace(point, quote=quote)

    assert sign(quoted, at("2026-06-18", "23:59:59")).version == point.version
    assert refused_fields(quoted, at("2026-06-19", "00:00:00")) == [""]
    assert refused_fields(point, "2026-06-12") == [""]
    assert refused_fields(point_order("sunlight-luce", quote=quote), "2026-06-12") == [""]


def test_no_one_signs_for_a_decorrenza_that_they_did_not_see():
    order = order_for("piu-solidale-luce")
    shown = fingerprint(preview(order=order, now=at("2025-11-30", "23:59")))
    with pytest.raises(UnableToSignUp):
        sign_up(
            user=make_user(), order=order, submission_id=uuid4(), shown=shown, now=at("2025-12-01", "00:01")
        )


@pytest.mark.parametrize("part", ["holder", "iban", "account holder", "power"])
def test_no_one_signs_for_details_that_changed_in_another_tab(part):
    seen, user = replace(order_for("sunlight-luce"), payment=DEBIT), make_user()
    edits = {
        "holder": {"holder": replace(seen.holder, first_name="Maria")},
        "iban": {"payment": replace(DEBIT, iban="DE89370400440532013000")},
        "account holder": {"payment": replace(DEBIT, holder_name="Anna Verdi")},
        "power": {"points": (replace(seen.points[0], power_kw=Decimal(6)),)},
    }
    signature = {"submission_id": uuid4(), "shown": fingerprint(preview(order=seen, now=NOW)), "now": NOW}

    with pytest.raises(UnableToSignUp, match="sono cambiati"):
        sign_up(user=user, order=replace(seen, **edits[part]), **signature)
    # The privacy choices are made on the page that is signed.
    assert sign_up(user=user, order=replace(seen, consents=("marketing",)), **signature)


def test_a_power_that_can_only_be_a_slip_is_refused():
    assert refused_fields(point_order("sunlight-luce", power_kw=Decimal(9999)), "2025-11-05") == ["power_kw"]


def test_two_submits_at_once_make_one_application(transactional_db):
    user, order, submission_id, barrier = make_user(), order_for("sunlight-luce"), uuid4(), Barrier(2)

    def submit(_):
        barrier.wait()
        try:
            return sign_up(user=user, order=order, submission_id=submission_id, now=NOW)[0].pk
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert set(pool.map(submit, range(2))) == {Application.objects.get().pk}
    assert (Mandate.objects.count(), Message.objects.count()) == (1, 1)


def test_a_user_is_told_of_their_own_application_or_contract_on_the_point():
    application = sign()
    assert refused_fields(user=application.customer.user) == ["code"]
    accept(application)
    assert refused_fields(user=application.customer.user) == ["code"]


@pytest.mark.usefixtures("real_pdfs")
def test_someone_elses_codes_reveal_and_take_over_nothing():
    def outcome(application):
        message = application.events.get().message
        return (
            application.status,
            application.start_date,
            message.body.replace(str(application.public_id), ""),
        )

    before = outcome(sign())
    owner = make_customer(phone="333 1234567", street="Via Segreta 9")
    held = make_contract(customer=owner, point=make_point(code=POD, street="Via Segreta 9"))
    application = sign()

    assert outcome(application) == before
    assert "Segreta" not in pdf_text(application.events.get())
    assert application.customer != owner
    held.refresh_from_db()
    assert (held.end_date, held.customer.street, SupplyPoint.objects.get().street) == (
        None,
        *["Via Segreta 9"] * 2,
    )
    assert not owner.messages.exists()


def test_a_higher_app_adds_a_question_and_gets_its_answer_with_the_contract(monkeypatch):
    received = []

    class Colour(extras.Extra):
        def fields(self, version):
            return {"colour": forms.ChoiceField(choices={"red": "Red", "blue": "Blue"})}

        def validate(self, *, version, user, answers):
            if answers["colour"] == "blue":
                raise forms.ValidationError({"colour": "Sold out."})

        def apply(self, *, contract, answers, today):
            received.append((contract, answers))

    monkeypatch.setattr(extras, "_registry", {})
    extras.register(Colour())
    assert refused_fields(extras={}) == refused_fields(extras={"colour": "blue"}) == ["colour"]

    application = sign(extras={"colour": "red", "stray": "x"})
    assert received == []
    contract = accept(application)
    assert received == [(contract, {"colour": "red"})]
