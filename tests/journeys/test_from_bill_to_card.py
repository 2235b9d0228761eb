"""A bill goes to the bank, is collected, comes back, and is paid by card."""

import time_machine
from django.core.management import call_command
from django.urls import reverse
from lxml import etree
from playwright.sync_api import expect

from billing.payments.audit import problems
from billing.payments.queries import balance_of
from tests.billing.payments.bank_files import ISSUED, after_due, entry, mails, make_bill, statement
from tests.billing.runs import at


def test_from_bill_to_file_to_return_to_card(phone, log_in, assert_accessible, tmp_path, settings):
    settings.CARD_GATEWAY, settings.BILL_DELIVERY = "test", False
    bill = make_bill()
    with time_machine.travel(at(ISSUED)):
        call_command("export_debits", "--format", "cbi", "--out", tmp_path / "out")
    [file] = (tmp_path / "out").iterdir()
    reference = etree.parse(file).findtext(".//{*}EndToEndId")

    with time_machine.travel(at(after_due(3))):
        collected = entry(bill.amount_due, reference=reference)
        returned = entry(-bill.amount_due, reference=reference, reason="AC04", day=after_due(2))
        (tmp_path / "camt.xml").write_bytes(statement(collected, returned))
        call_command("import_bank_file", tmp_path / "camt.xml")
        link = reverse("payments:pay", args=[bill.public_id])
        assert link in mails("debit_failed")[0]

        log_in(phone, bill.customer.user)
        phone.goto(link)
        expect(phone.get_by_text("The bank account is closed.")).to_be_visible()
        assert_accessible(phone)
        phone.get_by_role("button", name="Continue to payment").click()
        phone.get_by_text("A card with no funds").click()
        phone.get_by_role("button", name="Use this card").click()
        expect(phone.get_by_text("The card was declined.")).to_be_visible()
        phone.get_by_role("button", name="Use this card").click()
        expect(phone.get_by_role("heading", name="Nothing left to pay")).to_be_visible()

        phone.get_by_role("link", name="See your statement").click()
        expect(phone.get_by_text("Payment returned · SEPA Direct Debit")).to_be_visible()
        assert_accessible(phone)
        phone.get_by_role("link", name="How you pay").click()
        expect(phone.get_by_text("Suspended")).to_be_visible()
        assert_accessible(phone)

    assert (balance_of(bill.contract), list(problems())) == (0, [])
