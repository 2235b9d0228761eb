"""Meter data: quarter-hour curves and register readings."""

from intake.codes import InvalidCode, clean_supply_code
from intake.errors import Problem, UnreadableFile, gettext_noop, read_each
from intake.files import File, unpack
from intake.meters import edistribuzione, portale_consumi, registers, sii
from intake.meters.latest import settle
from intake.meters.values import (
    Cancellation,
    CurveDay,
    Entry,
    Kind,
    MeterChange,
    MeterFile,
    PeriodConsumption,
    Reading,
)
from intake.tables import find_table

__all__ = [
    "Cancellation",
    "CurveDay",
    "Kind",
    "MeterChange",
    "MeterFile",
    "PeriodConsumption",
    "Reading",
    "read_meter_data",
]

_TABLE_READERS = {
    edistribuzione.LAYOUT: edistribuzione.read_curves,
    portale_consumi.LAYOUT: portale_consumi.read_days,
    registers.LAYOUT: registers.read_registers,
}
_SII_INDEX = "elencofilegiornalieri.txt"


def read_meter_data(content: bytes, name: str, *, supply_code: str = "") -> MeterFile:
    """Any supported file of meter data, or a ZIP of them. Raises `UnreadableFile`.

    `supply_code` is the POD or PDR for files that name none; a file that names another is refused.
    """
    try:
        supply_code = supply_code and clean_supply_code(supply_code)
    except InvalidCode as cause:
        raise UnreadableFile([Problem(name, cause)]) from None

    def read(file: File) -> list[Entry]:
        if file.is_xml:
            return sii.read_flow(file, supply_code)
        table = find_table(file, *_TABLE_READERS)
        return _TABLE_READERS[table.layout](table, supply_code)

    files = [file for file in unpack(content, name) if file.base_name.lower() != _SII_INDEX]
    if not (entries := [entry for entries in read_each(files, read) for entry in entries]):
        raise UnreadableFile.because(name, gettext_noop("the file holds no values"))
    return settle(entries, name)
