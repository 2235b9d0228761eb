"""Market prices: PUN, PSV and GO."""

from intake.errors import BadValue, UnreadableFile, gettext_noop, read_each
from intake.files import File, unpack
from intake.indices import gme, go, monthly, psv
from intake.indices.values import IncompleteMonth, IndexFile, IndexValue, PriceDay, PriceSlot
from intake.tables import Table, find_table

__all__ = ["IncompleteMonth", "IndexFile", "IndexValue", "PriceDay", "PriceSlot", "read_indices"]

_LAYOUTS = (
    gme.QUARTER_HOURLY,
    gme.HOURLY,
    monthly.ROW_PER_VALUE,
    go.LAYOUT,
    *psv.LAYOUTS,
    monthly.ROW_PER_MONTH,
)


def read_indices(content: bytes, name: str) -> IndexFile:
    """Any supported file of prices, or a ZIP of them. Raises `UnreadableFile`."""
    upload = _Upload()
    read_each(unpack(content, name), upload.add)
    return upload.result(name)


class _Upload:
    def __init__(self) -> None:
        self.pun = gme.DayAheadPrices()
        self.psv = psv.PsvQuotes()
        self.go = go.GoSessions()
        self.monthly = monthly.MonthlyValues()

    def add(self, file: File) -> None:
        if file.is_xml:
            self.pun.add_xml(file)
            return
        table = find_table(file, *_LAYOUTS, first_sheet=gme.SHEET)
        if table.layout is go.LAYOUT and _lists_gas_products(table):
            table = find_table(file, psv.ROW_PER_QUOTE)
        if table.layout in (gme.QUARTER_HOURLY, gme.HOURLY):
            self.pun.add_table(table)
        elif table.layout in psv.LAYOUTS:
            self.psv.add_table(table)
        elif table.layout is go.LAYOUT:
            self.go.add_table(table)
        else:
            self.monthly.add_table(table)

    def result(self, name: str) -> IndexFile:
        days = self.pun.days()
        incomplete, values = gme.incomplete_months(days), dict(self.monthly.values)
        for mean in (*self.psv.months(), *self.go.months()):
            if isinstance(mean, IncompleteMonth):
                incomplete.append(mean)
            elif values.setdefault((mean.index, mean.month, mean.band), mean).value != mean.value:
                raise UnreadableFile.because(
                    name,
                    gettext_noop("the files disagree on %(index)s for %(month)s"),
                    index=mean.index,
                    month=f"{mean.month:%Y-%m}",
                )
        if not (values or days or incomplete):
            raise UnreadableFile.because(name, gettext_noop("the file holds no values"))
        ordered = tuple(values[key] for key in sorted(values))
        return IndexFile(ordered, days, tuple(incomplete), tuple(self.monthly.notes))


def _lists_gas_products(table: Table) -> bool:
    """Gas quotes with a volume column have every heading of a table of GO sessions."""
    try:
        psv.PRODUCTS(table.read(lambda row: row.text("product"))[0])
    except BadValue:
        return False
    return True
