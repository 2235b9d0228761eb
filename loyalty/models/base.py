"""What the rows that staff write have in common."""

from datetime import date
from typing import Self, TypeVar

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

_Row = TypeVar("_Row", bound=models.Model)


class ProgrammeQuerySet(models.QuerySet[_Row]):
    def usable(self) -> Self:
        """Production never offers an example, even one that was loaded by mistake."""
        return self.all() if settings.ALLOW_EXAMPLE_VALUES else self.filter(is_example=False)

    def open_on(self, day: date) -> Self:
        return self.usable().filter(Q(last_date=None) | Q(last_date__gte=day), first_date__lte=day)


class MaybeExample(models.Model):
    is_example = models.BooleanField(
        _("example"), default=False, help_text=_("Labelled wherever it shows, and hidden in production.")
    )

    class Meta:
        abstract = True


class Worded(models.Model):
    """Written in Italian, and in English if staff wish."""

    name = models.CharField(_("name"), max_length=80)
    description = models.CharField(_("description"), max_length=300, blank=True)
    name_en = models.CharField(_("name in English"), max_length=80, blank=True)
    description_en = models.CharField(_("description in English"), max_length=300, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.title

    @property
    def title(self) -> str:
        return _in_active_language(self.name, self.name_en)

    @property
    def text(self) -> str:
        return _in_active_language(self.description, self.description_en)


def _in_active_language(italian: str, english: str) -> str:
    return english if english and (get_language() or "").startswith("en") else italian
