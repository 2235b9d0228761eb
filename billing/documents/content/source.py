"""All that a bill's content is drawn from. None of it changes once the bill is issued."""

from dataclasses import dataclass
from functools import cached_property

from billing.documents.content.parties import Parties
from billing.inputs import MonthInputs
from billing.models import Bill, BilledMonth
from billing.queries import MonthOnBill, history_on, lines_of, months_of
from billing.stored_lines import BilledLine
from pricing.lines import Line
from pricing.supply import Supply


@dataclass(frozen=True)
class Source:
    bill: Bill

    @cached_property
    def parties(self) -> Parties:
        return Parties.from_record(self.bill.parties)

    @cached_property
    def lines(self) -> list[BilledLine]:
        return lines_of(self.bill)

    @cached_property
    def months(self) -> list[MonthOnBill]:
        return months_of(self.bill)

    @cached_property
    def history(self) -> list[BilledMonth]:
        return history_on(self.bill)

    @cached_property
    def new_lines(self) -> list[Line]:
        """Those that are not part of a ricalcolo."""
        return [each.line for each in self.lines if not each.is_ricalcolo]

    @cached_property
    def new_months(self) -> list[MonthInputs]:
        return [each.inputs for each in self.months if each.inputs and not each.earlier]

    @cached_property
    def supply(self) -> Supply | None:
        """As it was last priced. None if no month was, as on a bill for one adjustment."""
        if self.new_months:
            return self.new_months[-1].supply
        if self.history:
            return MonthInputs.from_record(self.history[-1].inputs or {}).supply
        return next((each.earlier.supply for each in self.months if each.earlier), None)

    @property
    def unit(self) -> str:
        return self.parties.point.commodity.unit

    @property
    def is_credit_note(self) -> bool:
        return self.bill.kind == Bill.Kind.CREDIT_NOTE
