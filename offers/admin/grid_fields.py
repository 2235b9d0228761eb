"""Form fields that show a version's small JSON tables as tables of inputs."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from foundation.formatting import number
from offers.fuel_mix import COLUMNS, SOURCES

_SPARE_ROWS = 4
_ROUNDING_IN_PERCENT = Decimal("0.1")


class GridWidget(forms.MultiWidget):
    template_name = "admin/offers/grid_widget.html"

    def __init__(self, cell: forms.Widget, rows: Sequence[Any], columns: Sequence[Any]) -> None:
        self.rows, self.columns = rows, columns
        super().__init__([cell] * (len(rows) * len(columns)))

    def decompress(self, value: Any) -> list[Any]:
        return []

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        cells = iter(context["widget"]["subwidgets"])
        grid = [(row, [next(cells) for _column in self.columns]) for row in self.rows]
        for row, row_cells in grid:
            for column, cell in zip(self.columns, row_cells, strict=True):
                cell["attrs"]["aria-label"] = f"{row}, {column}"
        return context | {"columns": self.columns, "grid": grid}


class GridField(forms.MultiValueField):
    """Its cells run row by row."""

    def __init__(
        self, cell: forms.Field, rows: Sequence[Any], columns: Sequence[Any], **options: Any
    ) -> None:
        super().__init__(
            [cell] * (len(rows) * len(columns)),
            widget=GridWidget(cell.widget, rows, columns),
            required=False,
            **options,
        )


class StartDatesField(GridField):
    def __init__(self, stored: list[dict[str, str]]) -> None:
        super().__init__(
            forms.DateField(widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d")),
            rows=range(1, len(stored) + _SPARE_ROWS + 1),
            columns=[_("Signed by"), _("Supply starts")],
            label=_("decorrenza table"),
            help_text=_("Leave it empty to use the default for the commodity. Save to get more rows."),
        )

    @staticmethod
    def cells_of(stored: list[dict[str, str]]) -> list[date | None]:
        dates = [date.fromisoformat(row[column]) for row in stored for column in ("signed_by", "starts")]
        return [*dates, *[None] * (2 * _SPARE_ROWS)]

    def compress(self, data_list: list[Any]) -> list[dict[str, str]]:
        rows = [row for row in zip(data_list[::2], data_list[1::2], strict=True) if any(row)]
        if not all(signed_by and starts and signed_by < starts for signed_by, starts in rows):
            raise ValidationError(_("Each row needs both dates, with the start after the signing."))
        if len({signed_by for signed_by, _starts in rows}) < len(rows):
            raise ValidationError(_("Two rows have the same signing date."))
        return [{"signed_by": str(signed_by), "starts": str(starts)} for signed_by, starts in sorted(rows)]


class FuelMixField(GridField):
    def __init__(self) -> None:
        super().__init__(
            forms.DecimalField(min_value=0, max_value=100, decimal_places=2),
            rows=list(SOURCES.values()),
            columns=list(COLUMNS.values()),
            label=_("fuel mix"),
            help_text=_("In percent. Leave a column empty if you have no figures for it."),
        )

    @staticmethod
    def cells_of(stored: dict[str, Any]) -> list[str | None]:
        return [stored.get(column, {}).get(source) for source in SOURCES for column in COLUMNS]

    def compress(self, data_list: list[Any]) -> dict[str, Any]:
        mix = {}
        for place, (column, name) in enumerate(COLUMNS.items()):
            cells = zip(SOURCES, data_list[place :: len(COLUMNS)], strict=False)
            if not (shares := {source: share for source, share in cells if share}):
                continue
            if abs((total := sum(shares.values())) - 100) > _ROUNDING_IN_PERCENT:
                message = _("The column “%(name)s” adds up to %(total)s, not to 100.")
                raise ValidationError(message % {"name": name, "total": number(total)})
            mix[column] = {source: str(share) for source, share in shares.items()}
        return mix
