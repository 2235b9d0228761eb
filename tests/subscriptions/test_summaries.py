import pytest
from django.utils import translation

from offers.models import Offer, OfferVersion
from subscriptions.summaries import fee_for


@pytest.mark.parametrize(
    ("fees", "words"),
    [
        ([], "No fee from the supplier"),
        ([{"amount": "23"}, {"amount": "-3"}], "20,00 € plus VAT"),
        (
            [{"amount": "10", "only_with": "direct_debit"}, {"amount": "23", "only_without": "direct_debit"}],
            "10,00 € plus VAT (with direct debit); 23,00 € plus VAT (without direct debit)",
        ),
    ],
)
def test_fees_are_added_up_only_where_they_apply_together(fees, words):
    rules = [{"kind": "one_off_fee", "code": "subentro", "event": "subentro", **fee} for fee in fees]
    version = OfferVersion(offer=Offer(commodity="electricity"), rules=rules)
    with translation.override("en"):
        assert fee_for(version, "subentro").replace("\N{NO-BREAK SPACE}", " ") == words
