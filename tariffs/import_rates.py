"""What the imports of indices and of components share."""

from collections.abc import Sequence
from decimal import Decimal

from foundation.imports.importers import Upload
from foundation.imports.outcome import Outcome
from intake.errors import UnreadableFile, gettext_noop
from intake.rate_columns import Origin
from pricing.rates import Status
from tariffs.change_rates import change_rates
from tariffs.describe_changes import describe_changes
from tariffs.models import SourcedValue

_SEVEN_PLACES = Decimal("0.0000001")
_TOO_LARGE = 10**7


def provenance(origin: Origin, *, publisher: str, upload: Upload) -> dict[str, str]:
    """A figure that was worked out, not read from its publisher, is provisional."""
    derived = origin.confidence == "derived" and origin.status == Status.PUBLISHED
    # Beside a confidence, the source says where a copy was seen, which is not for customers.
    named = "" if origin.confidence else origin.source
    return {
        "status": (Status.PROVISIONAL if derived else origin.status).value,
        "source": (named or publisher)[:100],
        "note": "; ".join(filter(None, [upload.name, origin.confidence, origin.source]))[:250],
    }


def store(values: Sequence[SourcedValue], upload: Upload) -> Outcome:
    for each in values:
        if max(abs(each.value), getattr(each, "high", 0) or 0, getattr(each, "low", 0)) >= _TOO_LARGE:
            raise UnreadableFile.because(upload.name, gettext_noop("%(what)s is too large"), what=each)
        each.value = each.value.quantize(_SEVEN_PLACES)
    upload.report_progress(1, 2)
    changes = change_rates(
        values=values, user=upload.user, reason=upload.name, keep_firmer=True, dry_run=upload.dry_run
    )
    return describe_changes(changes)
