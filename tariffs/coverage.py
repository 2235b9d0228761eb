"""Which months have the rates that billing needs, and where staff enter those that are missing."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import gettext as _

from foundation.choices import RATE_STATUSES
from pricing.periods import Period, month_of
from pricing.rates import Index, MissingRate, RateKey, RateReader, Rates, Status
from pricing.supply import Commodity
from tariffs.queries import current_rates

MISSING = "missing"
_BEST_TO_WORST = (Status.PUBLISHED, Status.PROVISIONAL, Status.EXAMPLE, MISSING)

_DISPATCHING = {"CDISPD", "DispBT", "capacita", "capacita_maggior_tutela", "dispacciamento", "perdite_BT"}
_FOR_COMPARISONS = {"CCR", "PCV", "PD", "PE_mono", "PPE", "QVD"}
_GAS = {"CCR", "CE", "GS", "QT", "QVD", "RE", "RS", "ST", "UG1", "UG2", "UG3", "VR", "tau1", "tau3"}
# Only supplies from 55 kW need the first two, and no charge is priced with the others.
_OPTIONAL = {"capacita_picco", "capacita_fuori_picco", "PE_F1", "PE_F23"}


class Cell(NamedTuple):
    month: date
    status: str  # the worst among the row's rates: a `Status`, or MISSING
    keys: list[RateKey]  # those with that status, unless all are published
    url: str

    @property
    def label(self) -> str:
        return _("Missing") if self.status == MISSING else str(RATE_STATUSES[self.status])


class Row(NamedTuple):
    label: str
    cells: list[Cell]


def coverage(months: Period, rates: Rates | None = None) -> list[Row]:
    """A row for each index and family of components, and one for taxes; a cell for each month."""
    rates = rates or current_rates()
    return [
        Row(label, [_cell(rates, keys, each.month) for each in months.by_month()])
        for label, keys in _families(rates).items()
        if keys
    ]


def status_of(rates: Rates, key: RateKey, period: Period) -> str:
    """As pricing sees it, inside one month: a gap of a day or of a bracket makes it missing."""
    try:
        return _worst(rate.status for rate in RateReader(rates).over(key, period))
    except MissingRate:
        return MISSING


def fix_url(key: RateKey, month: date) -> str:
    """The admin screen that takes this rate for this month."""
    query = {"month": f"{month:%Y-%m}"}
    if key.name in set(Index):
        table = "indexvalue"
    elif key.basis:
        table = "component"
        query["commodity"] = Commodity.GAS if key.name in _GAS else Commodity.ELECTRICITY
    else:
        table = "tax"
    return f"{reverse(f'admin:tariffs_{table}_sheet')}?{urlencode(query)}#rate-{key.name}"


def _families(rates: Rates) -> dict[str, list[RateKey]]:
    stored = sorted({rate.key for rate in rates if rate.key.name not in {*Index, *_OPTIONAL}})
    components = [key for key in stored if key.basis]
    regulated = [key for key in components if key.name not in _DISPATCHING | _FOR_COMPARISONS]
    return {
        **{index.value: [RateKey(index.value, band=str(band)) for band in index.bands] for index in Index},
        _("Electricity: network and system"): [key for key in regulated if key.name not in _GAS],
        _("Electricity: dispatching"): [key for key in components if key.name in _DISPATCHING],
        _("Gas: network and system"): [key for key in regulated if key.name in _GAS],
        _("Protected prices, for comparisons"): [key for key in components if key.name in _FOR_COMPARISONS],
        _("Taxes, canone and bonus"): [key for key in stored if not key.basis],
    }


def _cell(rates: Rates, keys: list[RateKey], month: date) -> Cell:
    statuses = {key: status_of(rates, key, month_of(month)) for key in keys}
    worst = _worst(statuses.values())
    culprits = [key for key, status in statuses.items() if status == worst]
    return Cell(month, worst, [] if worst == Status.PUBLISHED else culprits, fix_url(culprits[0], month))


def _worst(statuses: Iterable[str]) -> str:
    return str(max(statuses, key=_BEST_TO_WORST.index))
