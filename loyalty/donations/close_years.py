from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from django.conf import settings
from django.db import transaction
from django.db.models import Max, Min
from django.utils.translation import gettext as _

from foundation.bulk import in_chunks
from foundation.errors import Refusal
from loyalty.donations.accruals import Accrual, accruals_of, donating_contracts
from loyalty.donations.carry import settle_year
from loyalty.donations.queries import fallback_of
from loyalty.models import Contribution, Pledge, Statement
from offers.models import Supplier
from pricing.money import NO_EUROS

_CHUNK_SIZE = 2000
# A run that began in December may be resumed in January, and still issue bills of the old year.
_CLOSING_MONTH = 2


class UnableToCloseYear(Refusal):
    pass


def close_years(*, supplier: Supplier, today: date) -> list[Statement]:
    """Write the statements of every finished year that has none yet, oldest first."""
    return [statement for year in years_to_close(supplier, today) for statement in _close(supplier, year)]


def years_to_close(supplier: Supplier, today: date) -> range:
    closed = Statement.objects.filter(association__supplier=supplier).aggregate(last=Max("year"))["last"]
    start = donating_contracts().filter(supplier=supplier).aggregate(first=Min("start_date"))["first"]
    end = today.year if today.month >= _CLOSING_MONTH else today.year - 1
    return range(closed + 1 if closed else start.year if start else end, end)


@transaction.atomic
def _close(supplier: Supplier, year: int) -> list[Statement]:
    Supplier.objects.select_for_update(no_key=True).get(pk=supplier.pk)
    statements = Statement.objects.filter(association__supplier=supplier)
    if statements.filter(year__gte=year).exists():
        return []
    accruals: dict[int, list[Accrual]] = defaultdict(list)
    for association_id, accrual in _accruals(supplier, year):
        accruals[association_id].append(accrual)
    carrying = {each.association_id: each for each in statements.filter(year=year - 1).exclude(carried_out=0)}
    closed = Statement.objects.bulk_create(
        _statement(supplier, year, association_id, accruals[association_id], carrying.get(association_id))
        for association_id in sorted({*accruals, *carrying})
    )
    Contribution.objects.bulk_create(
        (
            Contribution(statement=statement, contract_id=contract_id, turnover=turnover, amount=amount)
            for statement in closed
            for contract_id, _year, turnover, amount in accruals[statement.association_id]
        ),
        batch_size=_CHUNK_SIZE,
    )
    return closed


def _accruals(supplier: Supplier, year: int) -> Iterator[tuple[int, Accrual]]:
    ids = list(donating_contracts().filter(supplier=supplier).order_by("pk").values_list("pk", flat=True))
    pledges = Pledge.objects.filter(contract__supplier=supplier, first_year__lte=year)
    chosen = dict(pledges.order_by("first_year").values_list("contract", "association"))
    fallback_id = None
    for chunk in in_chunks(ids, _CHUNK_SIZE):
        for accrual in accruals_of(chunk, year=year):
            if accrual.contract_id in chosen:
                yield chosen[accrual.contract_id], accrual
            else:
                fallback_id = fallback_id or _fallback_id(supplier, year)
                yield fallback_id, accrual


def _statement(
    supplier: Supplier, year: int, association_id: int, accruals: list[Accrual], previous: Statement | None
) -> Statement:
    accrued = sum((each.amount for each in accruals), NO_EUROS)
    carried_in = previous.carried_out if previous else NO_EUROS
    outcome = settle_year(
        carried_in=carried_in,
        accrued=accrued,
        accrued_year_before=previous.accrued if previous else NO_EUROS,
        threshold=settings.DONATION_THRESHOLD,
    )
    statement = Statement(
        association_id=association_id,
        year=year,
        carried_in=carried_in,
        accrued=accrued,
        payable=outcome.to_association + outcome.to_fallback,
        carried_out=outcome.carried,
    )
    if statement.payable:
        statement.beneficiary_id = association_id if outcome.to_association else _fallback_id(supplier, year)
    return statement


def _fallback_id(supplier: Supplier, year: int) -> int:
    if fallback := fallback_of(supplier.pk):
        return fallback.pk
    raise UnableToCloseYear(
        _("The donations of %(year)s cannot be closed until %(supplier)s has a fall-back charity.")
        % {"year": year, "supplier": supplier}
    )
