"""The envelope of the SII's flows, and what their file names say."""

import re
from contextlib import suppress
from datetime import datetime, timedelta

from intake.clock import ROME
from intake.errors import UnreadableFile, gettext_noop, read_each
from intake.files import File
from intake.meters import sii_electricity, sii_gas
from intake.meters.values import Entry
from intake.safe_xml import Node

_STAMP_AND_SEQUENCE = re.compile(r"_\d{6}_[A-Z0-9]+_(\d{14})_(\d{1,5})", re.IGNORECASE)


def read_flow(file: File, supply_code: str) -> list[Entry]:
    root = Node.root_of(file)
    flow, sent_at = (root.text("@cod_flusso") or root.text("@CodFlusso")).upper(), _sent_at(file.name)

    def read_point(point: Node) -> list[Entry]:
        if point.tag == "DatiPod":
            return sii_electricity.read_point(point, supply_code, sent_at)
        return sii_gas.read_point(point, flow, supply_code, sent_at)

    if not (points := read_each(root.all("DatiPod", "DatiPdr"), read_point)):
        raise UnreadableFile.because(file.name, gettext_noop("this XML is not an SII flow of meter data"))
    return [entry for entries in points for entry in entries]


def _sent_at(name: str) -> datetime | None:
    """The file's sequence number goes in the microseconds, so that it breaks a tie."""
    for stamp, sequence in reversed(_STAMP_AND_SEQUENCE.findall(name)):
        with suppress(ValueError):
            sent_at = datetime.strptime(stamp, "%Y%m%d%H%M%S").replace(tzinfo=ROME)
            return sent_at + timedelta(microseconds=int(sequence))
    return None
