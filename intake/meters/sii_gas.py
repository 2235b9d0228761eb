"""The SII's gas flows: cumulative readings of the meter and of its volume converter."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta

from intake.errors import BadValue, gettext_noop
from intake.meters.fields import KINDS, supply_code_of
from intake.meters.values import Cancellation, Entry, Kind, MeterChange, Reading
from intake.safe_xml import Node

_CHANGES = {"Pre-int": MeterChange.REMOVED, "Post-int": MeterChange.INSTALLED}
_BLOCKS = ("LettureGiornaliere", "LettureGiornaliereRett", "DatiLettura", "DatiLetturaRett", *_CHANGES)
_DATES = ("data_comp", "data_racc", "data_com_autolet_cf", "data_misura", "data_mis_eff", "data_prest")
_REGISTERS = {"m3": ("let_tot_prel", "let_misuratore"), "converter": ("let_tot_conv", "let_correttore")}
_SELF_READING_FLOWS = {"TAL", "TAS", "TAV"}
_CORRECTION_FLOWS = {"RGL", "RML", "RMV"}
_CANCELS = "3"


def read_point(point: Node, flow: str, expected_code: str, sent_at: datetime | None) -> list[Entry]:
    pdr = supply_code_of(point, "cod_pdr", expected_code)
    reason = point.text("mot_rett_lett").lstrip("0")
    usual_kind = Kind.SELF if flow in _SELF_READING_FLOWS else Kind.ACTUAL

    def entries(block: Node) -> Iterator[Entry]:
        registers = {
            register: block.quantity(name)
            for register, names in _REGISTERS.items()
            for name in filter(block.text, names)
        }
        if reason == _CANCELS:
            day = _day(block, point)
            yield Cancellation(pdr, day, day + timedelta(days=1), of_curves=False, sent_at=sent_at)
        elif "m3" not in registers:
            yield block.problem("", BadValue(gettext_noop("left out: it carries no measurement")))
        elif block.text("esito_val").upper() == "N":
            yield block.problem(
                "esito_val", BadValue(gettext_noop("left out: the distributor has not validated it"))
            )
        else:
            kind = block.optional("tipo_lettura", KINDS) or block.optional_choice(
                "tipo_let", KINDS, usual_kind
            )
            meter = _nearest("n_cifre_mis", block, point)
            yield Reading(
                pdr,
                _day(block, point),
                registers,
                kind=usual_kind if kind is Kind.ACTUAL else kind,
                meter_serial=_nearest("matr_mis", block, point).text("matr_mis"),
                meter_change=_CHANGES.get(block.tag),
                multiplier=_nearest("coeff_corr", block, point).optional_quantity("coeff_corr") or None,
                digits=meter.optional_whole_number("n_cifre_mis"),
                is_correction=bool(reason) or flow in _CORRECTION_FLOWS,
                sent_at=sent_at,
            )

    return [entry for block in list(point.all(*_BLOCKS)) or [point] for entry in entries(block)]


def _nearest(name: str, block: Node, point: Node) -> Node:
    """The block if it has the value, else the point's technical data; never a sibling block."""
    return block if block.text(name) else point.first("DatiTecnPdr", "DatiTecnPdrRett") or block


def _day(block: Node, point: Node) -> date:
    if name := next(filter(block.text, _DATES), None):
        return block.day(name)
    return point.day("data_misura") if block.tag in _CHANGES else point.day("data_prest")
