"""Rows that hold from a first day through a last one, or for ever."""

from typing import TYPE_CHECKING

from django.contrib.postgres.constraints import ExclusionConstraint
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from foundation.ranges import overlapping_days, same_id
from pricing.periods import Period

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


def dates_in_order(name: str) -> models.CheckConstraint:
    return models.CheckConstraint(
        condition=Q(first_date__lte=F("last_date")),
        name=name,
        violation_error_message=_("The last day cannot come before the first."),
    )


def one_at_a_time(owner: str, *, name: str, message: "StrOrPromise") -> ExclusionConstraint:
    """No two rows with the same foreign key `owner` share a day."""
    return ExclusionConstraint(
        name=name,
        expressions=[same_id(owner), overlapping_days("first_date", "last_date", end_included=True)],
        condition=Q(last_date__isnull=True) | Q(first_date__lte=F("last_date")),
        violation_error_message=message,
    )


class Dated(models.Model):
    first_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"), null=True, blank=True)

    class Meta:
        abstract = True
        constraints = [dates_in_order("%(class)s_dates_in_order")]

    @property
    def period(self) -> Period:
        return Period.through(self.first_date, self.last_date)
