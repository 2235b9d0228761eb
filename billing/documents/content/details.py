"""The elementi di dettaglio: every line, by group, then by quota and month."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from billing.documents.content.charges import QUOTA_NAMES, Charge, charge_of, total_of
from billing.documents.content.source import Source
from billing.stored_lines import BilledLine
from foundation.formatting import month_name
from offers.line_names import group_name
from pricing.lines import Group, Quota


@dataclass(frozen=True)
class DetailBlock:
    title: str
    charges: tuple[Charge, ...]


@dataclass(frozen=True)
class DetailGroup:
    code: str
    title: str
    blocks: tuple[DetailBlock, ...]
    amount: Decimal


def details_of(source: Source) -> tuple[DetailGroup, ...]:
    by_group = {group: [each for each in source.lines if each.line.group is group] for group in Group}
    return tuple(
        DetailGroup(
            group.value, group_name(group), tuple(_blocks(lines)), total_of(one.line for one in lines)
        )
        for group, lines in by_group.items()
        if lines
    )


def _blocks(lines: list[BilledLine]) -> Iterator[DetailBlock]:
    blocks: dict[str, list[Charge]] = {str(QUOTA_NAMES[quota]): [] for quota in Quota}
    for month, is_ricalcolo, line in lines:
        title = f"Ricalcolo · {month_name(month)}" if is_ricalcolo and month else str(QUOTA_NAMES[line.quota])
        blocks.setdefault(title, []).append(charge_of(line))
    return (DetailBlock(title, tuple(charges)) for title, charges in blocks.items() if charges)
