import pytest


@pytest.fixture(autouse=True)
def _no_bill_is_rendered_or_mailed(settings):
    settings.BILL_DELIVERY = False
