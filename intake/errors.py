"""What is wrong with a value or a file, in words that the caller may translate."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
Translate = Callable[[str], str]

PROBLEMS_IN_SUMMARY = 20
LONGEST_QUOTED_VALUE = 400


def gettext_noop(message: str) -> str:
    """Mark a message for the catalogue; it is translated when it is shown."""
    return message


class BadValue(ValueError):
    """One value cannot be used. `describe(gettext)` says why in the reader's language."""

    def __init__(self, template: str, /, **details: object) -> None:
        super().__init__(template)
        self.template = template
        self.details = {name: str(detail)[:LONGEST_QUOTED_VALUE] for name, detail in details.items()}

    def describe(self, translate: Translate = str) -> str:
        return translate(self.template) % self.details

    def __str__(self) -> str:
        return self.describe()


@dataclass(frozen=True, slots=True)
class Problem:
    """A cause and where it is. `row` counts as a spreadsheet does; in XML it is the line."""

    file: str
    cause: BadValue
    row: int | None = None
    column: str = ""

    def describe(self, translate: Translate = str) -> str:
        place = [self.file]
        if self.row is not None:
            place.append(translate(gettext_noop("row %(row)s")) % {"row": self.row})
        if self.column:
            place.append(translate(gettext_noop("column “%(column)s”")) % {"column": self.column})
        return f"{', '.join(place)}: {self.cause.describe(translate)}"


class UnreadableFile(Exception):
    """Nothing in the file may be used. `problems` holds every refused row, not only the first."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    @classmethod
    def because(cls, file: str, template: str, /, **details: object) -> "UnreadableFile":
        return cls([Problem(file, BadValue(template, **details))])

    def describe(self, translate: Translate = str) -> str:
        lines = [problem.describe(translate) for problem in self.problems[:PROBLEMS_IN_SUMMARY]]
        if (more := len(self.problems) - len(lines)) > 0:
            lines.append(translate(gettext_noop("… and %(count)s more")) % {"count": more})
        return "\n".join(lines)

    def __str__(self) -> str:
        return self.describe()


def read_each(items: Iterable[Item], read: Callable[[Item], Result]) -> list[Result]:
    """Read every item, going on after a refusal so that one error lists them all."""
    results: list[Result] = []
    problems: list[Problem] = []
    for item in items:
        try:
            results.append(read(item))
        except UnreadableFile as refusal:
            problems += refusal.problems
    if problems:
        raise UnreadableFile(problems)
    return results
