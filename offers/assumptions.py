"""What today's estimates assume, and how to tell the reader."""

from collections.abc import Iterator
from datetime import datetime
from statistics import mean

from django.utils import timezone
from django.utils.translation import gettext as _

from foundation.formatting import month_name, short_date, unit_price
from offers.line_names import line_name
from offers.models import ForwardPrice
from pricing.errors import PricingError
from pricing.outlook import Forward, Outlook, outlook_on
from pricing.prices import LOSS_FACTOR
from pricing.rates import Index, MissingRate, Rate, RateKey, Status
from tariffs.queries import current_rates

_MOST_NAMES = 4


def current_outlook(*, at: datetime) -> Outlook:
    forwards = ForwardPrice.objects.values_list("index", "month", "value", "source")
    return outlook_on(timezone.localdate(at), current_rates(), map(Forward._make, forwards))


def index_unit(index: Index) -> str:
    return "Smc" if index is Index.PSV else "kWh"


def assumptions(outlook: Outlook, keys: frozenset[RateKey]) -> list[str]:
    """Sentences on the rates with these keys: where each came from, and how old it is."""
    indices = {index: sorted(key for key in keys if key.name == index) for index in Index}
    regulated = [outlook.latest[key] for key in sorted(keys) if key.name not in indices]
    return [
        *(_index(outlook, index, used) for index, used in indices.items() if used),
        *_regulated(outlook, regulated),
    ]


def why_no_estimate(error: PricingError) -> str:
    if isinstance(error, MissingRate):
        return _("No value is available yet for “%(name)s”.") % {"name": _name(error.key)}
    return _("This supply is outside what can be estimated online.")


def _index(outlook: Outlook, index: Index, keys: list[RateKey]) -> str:
    if curve := outlook.curves.get(index):
        return _(
            "%(index)s follows a forward curve (%(source)s), averaging %(value)s over the next 12 months."
        ) % {
            "index": index,
            "source": ", ".join(dict.fromkeys(point.source for point in curve)),
            "value": unit_price(mean(point.value for point in curve), index_unit(index)),
        }
    if keys[0] not in outlook.latest:
        return _("The GO index has no value yet and is left out, so the real cost will be a little higher.")
    rates = [outlook.latest[key] for key in keys]
    values = {
        "index": index,
        "month": month_name(min(rate.period.start for rate in rates)),
        "value": ", ".join(
            f"{rate.key.band} {unit_price(rate.value, index_unit(index))}".strip() for rate in rates
        ),
    }
    if any(rate.status is Status.EXAMPLE for rate in rates):
        return _("%(index)s stays at an example value, not a real one: %(value)s.") % values
    return _("%(index)s stays at its latest value, that of %(month)s: %(value)s.") % values


def _regulated(outlook: Outlook, rates: list[Rate]) -> Iterator[str]:
    lapsed = [rate for rate in rates if not rate.period.covers(outlook.day)]
    if len(lapsed) < len(rates):
        yield _("Regulated charges and taxes stay as they are on %(date)s.") % {
            "date": short_date(outlook.day)
        }
    if lapsed:
        values = {"names": _names(lapsed), "date": short_date(min(rate.period.last_day for rate in lapsed))}
        yield (
            _(
                "Where today's value is missing, the last known one is used, valid until %(date)s or later: "
                "%(names)s."
            )
            % values
        )
    if provisional := [rate for rate in rates if rate.status is Status.PROVISIONAL]:
        yield _("These values are provisional: %(names)s.") % {"names": _names(provisional)}
    if examples := [rate for rate in rates if rate.status is Status.EXAMPLE]:
        yield _("These values are examples, not real ones: %(names)s.") % {"names": _names(examples)}


def _name(key: RateKey) -> str:
    """Some rates shape a line without being one."""
    if key.name.startswith("iva_"):
        return _("VAT")
    if key.name.startswith("accisa_"):
        return _("Excise duty")
    return line_name("losses" if key == LOSS_FACTOR else key.name)


def _names(rates: list[Rate]) -> str:
    names = list(dict.fromkeys(_name(rate.key) for rate in rates))
    shown = ", ".join(names[:_MOST_NAMES])
    return _("%(names)s and others") % {"names": shown} if len(names) > _MOST_NAMES else shown
