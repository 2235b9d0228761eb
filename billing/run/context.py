from dataclasses import dataclass
from datetime import date

from billing.inputs import Versions, versions_by_id
from pricing.periods import month_of
from pricing.rates import Rates
from tariffs.queries import current_rates


@dataclass(frozen=True, kw_only=True)
class RunContext:
    """What is the same for every contract of a run."""

    month: date
    today: date
    rates: Rates
    versions: Versions
    ricalcoli_apart: bool = False  # bill just the ricalcoli, now, on a document of their own

    @classmethod
    def load(cls, *, month: date, today: date, ricalcoli_apart: bool = False) -> "RunContext":
        return cls(
            month=month,
            today=today,
            rates=current_rates(),
            versions=versions_by_id(),
            ricalcoli_apart=ricalcoli_apart,
        )

    @property
    def limit(self) -> date:
        """Only days before this are billed: none after the run's month, and none that are not over."""
        return min(month_of(self.month).end, self.today)
