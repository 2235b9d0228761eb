"""What an import did, or would do."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from intake.errors import Problem

ROWS_SHOWN = 200


class Change(NamedTuple):
    what: str
    before: str  # empty if it is new
    after: str  # empty if it is removed


@dataclass
class Outcome:
    new: int = 0
    changed: int = 0
    removed: int = 0
    unchanged: int = 0
    # The first of each, so that a thousand new rows cannot hide one that changes.
    additions: list[Change] = field(default_factory=list)
    alterations: list[Change] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what was left out or assumed
    warnings: list[str] = field(default_factory=list)  # values that need confirming
    consequences: list[str] = field(default_factory=list)
    contents: dict[str, Any] = field(default_factory=dict)  # what the file holds, for a command's JSON

    def add(self, change: Change) -> None:
        self.new += not change.before
        self.changed += bool(change.before and change.after)
        self.removed += not change.after
        shown = self.alterations if change.before else self.additions
        if len(shown) < ROWS_SHOWN:
            shown.append(change)

    def add_notes(self, problems: Iterable[Problem]) -> None:
        self.notes += [problem.describe(_) for problem in problems]

    @property
    def counts(self) -> dict[str, int]:
        return {
            "new": self.new,
            "changed": self.changed,
            "removed": self.removed,
            "unchanged": self.unchanged,
        }

    @property
    def shown(self) -> list[Change]:
        return [*self.alterations, *self.additions]

    @property
    def fingerprint(self) -> str:
        """Of what a person reviews: a confirmation holds only while this is the same."""
        return sha256(repr((self.counts, self.shown, self.warnings, self.consequences)).encode()).hexdigest()

    def as_record(self) -> dict[str, Any]:
        return self.counts | {
            "shown": [change._asdict() for change in self.shown],
            "notes": abridged(self.notes),
            "warnings": abridged(self.warnings),
            "consequences": self.consequences,
            "fingerprint": self.fingerprint,
        }


def abridged(lines: list[str], most: int = ROWS_SHOWN) -> list[str]:
    more = len(lines) - most
    return lines if more <= 0 else [*lines[:most], _("… and %(count)s more") % {"count": more}]
