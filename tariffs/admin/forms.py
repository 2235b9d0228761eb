from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from foundation.choices import RATE_STATUSES
from foundation.number_field import NumberField
from pricing.rates import Status
from tariffs.change_rates import change_rates
from tariffs.describe_changes import describe_changes, figure
from tariffs.models import SourcedValue
from tariffs.names import days
from tariffs.sheets import Slot

_DIGITS: dict[str, Any] = {"max_digits": 14, "decimal_places": 7}


@dataclass(frozen=True)
class SheetLine:
    slot: Slot
    days: str
    value: forms.BoundField
    status: forms.BoundField

    @property
    def previous(self) -> str:
        return figure(self.slot.previous) if self.slot.previous else "–"


class SheetForm(forms.Form):
    """An empty box leaves things as they are. An example is shown beside its box, never in it."""

    publish_all = forms.BooleanField(
        label=_(
            "I have checked every value on this screen against its publisher: save them all as published"
        ),
        required=False,
    )

    def __init__(self, data: Any, *, slots: Sequence[Slot], from_previous: bool) -> None:
        super().__init__(data)
        self.slots = slots
        for slot in slots:
            value, status = _starting_point(slot, from_previous)
            label = f"{slot.blank} {slot.blank.unit}".strip()
            self.fields[f"value-{slot.id}"] = NumberField(required=False, initial=value, **_DIGITS)
            self.fields[f"status-{slot.id}"] = forms.ChoiceField(
                choices=RATE_STATUSES, required=False, initial=status
            )
            self.fields[f"value-{slot.id}"].widget.attrs["aria-label"] = label
            self.fields[f"status-{slot.id}"].widget.attrs["aria-label"] = f"{_('status')}: {label}"

    def lines(self) -> list[SheetLine]:
        return [
            SheetLine(slot, days(slot.blank.period), self[f"value-{slot.id}"], self[f"status-{slot.id}"])
            for slot in self.slots
        ]

    def values(self) -> Iterator[SourcedValue]:
        for slot in self.slots:
            if (value := self.cleaned_data[f"value-{slot.id}"]) is not None:
                chosen = "" if self.cleaned_data["publish_all"] else self.cleaned_data[f"status-{slot.id}"]
                source = next(filter(_is_real, (slot.stored, slot.previous)), None) or slot.blank
                yield slot.blank.altered_copy(
                    value=value, status=chosen or Status.PUBLISHED.value, source=source.source
                )


def _is_real(row: SourcedValue | None) -> bool:
    return row is not None and row.status != Status.EXAMPLE


def _starting_point(slot: Slot, from_previous: bool) -> tuple[Decimal | None, str]:
    if slot.stored and _is_real(slot.stored):
        return slot.stored.value, slot.stored.status
    if from_previous and slot.previous and _is_real(slot.previous):
        return slot.previous.value, Status.PROVISIONAL.value
    return None, Status.PUBLISHED.value


class RateForm(forms.ModelForm):
    """One value. A doubtful change is refused once, with the reason; saving again confirms it."""

    value = NumberField(label=_("Value"), **_DIGITS)
    confirmed = forms.CharField(required=False, widget=forms.HiddenInput)

    def full_clean(self) -> None:
        super().full_clean()
        if not self.is_bound or self.errors:
            return
        outcome = describe_changes(change_rates(values=[self.instance], dry_run=True))
        doubts = [*outcome.warnings, *outcome.consequences]
        if doubts and self.cleaned_data["confirmed"] != outcome.fingerprint:
            self.data = {**dict(self.data.items()), "confirmed": outcome.fingerprint}
            self.add_error(None, forms.ValidationError([*doubts, _("Save again to confirm.")]))
