"""What pricing returns: lines that can explain themselves, and their totals."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from itertools import chain, repeat
from typing import NamedTuple

from pricing.money import NO_EUROS, cents
from pricing.periods import Period
from pricing.rates import Rate, Status


class Group(StrEnum):
    SALE = "sale"
    NETWORK = "network"
    SYSTEM = "system"
    EXCISE = "excise"
    BONUS = "bonus"
    OTHER = "other"  # altre partite
    INSTALMENT = "instalment"  # brings a Rata Fissa bill to its instalment
    CANONE = "canone"


class Quota(StrEnum):
    CONSUMPTION = "consumption"
    FIXED = "fixed"
    POWER = "power"
    ONE_OFF = "one_off"


class Unit(StrEnum):
    KWH = "kWh"
    SMC = "Smc"
    MONTH = "month"
    DAY = "day"
    KW_MONTH = "kW-month"
    KW_DAY = "kW-day"
    EACH = "each"


class Origin(StrEnum):
    INDEX = "index"
    OFFER = "offer"
    REGULATED = "regulated"
    SUPPLY = "supply"


class Input(NamedTuple):
    """One named value in a formula, and where it came from."""

    name: str
    value: Decimal
    origin: Origin
    status: Status = Status.PUBLISHED
    source: str = ""

    @classmethod
    def of(cls, name: str, rate: Rate, origin: Origin = Origin.REGULATED) -> "Input":
        return cls(name, rate.value, origin, rate.status, rate.source)


class Formula(NamedTuple):
    """How a unit price came about. The text names each input in braces: `{PUN F1} × {λ}`."""

    text: str
    inputs: tuple[Input, ...] = ()

    @classmethod
    def of(cls, only: Input) -> "Formula":
        return cls(f"{{{only.name}}}", (only,))

    def within(self, pattern: str, *inputs: Input) -> "Formula":
        """This formula in place of the `$` of a larger one."""
        needs_brackets = pattern != "$" and " + " in self.text and not self.text.endswith(")")
        inner = f"({self.text})" if needs_brackets else self.text
        return Formula(pattern.replace("$", inner), self.inputs + inputs)

    @property
    def rests_on_example(self) -> bool:
        return any(each.status is Status.EXAMPLE for each in self.inputs)


class Line(NamedTuple):
    """`amount` is always `quantity` × `unit_price`, to the cent."""

    code: str
    label: str  # the offer's own name for the charge, if it has one
    group: Group
    quota: Quota
    band: str
    period: Period
    quantity: Decimal
    unit: Unit
    unit_price: Decimal
    amount: Decimal
    vat_rate: Decimal | None  # None: outside the scope of VAT
    formula: Formula

    def reversed(self) -> "Line":
        return self._replace(quantity=-self.quantity, amount=cents(-self.amount))


def single_line(
    *,
    code: str,
    group: Group,
    period: Period,
    amount: Decimal,
    vat_rate: Decimal | None,
    formula: Formula,
    label: str = "",
) -> Line:
    """A line for one sum of money."""
    return Line(
        code,
        label,
        group,
        Quota.ONE_OFF,
        "",
        period,
        Decimal(1),
        Unit.EACH,
        amount,
        cents(amount),
        vat_rate,
        formula,
    )


def difference(owed: Iterable[Line], billed: Iterable[Line]) -> list[Line]:
    """The lines that turn what was billed into what is owed: reversals first, and nothing that is unchanged.

    `billed` may hold reversals of its own.
    """
    counts: Counter[tuple[object, ...]] = Counter()
    lines: dict[tuple[object, ...], Line] = {}
    for line, sign in chain(zip(billed, repeat(-1)), zip(owed, repeat(1))):
        if line.quantity < 0:
            line, sign = line.reversed(), -sign
        figures = line[:-1]  # a reworded source is no difference
        counts[figures] += sign
        lines[figures] = line
    return [
        *(lines[figures].reversed() for figures, count in counts.items() for _ in range(-count)),
        *(lines[figures] for figures, count in counts.items() for _ in range(count)),
    ]


class VatEntry(NamedTuple):
    rate: Decimal
    base: Decimal
    amount: Decimal


@dataclass(frozen=True, slots=True)
class Totals:
    by_group: dict[Group, Decimal]
    vat_entries: tuple[VatEntry, ...]

    @classmethod
    def of(cls, lines: Iterable[Line]) -> "Totals":
        by_group = dict.fromkeys(_GROUPS, NO_EUROS)
        bases: dict[Decimal, Decimal] = {}
        for line in lines:
            by_group[line.group] += line.amount
            if line.vat_rate is not None:
                bases[line.vat_rate] = bases.get(line.vat_rate, NO_EUROS) + line.amount
        # Once for each rate, not for each line: the SdI checks it so.
        return cls(
            by_group, tuple(VatEntry(rate, base, cents(base * rate)) for rate, base in sorted(bases.items()))
        )

    @property
    def vat(self) -> Decimal:
        return sum((entry.amount for entry in self.vat_entries), NO_EUROS)

    @property
    def before_vat(self) -> Decimal:
        return sum(self.by_group.values(), NO_EUROS) - self.by_group[Group.CANONE]

    @property
    def total(self) -> Decimal:
        """Totale bolletta: the canone comes on top."""
        return self.before_vat + self.vat


_GROUPS = tuple(Group)
