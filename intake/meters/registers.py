"""Plain tables of register readings, for electricity and gas."""

from decimal import Decimal

from intake.errors import gettext_noop
from intake.meters.fields import BANDS, KINDS, band_values, supply_code_of
from intake.meters.values import Entry, Kind, MeterChange, Reading
from intake.records import Agreeing, Choices
from intake.tables import Layout, Row, Table

LAYOUT = Layout(
    required={"date": ("data", "data lettura", "data della lettura", "reading date", "giorno", "day")},
    optional={
        "pod": ("codice POD",),
        "pdr": ("codice PDR",),
        "supply_point": ("POD/PDR", "POD o PDR", "punto", "punto di fornitura", "supply code"),
        **{band: (f"lettura {band}", f"reading {band}", f"{band} kWh", f"A{band[1]}") for band in BANDS},
        "F0": ("lettura F0", "monoraria", "lettura monoraria", "kWh"),
        "m3": ("mc", "metri cubi", "lettura gas", "lettura mc", "lettura m3"),
        "reading": ("lettura", "valore", "value", "totale", "total"),
        "converter": ("convertitore", "correttore", "lettura convertitore"),
        "kind": ("tipo", "tipo lettura", "tipo di lettura", "type", "reading type"),
        "meter_serial": ("matricola", "matricola contatore", "contatore", "serial", "meter"),
        "meter_change": ("cambio contatore", "sostituzione", "evento", "event"),
        "multiplier": ("costante", "K", "coefficiente", "coefficiente C"),
        "digits": ("cifre", "numero cifre"),
        "band": ("fascia",),
    },
    at_least_one_of=("F1", "F0", "m3", "reading"),
)

_BAND_COLUMNS = {band: band for band in ("F0", *BANDS)}
_CHANGES = Choices(
    {
        MeterChange.REMOVED: ("removal", "old", "rimosso", "rimozione", "smontaggio", "vecchio"),
        MeterChange.INSTALLED: ("installation", "new", "installato", "posa", "montaggio", "nuovo"),
    }
)


def read_registers(table: Table, supply_code: str) -> list[Entry]:
    if "band" in table:
        raise table.refusal(gettext_noop("give each band a column of its own: F1, F2 and F3"))
    code_columns = [name for name in ("pod", "pdr", "supply_point") if name in table]
    readings: Agreeing[tuple[object, ...], Reading] = Agreeing()

    def add(row: Row) -> None:
        column = next(filter(row.text, code_columns), code_columns[0]) if code_columns else None
        reading = _reading(row, supply_code_of(row, column, supply_code) if column else supply_code)
        key = (reading.supply_code, reading.day, reading.kind, reading.meter_serial, reading.meter_change)
        readings.add(key, reading, record=row, name="date")

    table.read(add)
    return [*readings.values(), *table.notes()]


def _reading(row: Row, supply_code: str) -> Reading:
    if (multiplier := row.optional_quantity("multiplier")) == 0:
        raise row.refusal("multiplier", gettext_noop("it cannot be zero"))
    return Reading(
        supply_code,
        row.day("date"),
        _registers(row, supply_code),
        kind=row.optional_choice("kind", KINDS, Kind.ACTUAL),
        meter_serial=row.text("meter_serial"),
        meter_change=row.optional("meter_change", _CHANGES),
        multiplier=multiplier,
        digits=row.optional_whole_number("digits"),
        row=row.line,
    )


def _registers(row: Row, supply_code: str) -> dict[str, Decimal]:
    bands = band_values(row, _BAND_COLUMNS)
    is_gas = supply_code.isdigit() if supply_code else bool(row.text("m3"))
    if bands if is_gas else row.text("m3"):
        raise row.refusal("", gettext_noop("a POD takes readings in kWh, and a PDR in m3"))
    if not is_gas:
        return bands or {"F0": row.quantity("reading")}
    registers = {"m3": row.quantity("m3" if row.text("m3") or "reading" not in row.table else "reading")}
    if row.text("converter"):
        registers["converter"] = row.quantity("converter")
    return registers
