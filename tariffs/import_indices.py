from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from foundation.bulk import collector_paused
from foundation.formatting import month_name, short_date
from foundation.imports.importers import Importer, Upload, register
from foundation.imports.outcome import Outcome, abridged
from intake import indices
from pricing.bands import Band, band_at
from pricing.money import six_places
from pricing.rates import Index, Status
from tariffs.import_rates import provenance, store
from tariffs.models import IndexValue
from tariffs.sheets import PUBLISHERS

_KWH_IN_MWH = 1000
# GME publishes its means to five decimals. A closer figure for the same mean is no cause for a ricalcolo.
_SAME_MEAN = Decimal("0.00001")


@collector_paused()
def import_indices(upload: Upload) -> Outcome:
    file = indices.read_indices(upload.content, upload.name)
    means = [mean for month, slots in file.complete_pun_months().items() for mean in band_means(month, slots)]
    held = {(each.index, each.month, each.band): each for each in (*means, *file.values)}
    published = _published_pun() if means else {}
    this_month = timezone.localdate(upload.at).replace(day=1)

    rows = []
    for each in held.values():
        if each.band != Band.F23:
            known = published.get((each.month, each.band)) if each in means else None
            value = known if known is not None and abs(known - each.value) <= _SAME_MEAN else each.value
            origin = provenance(each.origin, publisher=PUBLISHERS[each.index], upload=upload)
            if each.index == Index.GO and each.month >= this_month and origin["status"] == Status.PUBLISHED:
                origin["status"] = Status.PROVISIONAL.value  # more sessions may follow
            rows.append(IndexValue(index=each.index, band=each.band, month=each.month, value=value, **origin))

    outcome = store(rows, upload)
    outcome.add_notes(file.notes)
    outcome.notes += [_describe_gap(gap) for gap in file.incomplete_months]
    if len(rows) < len(held):
        outcome.notes.append(_("F23 is left out: each offer works it out from F2 and F3."))
    outcome.contents = {
        "values": [
            {"index": index, "month": f"{month:%Y-%m}", "band": band, "value": each.value}
            for (index, month, band), each in sorted(held.items())
        ],
        "incomplete": [
            {"index": gap.index, "month": f"{gap.month:%Y-%m}", "missing": list(gap.missing_dates)}
            for gap in file.incomplete_months
        ],
    }
    return outcome


def band_means(month: date, slots: Sequence[indices.PriceSlot]) -> Iterator[indices.IndexValue]:
    """By time, since a month may have some days by the hour and others by the quarter."""
    minutes: dict[Band, int] = defaultdict(int)
    weighted: dict[Band, Decimal] = defaultdict(Decimal)
    for slot in slots:
        for band in (Band.F0, band_at(slot.start_at)):
            minutes[band] += slot.minutes
            weighted[band] += slot.eur_per_mwh * slot.minutes
    for band in sorted(minutes):
        mean = six_places(weighted[band] / minutes[band] / _KWH_IN_MWH)
        yield indices.IndexValue(Index.PUN.value, month, band.value, mean)


def _published_pun() -> dict[tuple[date, str], Decimal]:
    rows = IndexValue.objects.filter(index=Index.PUN, status=Status.PUBLISHED)
    return {(row.month, row.band): row.value for row in rows}


def _describe_gap(gap: indices.IncompleteMonth) -> str:
    return _("%(index)s for %(month)s is left out: the month is incomplete. Days lacking: %(days)s") % {
        "index": gap.index,
        "month": month_name(gap.month),
        "days": ", ".join(abridged([short_date(day) for day in gap.missing_dates], 5)),
    }


IMPORTER = register(
    Importer(
        name="indices",
        title=gettext_lazy("Index values"),
        accepts=gettext_lazy(
            "GME's yearly workbook, or a ZIP with a month of its daily XML files; daily PSV quotes; "
            "GO sessions; Portale Offerte's historic prices; or a table like the template."
        ),
        permissions=("tariffs.add_indexvalue", "tariffs.change_indexvalue"),
        run=import_indices,
        template=[
            ["index", "month", "band", "value", "unit", "status", "source"],
            ["PUN", "2025-01", "F1", Decimal("0.15"), "EUR/kWh", "example", "GME"],
            ["PSV", "2025-01", None, Decimal("50"), "EUR/MWh", "example", "ICIS Heren"],
        ],
    )
)
