"""The kinds of import. Each app registers its own; the admin, the worker and the commands run them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django.utils.functional import Promise

from foundation.imports.outcome import Outcome


@dataclass(frozen=True, kw_only=True)
class Upload:
    content: bytes = field(repr=False)
    name: str
    at: datetime
    dry_run: bool
    supply_code: str = ""
    user: Any = None
    report_progress: Callable[[int, int], None] = lambda done, total: None
    wants_contents: bool = False

    @property
    def only_looking(self) -> bool:
        """A command's dry run, which may read a file about things that are not stored."""
        return self.dry_run and self.wants_contents


@dataclass(frozen=True, kw_only=True)
class Importer:
    name: str
    title: str | Promise
    accepts: str | Promise
    permissions: tuple[str, ...]
    run: Callable[[Upload], Outcome]  # raises `UnreadableFile`, which lists the refused rows
    template: Sequence[Sequence[object]] = ()  # a header and rows of examples, if it takes a table
    asks_supply_code: bool = False

    def is_open_to(self, user: Any) -> bool:
        return user.has_perms(self.permissions)


IMPORTERS: dict[str, Importer] = {}


def register(importer: Importer) -> Importer:
    return IMPORTERS.setdefault(importer.name, importer)


def importers_open_to(user: Any) -> dict[str, Importer]:
    return {name: importer for name, importer in IMPORTERS.items() if importer.is_open_to(user)}
