"""Take over a customer base. Nobody is mailed, and what is already stored is not overwritten."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from foundation.bulk import collector_paused
from foundation.formatting import number
from foundation.imports.importers import Importer, Upload, register
from foundation.imports.outcome import Change, Outcome
from foundation.locks import lock_by_name
from intake.errors import BadValue, UnreadableFile, read_each
from intake.tables import read_table
from metering.customer_base.columns import EXAMPLE, LAYOUT
from metering.customer_base.plan import Plan
from metering.customer_base.read import TakeoverReader
from metering.customer_base.store import opening_volumes, store
from metering.meter_data import figures
from metering.record_readings import UnableToRecordReadings, record_readings
from subscriptions.models import Contract

_COMPARED = (
    "supplier_id",
    "first_billed_date",
    "use",
    "power_kw",
    "payment_method",
    "e_bill",
    "yearly_consumption",
)


@collector_paused()
@transaction.atomic
def import_contracts(upload: Upload) -> Outcome:
    table = read_table(upload.content, upload.name, LAYOUT)
    today = timezone.localdate(upload.at)
    rows = table.read(TakeoverReader(today=today))
    if not upload.dry_run:
        lock_by_name("metering.import_contracts")
    plan = Plan(rows, today=today)
    read_each(rows, plan.add)
    if not upload.dry_run:
        store(plan, upload)

    outcome = _record_openings(plan, upload)
    outcome.add_notes(table.notes())
    return outcome


def _record_openings(plan: Plan, upload: Upload) -> Outcome:
    takeovers = {
        each.point.pk: each for each in (*plan.new, *(each for each, _stored in plan.known)) if each.point.pk
    }
    # A dry run has stored no point for the new rows: stand-ins let their readings be checked too.
    takeovers |= {-each.row.line: each for each in plan.new if not each.point.pk}
    try:
        recorded = record_readings(
            readings=[
                each.opening._replace(point_id=point_id)
                for point_id, each in takeovers.items()
                if each.opening
            ],
            source=upload.name,
            dry_run=upload.dry_run,
        )
    except UnableToRecordReadings as error:
        raise UnreadableFile(
            takeovers[data.point_id].row.problem(
                "F1" if data.bands else "reading", BadValue("%(cause)s", cause=cause)
            )
            for data, cause in error.refusals
        ) from None
    readings = {
        new.point_id: (figures(old) if old else "–", figures(new)) for old, new in recorded.changes if new
    }
    return _describe(plan, readings)


def _describe(plan: Plan, readings: dict[int, tuple[str, str]]) -> Outcome:
    def opening(contract: Contract, reading: str) -> str:
        volumes = _("used so far: %(volumes)s") % {
            "volumes": " / ".join(map(number, opening_volumes(contract)))
        }
        return f"{reading}; {volumes}" if reading else volumes

    outcome = Outcome()
    for each in plan.new:
        outcome.add(Change(each.point.code, "", f"{each.customer.name}, {each.terms.version}"))
    for each, stored in plan.known:
        old, new = readings.get(each.point.pk, ("", ""))
        if new or opening_volumes(stored) != opening_volumes(each.contract):
            outcome.add(Change(each.point.code, opening(stored, old), opening(each.contract, new)))
        else:
            outcome.unchanged += 1
        if differing := [name for name in _COMPARED if getattr(stored, name) != getattr(each.contract, name)]:
            outcome.notes.append(
                _("%(code)s is already stored, and keeps its own %(names)s. Change them on the contract.")
                % {
                    "code": each.point.code,
                    "names": ", ".join(name.removesuffix("_id") for name in differing),
                }
            )
    return outcome


IMPORTER = register(
    Importer(
        name="contracts",
        title=gettext_lazy("Customer base"),
        accepts=gettext_lazy(
            "A table like the template, with a row for each contract taken over from another system. "
            "Its readings are those at the end of the day before the first day to bill. Nobody is sent a message."
        ),
        permissions=("subscriptions.add_contract", "accounts.add_customer", "metering.add_reading"),
        run=import_contracts,
        template=[list(EXAMPLE), list(EXAMPLE.values())],
    )
)
