"""A chunk of contracts with all that billing them needs, in a fixed number of queries."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import F, Q, Sum
from django.db.models.functions import Coalesce

from billing.inputs import AppliedVersion, MonthInputs, Versions
from billing.models import (
    Adjustment,
    Bill,
    BilledMonth,
    BonusEntitlement,
    CanoneCharge,
    Instalment,
    LedgerEntry,
    RicalcoloMark,
)
from metering.measures import Metered, metered_months
from pricing.errors import PricingError
from pricing.extras import Occurrence
from pricing.money import NO_EUROS, ZERO
from pricing.periods import Period, add_months, month_of, supply_year
from pricing.rules import Condition, Event
from pricing.supply import ElectricitySupply, Supply
from subscriptions.describe_supply import conditions_of, supply_of
from subscriptions.models import Contract, ContractTerms, FeeEvent, TechnicalRequest

_CONTRACT_FIELDS = (
    *("id", "customer_id", "supplier_id", "status", "start_date", "end_date", "first_billed_date"),
    *("use", "power_kw", "available_kw", "excise_class", "vat_class", "yearly_consumption"),
    *(
        "payment_method",
        "e_bill",
        "hourly_price",
        "opening_supply_year_volume",
        "opening_calendar_year_volume",
    ),
)
_POINT_FIELDS = ("commodity", "meter", "territory", "mezzogiorno", "meter_class", "pcs")


class Counted(NamedTuple):
    """A month's consumption, and the running totals before it."""

    month: date
    quantity: Decimal
    used_in_supply_year: Decimal
    used_in_calendar_year: Decimal


class ReplacedPower(NamedTuple):
    until: date
    power_kw: Decimal
    available_kw: Decimal | None


class Standing(NamedTuple):
    """What a month was last billed on."""

    inputs: MonthInputs | None = None
    rate_sheet_id: int | None = None
    bill_id: int | None = None


@dataclass(eq=False)
class Account:
    contract: Any  # a row with the fields above
    versions: list[AppliedVersion] = field(default_factory=list)
    occurrences: list[Occurrence] = field(default_factory=list)
    replaced_powers: list[ReplacedPower] = field(default_factory=list)
    bonuses: list[BonusEntitlement] = field(default_factory=list)
    canone: list[CanoneCharge] = field(default_factory=list)
    adjustments: list[Adjustment] = field(default_factory=list)
    metered: Mapping[date, Metered] = field(default_factory=dict)
    credit: Decimal = NO_EUROS
    is_closed: bool = False

    last_billed: Counted | None = None
    marks: set[date] = field(default_factory=set)
    # Months whose volume was not being counted, up to the one in which a yearly threshold starts to apply.
    uncounted: list[Period] = field(default_factory=list)
    # Only where there are marks, and from the month before the first of them:
    standing: dict[date, Standing] = field(default_factory=dict)
    revisions: dict[date, int] = field(default_factory=dict)

    instalments: list[Instalment] = field(default_factory=list)
    cuscinetto: Decimal = NO_EUROS
    cuscinetto_quantity: Decimal = ZERO

    @cached_property
    def supply(self) -> Supply:
        return supply_of(self.contract, self.contract)

    @property
    def conditions(self) -> frozenset[Condition]:
        return conditions_of(self.contract)

    @property
    def contract_period(self) -> Period:
        return Period(self.contract.start_date, self.contract.end_date or date.max)

    @property
    def supplied(self) -> Period:
        """The days that are ours to bill."""
        contract = self.contract
        start = contract.first_billed_date or contract.start_date
        return Period(
            start, (contract.end_date or date.max) if contract.status in Contract.SUPPLIED else start
        )

    @property
    def unbilled_from(self) -> date:
        return add_months(self.last_billed.month, 1) if self.last_billed else self.supplied.month

    @property
    def first_month(self) -> date:
        """The first that this bill has to look at."""
        return min((self.unbilled_from, *self.marks))

    def supply_on(self, day: date) -> Supply:
        supply = self.supply
        replaced = next((each for each in self.replaced_powers if day < each.until), None)
        if replaced and isinstance(supply, ElectricitySupply):
            return replace(supply, power_kw=replaced.power_kw, available_kw=replaced.available_kw)
        return supply

    def version_on(self, day: date) -> AppliedVersion:
        return next((each for each in self.versions if day < each.period.end), self.versions[-1])


def load_accounts(contract_ids: Collection[int], *, versions: Versions) -> list[Account]:
    """Where each contract stands. `load_months` adds what pricing its months needs."""
    rows = (
        Contract.objects.filter(pk__among=contract_ids)
        .annotate(**{name: F(f"point__{name}") for name in _POINT_FIELDS})
        .order_by("pk")
        .values_list(*_CONTRACT_FIELDS, *_POINT_FIELDS, named=True)
    )
    accounts = {row[0]: Account(row) for row in rows}
    _load_terms(accounts)
    _find_uncounted(accounts.values(), versions)
    _load_items(accounts)
    _load_balances(accounts, versions)
    _load_last_billed(accounts)
    return list(accounts.values())


def load_months(
    accounts: list[Account], *, before: date, more_marks: Iterable[tuple[int, date]] = ()
) -> None:
    by_id = {account.contract.id: account for account in accounts}
    marks = RicalcoloMark.objects.filter(contract__among=by_id).values_list("contract", "month")
    for contract_id, month in (*marks, *more_marks):
        account = by_id[contract_id]
        account.marks.add(max(month, account.contract_period.month))
    for account in accounts:
        account.marks.update([each.start for each in account.uncounted if each.covers(account.first_month)])
    _load_standing([account for account in accounts if account.marks])
    _load_meter_data(accounts, before)


def _load_terms(accounts: dict[int, Account]) -> None:
    terms = ContractTerms.objects.filter(contract__among=accounts).order_by("start_date")
    for contract_id, version_id, start, end, counted_from, with_discounts in terms.values_list(
        "contract", "version", "start_date", "end_date", "counted_from_date", "with_discounts"
    ):
        applied = AppliedVersion(version_id, Period(start, end or date.max), counted_from, with_discounts)
        accounts[contract_id].versions.append(applied)


def _find_uncounted(accounts: Iterable[Account], versions: Versions) -> None:
    counting = set()
    for version_id, version in versions.items():
        with suppress(PricingError):  # broken terms hold their own contracts, when those are priced
            if version.terms.has_yearly_threshold:
                counting.add(version_id)
    for account in accounts:
        for before, applied in pairwise(account.versions):
            if applied.version_id in counting and before.version_id not in counting:
                year = supply_year(applied.counted_from, applied.period.start)
                account.uncounted.append(Period(year.month, month_of(applied.period.start).end))


def _load_items(accounts: dict[int, Account]) -> None:
    events = FeeEvent.objects.filter(contract__among=accounts).order_by("pk")
    for contract_id, event, day, fee in events.values_list(
        "contract", "event", "event_date", "distributor_fee"
    ):
        accounts[contract_id].occurrences.append(Occurrence(Event(event), day, fee))
    changes = TechnicalRequest.objects.filter(contract__among=accounts).order_by("done_date", "pk")
    for change in changes.exclude(replaced_power_kw=None):
        if change.done_date and change.replaced_power_kw:
            replaced = ReplacedPower(change.done_date, change.replaced_power_kw, change.replaced_available_kw)
            accounts[change.contract_id].replaced_powers.append(replaced)
    for bonus in BonusEntitlement.objects.filter(contract__among=accounts).order_by("first_date"):
        accounts[bonus.contract_id].bonuses.append(bonus)
    for canone in CanoneCharge.objects.filter(contract__among=accounts):
        accounts[canone.contract_id].canone.append(canone)
    for adjustment in Adjustment.objects.filter(contract__among=accounts, bill=None).order_by("pk"):
        accounts[adjustment.contract_id].adjustments.append(adjustment)


def _load_balances(accounts: dict[int, Account], versions: Versions) -> None:
    unused = LedgerEntry.objects.filter(contract__among=accounts, bill=None)
    for contract_id, balance in unused.values_list("contract").annotate(Sum("amount")):
        accounts[contract_id].credit = max(-balance, NO_EUROS)

    ending = [contract_id for contract_id, account in accounts.items() if account.contract.end_date]
    closings = Bill.objects.filter(contract__among=ending, kind=Bill.Kind.CLOSING, credit_note=None)
    for contract_id, end_date in closings.values_list("contract", "end_date"):
        accounts[contract_id].is_closed |= end_date == accounts[contract_id].contract.end_date

    flat = {version_id for version_id, version in versions.items() if version.has_rata_fissa}
    on_rata = [
        contract_id
        for contract_id, account in accounts.items()
        if any(applied.version_id in flat for applied in account.versions)
    ]
    for instalment in Instalment.objects.filter(contract__among=on_rata).exclude(
        reason=Instalment.Reason.ESTIMATE
    ):
        accounts[instalment.contract_id].instalments.append(instalment)
    sums = Sum("cuscinetto_change"), Sum("cuscinetto_quantity_change")
    for contract_id, euros, kwh in (
        Bill.objects.filter(contract__among=on_rata).values_list("contract").annotate(*sums)
    ):
        accounts[contract_id].cuscinetto, accounts[contract_id].cuscinetto_quantity = euros, kwh


def _load_last_billed(accounts: dict[int, Account]) -> None:
    # One index probe a contract, however long its history; the ORM has no LATERAL.
    with connection.cursor() as cursor:
        cursor.execute(
            """
            SELECT wanted.id, last.*
            FROM unnest(%s::bigint[]) AS wanted (id), LATERAL (
                SELECT month, quantity, used_in_supply_year, used_in_calendar_year
                FROM billing_billedmonth WHERE contract_id = wanted.id
                ORDER BY month DESC, revision DESC LIMIT 1
            ) AS last
            """,
            [list(accounts)],
        )
        for contract_id, *counted in cursor.fetchall():
            accounts[contract_id].last_billed = Counted(*counted)


def _load_standing(marked: list[Account]) -> None:
    by_id = {account.contract.id: account for account in marked}
    wanted = Q(pk__in=[])
    for month, contract_ids in _by_first_month(marked).items():
        wanted |= Q(contract__among=contract_ids, month__gte=add_months(month, -1))
    documents = Coalesce("bill", "follows"), Coalesce("bill__credit_note", "follows__credit_note")
    for contract_id, month, revision, inputs, sheet_id, bill_id, credit_note_id in (
        BilledMonth.objects.filter(wanted)
        .order_by("revision")
        .values_list("contract", "month", "revision", "inputs", "rate_sheet", *documents)
    ):
        account = by_id[contract_id]
        account.revisions[month] = revision
        if credit_note_id is None:
            account.standing[month] = Standing(inputs and MonthInputs.from_record(inputs), sheet_id, bill_id)


def _by_first_month(accounts: list[Account]) -> dict[date, list[int]]:
    groups: dict[date, list[int]] = {}
    for account in accounts:
        groups.setdefault(account.first_month, []).append(account.contract.id)
    return groups


def _load_meter_data(accounts: list[Account], before: date) -> None:
    """The months to bill; then, only for contracts that will need an estimate or look back, a year more."""
    wanted = {
        account: Period(account.first_month, max(before, account.unbilled_from)) for account in accounts
    }
    recent = Period(add_months(before, -2), before)
    found = metered_months([account.contract.id for account in accounts], recent)
    looking_back = {}
    for account, months in wanted.items():
        account.metered = found.get(account.contract.id, {})
        if not _is_covered(account, months):
            looking_back[account] = Period(add_months(months.start, -12), months.end)
    if looking_back:
        starts, ends = zip(*looking_back.values(), strict=True)
        found = metered_months([each.contract.id for each in looking_back], Period(min(starts), max(ends)))
        for account, (start, end) in looking_back.items():
            # Only its own months, or an estimate would depend on who else is in the chunk.
            history = found.get(account.contract.id, {})
            account.metered = {month: each for month, each in history.items() if start <= month < end}


def _is_covered(account: Account, months: Period) -> bool:
    days = account.supplied.overlap(months)
    return not days or all(
        (metered := account.metered.get(period.month)) and metered.covered_days >= period.days
        for period in days.by_month()
    )
