"""Bank files among the admin's imports, which gives them a preview and the worker."""

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from billing.payments.bank.import_bank_file import Result, apply_bank_file
from billing.payments.models import BankMovement
from foundation.imports.importers import Importer, Upload, register
from foundation.imports.outcome import ROWS_SHOWN, Change, Outcome


@transaction.atomic
def _run(upload: Upload) -> Outcome:
    """What a file does depends on what its earlier lines did, so the preview applies it and rolls back."""
    imported = apply_bank_file(content=upload.content, name=upload.name, now=upload.at)
    movements = (
        BankMovement.objects.filter(file=imported.file).select_related("bill").order_by("-status", "pk")
    )
    outcome = Outcome(
        new=imported.counts[Result.TRANSFERS] + imported.counts[Result.UNMATCHED],
        changed=imported.counts[Result.SETTLED] + imported.counts[Result.FAILED],
        unchanged=imported.counts[Result.IGNORED],
        additions=[_as_change(each) for each in movements[:ROWS_SHOWN]],
        consequences=[str(imported)],
    )
    transaction.set_rollback(upload.dry_run)
    return outcome


def _as_change(movement: BankMovement) -> Change:
    result = movement.bill.number if movement.bill else movement.get_problem_display()
    return Change(movement.summary, "", result)


IMPORTER = register(
    Importer(
        name="bank",
        title=_("Files from the bank"),
        accepts=_("pain.002, CBI status, camt.053 or camt.054, or a ZIP of them."),
        permissions=("payments.add_bankfile",),
        run=_run,
    )
)
