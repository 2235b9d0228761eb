"""Which rows are new and which are stored already, and the customers and mandates that they share."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from accounts.models import Customer, Mandate
from intake.errors import UnreadableFile, gettext_noop
from intake.records import fold
from metering.customer_base.read import Takeover
from subscriptions.models import Contract, SupplyPoint


class Plan:
    """Matches each row with what is stored and with the rows before it, in a fixed number of queries."""

    def __init__(self, rows: Sequence[Takeover], *, today: date) -> None:
        self.new: list[Takeover] = []
        self.known: list[tuple[Takeover, Contract]] = []
        self._today = today
        self._seen: dict[str, Takeover] = {}
        self.points = SupplyPoint.objects.in_bulk([each.point.code for each in rows], field_name="code")
        self._contracts: dict[int, list[Contract]] = defaultdict(list)
        standing = Contract.objects.exclude(status=Contract.Status.CANCELLED).select_related("customer")
        for contract in standing.filter(point__in=[point.pk for point in self.points.values()]):
            self._contracts[contract.point_id].append(contract)
        customers = Customer.objects.filter(
            tax_code__in={each.customer.tax_code for each in rows},
            vat_number__in={each.customer.vat_number for each in rows},
        )
        self._customers = {_identity(customer): customer for customer in customers.order_by("-pk")}
        references = [each.mandate.reference for each in rows if each.mandate]
        self._mandates = Mandate.objects.select_related("customer").in_bulk(
            references, field_name="reference"
        )

    def add(self, takeover: Takeover) -> None:
        code = takeover.point.code
        if (earlier := self._seen.setdefault(code, takeover)) is not takeover:
            if earlier.row.cells != takeover.row.cells:
                raise _contradiction(takeover, takeover.code_column)
            return
        takeover.point = self.points.get(code, takeover.point)
        for stored in self._contracts.get(takeover.point.pk, ()):
            if stored.period.overlap(takeover.contract.period):
                same_holder = _identity(stored.customer)[:2] == _identity(takeover.customer)[:2]
                if not (same_holder and stored.start_date == takeover.contract.start_date):
                    cause = gettext_noop("%(code)s has another contract on some of these days")
                    raise takeover.row.refusal(takeover.code_column, cause, code=code)
                self.known.append((takeover, stored))
                return
        self._share_customer_and_mandate(takeover)
        has_begun = takeover.contract.start_date <= self._today
        takeover.contract.status = Contract.Status.ACTIVE if has_begun else Contract.Status.PENDING
        self.new.append(takeover)

    def _share_customer_and_mandate(self, takeover: Takeover) -> None:
        typed = takeover.customer
        customer = takeover.customer = self._customers.setdefault(_identity(typed), typed)
        if not customer.pk and fold(typed.name) != fold(customer.name):
            raise _contradiction(takeover, "business_name" if typed.business_name else "last_name")
        if given := takeover.mandate:
            given.customer = customer
            mandate = takeover.mandate = self._mandates.setdefault(given.reference, given)
            if (_identity(mandate.customer), mandate.iban, mandate.creditor_id) != (
                _identity(customer),
                given.iban,
                given.creditor_id,
            ):
                cause = gettext_noop("this mandate belongs to another customer, account or creditor")
                raise takeover.row.refusal("mandate_reference", cause)
            used_dates = filter(None, [mandate.last_presented_date, given.last_presented_date])
            mandate.last_presented_date = max(used_dates, default=None)


def _contradiction(takeover: Takeover, column: str) -> UnreadableFile:
    return takeover.row.refusal(
        column, gettext_noop("an earlier row gives a different value for the same thing")
    )


def _identity(customer: Customer) -> tuple[str, str, str]:
    """With the e-mail, since anyone may have typed someone else's tax code at sign-up."""
    return customer.tax_code, customer.vat_number, customer.email.lower()
