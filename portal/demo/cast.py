"""The demo's made-up customers, and what each of their contracts is there to show."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

PASSWORD = "lucerna-demo"
STAFF_EMAIL = "staff@lucerna.example"


@dataclass(frozen=True)
class Supply:
    offer: str
    yearly_consumption: int
    months: int = 13  # of supply before this one
    start_day: int = 1
    point: dict[str, Any] = field(default_factory=dict)
    contract: dict[str, Any] = field(default_factory=dict)
    has_curves: bool = False
    has_late_reading: bool = False  # one month is estimated, then put right by a ricalcolo
    has_ended: bool = False
    pays_canone: bool = False
    bonus_household: int | None = None
    returned: tuple[int, str] | None = None  # the debit of so many runs ago comes back, for this reason
    forgotten: int | None = None  # the bill of so many runs ago is never paid
    awaits_run: bool = False  # last month is left for `bill_run`


@dataclass(frozen=True)
class Person:
    login: str
    shows: str
    names: dict[str, str]
    address: tuple[str, str, str, str]
    supplies: tuple[Supply, ...]

    @property
    def email(self) -> str:
        return f"{self.login}@lucerna.example"


def _person(first_name: str, last_name: str, tax_code: str) -> dict[str, str]:
    return {"first_name": first_name, "last_name": last_name, "tax_code": tax_code}


def _business(name: str, vat_number: str) -> dict[str, str]:
    return {"kind": "business", "business_name": name, "vat_number": vat_number, "tax_code": vat_number}


CAST = (
    Person(
        "giulia",
        "Sunlight Luce and Gas, load curves, a ricalcolo, Greeners",
        _person("Giulia", "Bianchi", "BNCGLI85M41F205B"),
        ("Via dei Tigli 12", "20133", "Milano", "MI"),
        (
            Supply("sunlight-luce", 2700, has_curves=True, pays_canone=True),
            Supply(
                "sunlight-gas",
                1100,
                point={"territory": "Lombardia", "c": Decimal("1.017")},
                has_late_reading=True,
            ),
        ),
    ),
    Person(
        "marco",
        "Più Solidale, bonus sociale, an overdue bill, a saved card",
        _person("Marco", "Esposito", "SPSMRC78C15F839X"),
        ("Vico della Luna 7", "80134", "Napoli", "NA"),
        (
            Supply(
                "piu-solidale-luce",
                3200,
                14,
                contract={"payment_method": "transfer"},
                bonus_household=4,
                forgotten=2,
            ),
            Supply(
                "sunlight-gas",
                600,
                point={"territory": "Campania", "mezzogiorno": True},
                contract={"payment_method": "card"},
            ),
        ),
    ),
    Person(
        "niccolo",
        "sonnenEnergia, a refunded debit, a second home's closing bill",
        _person("Niccolò", "D'Amico", "DMCNCL90E20D612G"),
        ("Borgo degli Ulivi 3", "50125", "Firenze", "FI"),
        (
            Supply(
                "sonnen-energia",
                3500,
                start_day=17,
                contract={"power_kw": Decimal("4.5")},
                returned=(1, "MD06"),
                has_late_reading=True,
            ),
            Supply(
                "sonnen-energia",
                900,
                point={"meter": "single"},
                contract={"use": "non_resident"},
                has_ended=True,
            ),
        ),
    ),
    Person(
        "forno",
        "a business on NeN's Rata Fissa",
        _business("Forno Aurora & Figli S.n.c.", "99999819990"),
        ("Corso del Grano 45", "10122", "Torino", "TO"),
        (Supply("nen-luce", 14000, 14, contract={"use": "business", "power_kw": Decimal(10)}),),
    ),
    Person(
        "officina",
        "a business on sonnenEnergia, with a returned debit and a formal notice",
        _business("Officina Lampo S.r.l.", "99999829999"),
        ("Via delle Ruote 8", "40128", "Bologna", "BO"),
        (
            Supply(
                "sonnen-energia",
                10000,
                contract={"use": "business", "power_kw": Decimal(10)},
                returned=(3, "AC04"),
            ),
        ),
    ),
    Person(
        "elena",
        "last month is waiting for the bill run",
        _person("Elena", "Greco", "GRCLNE82T50H501D"),
        ("Viale dei Pini 21", "00154", "Roma", "RM"),
        (
            Supply("sunlight-luce", 2200, 12, awaits_run=True),
            Supply("sunlight-gas", 800, 12, point={"territory": "Lazio"}, awaits_run=True),
            Supply(
                "piu-solidale-luce",
                1200,
                12,
                contract={"use": "non_resident", "e_bill": False},
                awaits_run=True,
            ),
        ),
    ),
)
