from datetime import date

from pricing.rates import Lookup, RateKey
from tariffs.models import IndexValue
from tariffs.queries import current_rates


def test_the_rates_are_loaded_again_only_after_a_change(db):
    march = date(2026, 3, 1)
    before = current_rates()
    assert current_rates() is before

    IndexValue.objects.filter(index="PSV", month=march).update(value=2)

    assert [rate.value for rate in current_rates().answer(Lookup(RateKey("PSV"), march))] == [2]
