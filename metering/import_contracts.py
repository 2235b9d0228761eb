"""Take over a customer base. Nobody is mailed, and what is already stored is not overwritten."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from allauth.account.models import EmailAddress
from django.contrib.auth.hashers import make_password
from django.db import connection, transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.models import Customer, Mandate, User
from foundation.bulk import collector_paused
from foundation.formatting import number
from foundation.imports.importers import Importer, Upload, register
from foundation.imports.outcome import Change, Outcome
from intake.errors import BadValue, UnreadableFile, gettext_noop, read_each
from intake.records import fold
from intake.tables import read_table
from metering.bulk_rows import in_chunks
from metering.customer_base import LAYOUT, OPENING_VOLUMES, Takeover, TakeoverReader
from metering.derive_consumption import derive_consumption
from metering.meter_data import figures
from metering.record_readings import UnableToRecordReadings, record_readings
from subscriptions.locking import locked, save_amended
from subscriptions.models import Contract, ContractTerms, SupplyPoint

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
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext('metering.import_contracts'))")
    plan = _Plan(rows, today=today)
    read_each(rows, plan.add)
    if not upload.dry_run:
        _store(plan, upload)

    outcome = _record_openings(plan, upload)
    outcome.add_notes(table.notes())
    return outcome


def _identity(customer: Customer) -> tuple[str, str, str]:
    """With the e-mail, since anyone may have typed someone else's tax code at sign-up."""
    return customer.tax_code, customer.vat_number, customer.email.lower()


class _Plan:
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


def _store(plan: _Plan, upload: Upload) -> None:
    done = 0
    for chunk in in_chunks(plan.new):
        _give_logins([each for each in chunk if not each.customer.pk], upload)
        _create(Customer, (each.customer for each in chunk))
        _create(SupplyPoint, (each.point for each in chunk))
        for each in chunk:
            if each.mandate:
                each.mandate.customer = each.customer
        _create(Mandate, (each.mandate for each in chunk if each.mandate))
        for each in chunk:
            each.contract.customer, each.contract.point = each.customer, each.point
            each.contract.mandate, each.terms.contract = each.mandate, each.contract
        _create(Contract, (each.contract for each in chunk))
        _create(ContractTerms, (each.terms for each in chunk))
        # A point that was known may have meter data waiting for its contract.
        derive_consumption(
            changed_since={each.point.pk: date.min for each in chunk if each.point.code in plan.points}
        )
        done += len(chunk)
        upload.report_progress(done, len(plan.new))

    for takeover, stored in sorted(plan.known, key=lambda pair: pair[1].pk):
        if _volumes(stored) != _volumes(takeover.contract):
            _amend_volumes(Contract(pk=stored.pk), takeover.contract)


def _create(model: Any, rows: Iterable[Any]) -> None:
    model.objects.bulk_create({id(row): row for row in rows if row.pk is None}.values())


def _give_logins(takeovers: Sequence[Takeover], upload: Upload) -> None:
    """Without a password: its owner proves the address by asking for one at the login page."""
    languages = {each.customer.email: each.language for each in takeovers if each.customer.email}
    users = User.objects.in_bulk(list(languages), field_name="email")
    new = User.objects.bulk_create(
        User(email=email, language=language, password=make_password(None), joined_at=upload.at)
        for email, language in languages.items()
        if email not in users
    )
    EmailAddress.objects.bulk_create(EmailAddress(user=user, email=user.email, primary=True) for user in new)
    users |= {user.email: user for user in new}
    for each in takeovers:
        each.customer.user = users.get(each.customer.email)


def _volumes(contract: Contract) -> list[Decimal]:
    return [getattr(contract, name) for name in OPENING_VOLUMES]


def _amend_volumes(contract: Contract, typed: Contract) -> None:
    with locked(contract):
        for name in OPENING_VOLUMES:
            setattr(contract, name, getattr(typed, name))
        save_amended(contract, contract.first_billed_date or contract.start_date)


def _record_openings(plan: _Plan, upload: Upload) -> Outcome:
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


def _describe(plan: _Plan, readings: dict[int, tuple[str, str]]) -> Outcome:
    def opening(contract: Contract, reading: str) -> str:
        volumes = _("used so far: %(volumes)s") % {"volumes": " / ".join(map(number, _volumes(contract)))}
        return f"{reading}; {volumes}" if reading else volumes

    outcome = Outcome()
    for each in plan.new:
        outcome.add(Change(each.point.code, "", f"{each.customer.name}, {each.terms.version}"))
    for each, stored in plan.known:
        old, new = readings.get(each.point.pk, ("", ""))
        if new or _volumes(stored) != _volumes(each.contract):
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


_EXAMPLE = {
    "POD/PDR": "IT001E00000000",
    "offer": "sunlight-luce",
    "version": 1,
    "start_date": date(2025, 7, 1),
    "first_billed_date": date(2026, 1, 1),
    "first_name": "Maria",
    "last_name": "Esempio",
    "business_name": None,
    "tax_code": "SMPMRA80A41F205Q",
    "vat_number": None,
    "email": "maria@example.com",
    "street": "Via Esempio 1",
    "postcode": "20121",
    "city": "Milano",
    "province": "MI",
    "use": "resident",
    "power_kw": 3,
    "territory": None,
    "yearly_consumption": 2700,
    "payment_method": "sdd",
    "iban": "IT60X0542811101000000123456",
    "mandate_reference": "EXAMPLE-0001",
    "mandate_date": date(2025, 6, 1),
    "last_debit_date": date(2025, 12, 20),
    "F1": 1250,
    "F2": 980,
    "F3": 1410,
    "reading": None,
    "used_in_supply_year": 1300,
    "used_in_calendar_year": 0,
}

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
        template=[list(_EXAMPLE), list(_EXAMPLE.values())],
    )
)
