"""An export asked for in the admin. The worker may run it, so its report waits in the cache for whoever asked."""

from datetime import datetime

from django.contrib import messages
from django.contrib.admin.models import ADDITION, LogEntry
from django.core.cache import cache
from django.utils.translation import gettext as _

from billing.models import OpenBill
from billing.payments.debits.export_debits import export_debits
from foundation.imports.outcome import abridged
from offers.models import PaymentMethod

MOST_IN_A_REQUEST = 2000
_KEPT_SECONDS = 7 * 24 * 3600
_LEFT_OUT_SHOWN = 20

Report = list[tuple[int, str]]  # messages, each with its level


def needs_the_worker() -> bool:
    bills = OpenBill.objects.filter(bill__contract__payment_method=PaymentMethod.DIRECT_DEBIT)
    return bills[MOST_IN_A_REQUEST:].exists()


def export_for(*, user_id: int, file_format: str, now: datetime) -> None:
    try:
        export = export_debits(file_format=file_format, now=now)
    except Exception:
        failure = _(
            "An unexpected error stopped the export. The files listed are whole; export again for the rest."
        )
        _leave(user_id, [(messages.ERROR, failure)])
        raise
    LogEntry.objects.log_actions(user_id, export.files, ADDITION, _("Export the next debits"))
    left_out = [f"{name}: {reason}" for name, reason in [*export.suppliers_left_out, *export.bills_left_out]]
    ready = _("Files ready to download: %(count)s.") % {"count": len(export.files)}
    warnings = [(messages.WARNING, text) for text in abridged(left_out, _LEFT_OUT_SHOWN)]
    _leave(user_id, [(messages.INFO, ready), *warnings])


def take_report(user_id: int) -> Report:
    if report := cache.get(_key(user_id), []):
        cache.delete(_key(user_id))
    return report


def _leave(user_id: int, report: Report) -> None:
    """After any unread one, so that a second click does not hide what the first left out."""
    cache.set(_key(user_id), take_report(user_id) + report, _KEPT_SECONDS)


def _key(user_id: int) -> str:
    return f"debit-export:{user_id}"
