from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.admin.search import SearchAsTyped
from foundation.admin import ReadOnly
from foundation.formatting import number
from foundation.number_field import NumberField
from metering.meter_data import Registers
from metering.models import DailyCurve, MonthlyConsumption, Reading, ReadingKind, StatedConsumption
from metering.record_readings import UnableToRecordReadings, record_readings
from metering.set_peak_consumption import set_peak_consumption
from pricing.money import ZERO

_BANDS = ("f1", "f2", "f3")


def _quantity(label: Any, **options: Any) -> NumberField:
    return NumberField(label=label, required=False, min_value=0, max_digits=12, decimal_places=3, **options)


def _as_registers(reading: Reading) -> Registers:
    """What staff enter counts as a correction, which the file that it corrects cannot undo."""
    values = {name: getattr(reading, name) for name in Registers._fields if name != "bands"}
    bands: Any = None if reading.f1 is None else (reading.f1, reading.f2, reading.f3)
    return Registers(**values, bands=bands)._replace(is_correction=True, sent_at=None)


class ReadingForm(forms.ModelForm):
    total = _quantity(_("Total"), help_text=_("With bands, it is worked out as their sum."))
    f1, f2, f3 = _quantity("F1"), _quantity("F2"), _quantity("F3")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.replaces = [_as_registers(self.instance).key] if self.instance.pk else []

    def clean_read_date(self) -> Any:
        if (day := self.cleaned_data["read_date"]) > timezone.localdate():
            raise forms.ValidationError(_("The date of a reading cannot be in the future."))
        return day

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if bands := [values[band] for band in _BANDS if values.get(band) is not None]:
            values["total"] = sum(bands, ZERO)
        elif values.get("total", ZERO) is None:
            self.add_error("total", _("Give the total, or the three bands."))
        super().clean()
        return values

    def full_clean(self) -> None:
        super().full_clean()
        if self.is_bound and not self.errors:
            try:
                record_readings(
                    readings=[_as_registers(self.instance)], cancelled=self.replaces, dry_run=True
                )
            except UnableToRecordReadings as error:
                self.add_error(None, str(error))


class _ByPoint(SearchAsTyped):
    list_select_related = ["point"]
    search_fields = ["point__contracts__customer", "point__code__exact"]


@admin.register(Reading)
class ReadingAdmin(_ByPoint):
    form = ReadingForm
    actions = None
    change_list_template = "admin/metering/change_list.html"
    list_display = ["point", "read_date", "kind_of_reading", "register", "bands", "source"]
    list_filter = ["kind"]
    raw_id_fields = ["point"]
    readonly_fields = ["source"]
    fieldsets = [
        (None, {"fields": ["point", "read_date", "kind", _BANDS, "total", "source"]}),
        (_("The meter"), {"fields": ["new_meter", "serial", "digits", "factor", "converted"]}),
    ]

    @admin.display(description=_("kind"))
    def kind_of_reading(self, reading: Reading) -> str:
        kind, is_first = ReadingKind(reading.kind).label, _("first reading of a new meter")
        return f"{kind} · {is_first}" if reading.new_meter else str(kind)

    @admin.display(description=_("total"))
    def register(self, reading: Reading) -> str:
        return number(reading.total)

    @admin.display(description="F1 · F2 · F3")
    def bands(self, reading: Reading) -> str:
        return " · ".join(number(each) for each in (reading.f1, reading.f2, reading.f3) if each is not None)

    def save_model(self, request: HttpRequest, obj: Reading, form: Any, change: bool) -> None:
        record_readings(
            readings=[_as_registers(obj)], cancelled=form.replaces, source=request.user.get_username()
        )
        obj.pk = obj.point.readings.get(read_date=obj.read_date, kind=obj.kind, new_meter=obj.new_meter).pk

    def delete_model(self, request: HttpRequest, obj: Reading) -> None:
        record_readings(cancelled=[_as_registers(obj).key])


@admin.register(DailyCurve)
class DailyCurveAdmin(ReadOnly, _ByPoint):
    list_display = ["point", "day", "kind", *_BANDS, "source"]
    fields = ["point", "day", "kind", *_BANDS, "watt_hours", "is_correction", "source"]


@admin.register(StatedConsumption)
class StatedConsumptionAdmin(ReadOnly, _ByPoint):
    list_display = ["point", "first_date", "last_date", "kind", "total", *_BANDS, "source"]


class PeakForm(forms.ModelForm):
    peak = _quantity(_("kWh in Terna's peak hours"), help_text=_("Only for supplies from 55 kW."))

    def clean_peak(self) -> Any:
        if (peak := self.cleaned_data["peak"]) and peak > self.instance.total:
            raise forms.ValidationError(_("It cannot be more than the total."))
        return peak


@admin.register(MonthlyConsumption)
class MonthlyConsumptionAdmin(_ByPoint):
    """Derived from meter data, so only the peak-hour kWh can be entered."""

    form = PeakForm
    list_display = ["contract", "month", "kind", "covered_days", "total", *_BANDS]
    list_filter = ["kind"]
    list_select_related = ["contract__point", "contract__customer"]
    search_fields = ["contract__customer", "contract__point__code__exact"]
    readonly_fields = ["contract", "month", "kind", "covered_days", "total", *_BANDS]
    fields = [*readonly_fields, "peak"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: MonthlyConsumption, form: Any, change: bool) -> None:
        set_peak_consumption(month=obj, peak=obj.peak)
