"""The closed set of charge rules that offers are built from. These are data; `pricing.sale` prices them."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import ClassVar

from pricing.bands import F23Rule
from pricing.errors import InvalidInput
from pricing.money import ZERO
from pricing.rates import Index


class Condition(StrEnum):
    """A customer's choice that a rule can depend on."""

    E_BILL = "e_bill"
    DIRECT_DEBIT = "direct_debit"
    HOURLY_PRICE = "hourly_price"


class Banding(StrEnum):
    """How an index is split by time band. A single-rate meter always takes F0."""

    SINGLE = "single"
    F1_F2_F3 = "f1_f2_f3"
    F1_F23 = "f1_f23"


class Losses(StrEnum):
    NONE = "none"  # index + spread
    ON_INDEX = "on_index"  # index × (1 + λ) + spread
    ON_ALL = "on_all"  # (index + spread) × (1 + λ)
    OWN_LINE = "own_line"  # index + spread, and index × λ on a line of its own


class Component(StrEnum):
    """Regulated values that an offer may pass on under its sale charges."""

    DISPATCHING = "dispacciamento"
    CAPACITY = "capacita"
    CAPACITY_MAGGIOR_TUTELA = "capacita_maggior_tutela"
    CAPACITY_PEAK = "capacita_picco"
    CAPACITY_OFF_PEAK = "capacita_fuori_picco"
    CDISPD = "CDISPD"
    DISP_BT = "DispBT"
    PCV = "PCV"
    PE = "PE_mono"
    PD = "PD"
    PPE = "PPE"
    CCR = "CCR"
    QVD_FIXED = "QVD_fixed"
    QVD_VOLUME = "QVD_volume"


class Event(StrEnum):
    """Something that happens once and may carry a fee."""

    SWITCH = "switch"
    SUBENTRO = "subentro"
    NEW_CONNECTION = "new_connection"
    TECHNICAL_REQUEST = "technical_request"


@dataclass(frozen=True, kw_only=True)
class Rule:
    kind: ClassVar[str]

    code: str
    label: str = ""
    first_month: int = 1
    last_month: int | None = None
    only_with: Condition | None = None
    only_without: Condition | None = None
    from_kw: Decimal | None = None  # available power
    below_kw: Decimal | None = None
    example: bool = False

    def __post_init__(self) -> None:
        if not 0 < len(self.code) <= 40:
            raise InvalidInput("a rule needs a code of up to 40 characters")
        self._require(1 <= self.first_month <= 1200, "supply months count from 1 to 1200")
        self._require(
            self.last_month is None or self.first_month <= self.last_month <= 1200,
            "the last month must lie between the first and 1200",
        )

    @property
    def is_discount(self) -> bool:
        return False

    def _require(self, holds: bool, problem: str) -> None:
        if not holds:
            raise InvalidInput(f"rule {self.code!r}: {problem}")


@dataclass(frozen=True, kw_only=True)
class UnitRule(Rule):
    """A price for each kWh or Smc, optionally for just part of the supply year's volume."""

    above_yearly: Decimal = ZERO
    up_to_yearly: Decimal | None = None
    pcs_adjusted: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(self.above_yearly >= 0, "a yearly volume cannot be negative")
        self._require(
            self.up_to_yearly is None or self.up_to_yearly > self.above_yearly,
            "the yearly volume must end above where it starts",
        )

    @property
    def has_threshold(self) -> bool:
        return bool(self.above_yearly or self.up_to_yearly)


@dataclass(frozen=True, kw_only=True)
class IndexedPrice(UnitRule):
    kind = "indexed_price"

    index: Index
    spread: Decimal = ZERO
    banding: Banding = Banding.SINGLE
    f23: F23Rule = F23Rule.WEIGHTS
    losses: Losses = Losses.NONE
    carry_forward: bool = False  # a month with no value takes the last one

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(self.index is Index.PUN or self.banding is Banding.SINGLE, f"{self.index} has no bands")


@dataclass(frozen=True, kw_only=True)
class FixedPrice(UnitRule):
    """`price` is for all hours, and for single-rate meters where there are prices by band too."""

    kind = "fixed_price"

    price: Decimal
    f1: Decimal | None = None
    f2: Decimal | None = None
    f3: Decimal | None = None
    add_losses: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require([self.f1, self.f2, self.f3].count(None) in (0, 3), "give all of F1, F2 and F3, or none")

    @property
    def is_discount(self) -> bool:
        return self.price < 0


@dataclass(frozen=True, kw_only=True)
class YearlyFee(Rule):
    """A negative amount is a discount."""

    kind = "yearly_fee"

    amount: Decimal

    @property
    def is_discount(self) -> bool:
        return self.amount < 0


@dataclass(frozen=True, kw_only=True)
class PercentDiscount(Rule):
    """Off the rules with the code `of`, before losses. `cap` is in their unit: €/kWh, €/Smc or €/year."""

    kind = "percent_discount"

    of: str
    percent: Decimal
    cap: Decimal | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require(0 < self.percent <= 100, "the percentage must be above 0 and at most 100")
        self._require(self.cap is None or self.cap > 0, "the cap must be above zero")

    @property
    def is_discount(self) -> bool:
        return True


@dataclass(frozen=True, kw_only=True)
class PassThrough(Rule):
    kind = "pass_through"

    component: Component
    add_losses: bool = False


@dataclass(frozen=True, kw_only=True)
class OneOffFee(Rule):
    """A negative amount is a one-off discount."""

    kind = "one_off_fee"

    event: Event
    amount: Decimal

    @property
    def is_discount(self) -> bool:
        return self.amount < 0


RULE_TYPES: dict[str, type[Rule]] = {
    each.kind: each for each in (IndexedPrice, FixedPrice, YearlyFee, PercentDiscount, PassThrough, OneOffFee)
}
