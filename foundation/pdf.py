"""Tagged PDF/A from the Typst templates in templates/pdf/. Data goes in as JSON, so text stays text."""

import json
import threading
import unicodedata
import zlib
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

import typst
from django.conf import settings
from django.utils import translation
from text_unidecode import unidecode

from foundation import fonts


class UnableToRenderPdf(Exception):
    pass


def render_pdf(template: str, data: Mapping[str, Any], *, created_at: datetime) -> bytes:
    """Render templates/pdf/<template>.typ in the active language. The same input gives the same bytes."""
    inputs = {
        "data": json.dumps(_printable(data), ensure_ascii=False),
        "language": (translation.get_language() or settings.LANGUAGE_CODE)[:2],
    }
    compiler, lock = _compiler(Path(settings.PDF_ROOT), template.removesuffix(".typ"))
    try:
        with lock:
            pdf = compiler.compile(
                format="pdf", sys_inputs=inputs, pdf_standards="a-3a", timestamp=int(created_at.timestamp())
            )
    except typst.TypstError as error:
        raise UnableToRenderPdf(f"{template}: {error.diagnostic or error}") from error
    assert isinstance(pdf, bytes)
    return pdf


@cache
def _compiler(root: Path, template: str) -> tuple[typst.Compiler, threading.Lock]:
    source = root / "templates" / "pdf" / f"{template}.typ"
    if not source.is_file():
        raise UnableToRenderPdf(f"There is no template templates/pdf/{template}.typ.")
    return typst.Compiler(source, root=root, font_paths=_fonts()), threading.Lock()


@cache
def _fonts() -> typst.Fonts:
    """Each face comes as both OTF and TTF, and Typst takes whichever a folder lists first: show it one kind."""
    folder = Path(settings.DATA_DIR, "pdf-fonts", f"{zlib.crc32(bytes(fonts.SANS)):08x}")
    folder.mkdir(parents=True, exist_ok=True)
    for face in (*fonts.SANS.glob("*.ttf"), *fonts.SERIF.glob("*.ttf")):
        with suppress(FileExistsError):
            (folder / face.name).symlink_to(face)
    return typst.Fonts(include_system_fonts=False, font_paths=[folder])


def _printable(value: Any) -> Any:
    if value is None or isinstance(value, bool | int | float):
        return value
    if isinstance(value, Mapping):
        return {str(key): _printable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(item) for item in value]
    text = format(value, "f") if isinstance(value, Decimal) else str(value)
    if text.isascii() and text.isprintable():
        return text
    return "".join(map(_printable_character, unicodedata.normalize("NFC", text)))


def _printable_character(character: str) -> str:
    """PDF/A forbids a missing glyph, so other scripts are transliterated and the rest become "?"."""
    category = unicodedata.category(character)
    if category in ("Cc", "Cf"):
        return {"\n": "\n", "\t": " "}.get(character, "")
    if character in fonts.printable_characters() and category != "Co":
        return character
    if category == "Mn":
        return ""
    latin = unidecode(character).replace("[?]", "")
    return latin if latin and latin.isprintable() else "?"
