from pricing.rates import Rates
from tariffs.models import Component, IndexValue, Tax


def current_rates() -> Rates:
    """Every stored rate. Load it once for a request or a run: pricing caches by its identity."""
    tables: tuple[type[IndexValue | Component | Tax], ...] = (IndexValue, Component, Tax)
    return Rates(row.as_rate() for table in tables for row in table.objects.defer("note"))
