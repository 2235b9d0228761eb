import pytest
from django.contrib.auth.models import Permission
from django.urls import reverse

from foundation.formatting import euro
from tests.billing.runs import make_bill
from tests.factories import make_user

ROUTES = ("documents:bill_pdf", "documents:bill_details", "documents:bill_details_pdf")


@pytest.fixture
def bill(db):
    return make_bill()


def statuses(client, bill):
    return {client.get(reverse(route, args=[bill.public_id])).status_code for route in ROUTES}


def test_the_owner_downloads_a_bill_that_no_worker_has_rendered(client, bill):
    client.force_login(bill.customer.user)

    response = client.get(reverse("documents:bill_pdf", args=[bill.public_id]))

    assert response["Content-Type"] == "application/pdf"
    assert f"{bill.number}.pdf" in response["Content-Disposition"]
    assert "no-store" in response["Cache-Control"]
    assert response.getvalue().startswith(b"%PDF")


def test_only_the_owner_and_staff_who_may_view_bills_see_them(client, bill):
    assert statuses(client, bill) == {302}
    client.force_login(make_user())
    assert statuses(client, bill) == {404}

    clerk = make_user(is_staff=True)
    client.force_login(clerk)
    assert statuses(client, bill) == {404}
    clerk.user_permissions.add(Permission.objects.get(codename="view_bill"))
    assert statuses(client, bill) == {200}


def test_the_details_page_shows_each_line_with_its_formula(client, bill):
    client.force_login(bill.customer.user)

    page = client.get(
        reverse("documents:bill_details", args=[bill.public_id]), headers={"accept-language": "en"}
    )

    assert page.text.count('class="rows__main"') == bill.lines.count()
    assert "Network losses F1" in page.text
    assert "PUN F1 × λ = 0,154201 × 0,1" in page.text
    assert euro(bill.amount_due) in page.text
