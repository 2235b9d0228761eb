import pytest

from tests.staff.logins import client_of, make_staff


@pytest.mark.parametrize(
    "model", ["tariffs/tax", "payments/referencerate", "billing/canonecharge", "loyalty/campaign"]
)
def test_the_last_day_of_the_calendar_is_refused_as_no_end(db, model):
    client = client_of(make_staff(is_superuser=True))
    page = client.post(f"/admin/{model}/add/", {"first_date": "01/01/2027", "last_date": "31/12/9999"})
    assert page.context["adminform"].form.errors["last_date"] == [
        "Give a day between the years 2000 and 2099."
    ]
