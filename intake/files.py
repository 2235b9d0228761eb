"""From an upload to the plain files inside it, and from their bytes to text."""

import codecs
import io
import lzma
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from intake import limits
from intake.errors import BadValue, Problem, UnreadableFile, gettext_noop

_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "content.xml"}
_DESKTOP_LITTER = {"thumbs.db", "desktop.ini"}
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A byte that Windows-1252 lacks, or an accent, a quotation mark or a euro sign in UTF-8.
_NOT_FROM_WINDOWS = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]|\xe2[\x80\x82][\x80-\xbf]")
_WORD = re.compile(r'[^\s;,|"]+')


@dataclass(frozen=True, slots=True)
class File:
    content: bytes = field(repr=False)
    name: str
    is_workbook: bool = False

    @property
    def base_name(self) -> str:
        return PurePosixPath(self.name).name

    @property
    def is_xml(self) -> bool:
        return (
            not self.is_workbook and self.content[:512].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] == b"<"
        )

    def text(self) -> str:
        """UTF-8, UTF-16 or UTF-32. A line that is none of them is Windows-1252, if it can be."""
        text = self._as_unicode()
        if self.content.startswith(b"%PDF") or (b"\0" in self.content if text is None else "\0" in text):
            raise UnreadableFile.because(self.name, gettext_noop("this is not a CSV, Excel, XML or ZIP file"))
        if text is None:
            text = "".join(line for line, _is_guessed in self._lines())
        return unicodedata.normalize("NFC", text).lstrip("\ufeff").rstrip("\x1a")

    def guessed_words(self) -> list[str]:
        """The accented words that were read as Windows-1252, which another code page would have garbled."""
        if self.is_workbook or self._as_unicode() is not None:
            return []
        guessed = (line for line, is_guessed in self._lines() if is_guessed)
        words = (word for line in guessed for word in _WORD.findall(line) if not word.isascii())
        return list(dict.fromkeys(words))

    def _as_unicode(self) -> str | None:
        try:
            return self.content.decode(self._unicode_encoding())
        except UnicodeDecodeError:
            return None

    def _lines(self) -> Iterator[tuple[str, bool]]:
        """One by one, so that a row pasted from Windows does not garble the UTF-8 around it."""
        for number, line in enumerate(self.content.splitlines(keepends=True), start=1):
            try:
                yield line.decode(), False
            except UnicodeDecodeError:
                if _NOT_FROM_WINDOWS.search(line):
                    cause = gettext_noop("the text is neither UTF-8 nor Windows-1252: save the file as UTF-8")
                    raise UnreadableFile([Problem(self.name, BadValue(cause), number)]) from None
                yield line.decode("cp1252"), True

    def _unicode_encoding(self) -> str:
        for mark, encoding in _BYTE_ORDER_MARKS:
            if self.content.startswith(mark):
                return encoding
        head = self.content[:200]
        if head[1::2].count(0) > len(head) // 4:
            return "utf-16-le"
        return "utf-16-be" if head[::2].count(0) > len(head) // 4 else "utf-8"


def unpack(content: bytes, name: str) -> list[File]:
    """The upload itself or, for a ZIP, the files in it, within the limits."""
    if len(content) > limits.FILE_BYTES:
        raise UnreadableFile.because(
            name,
            gettext_noop("the file is larger than %(limit)s MB: split it"),
            limit=limits.FILE_BYTES // limits.MEGABYTE,
        )
    files = list(_Unpacker().files_in(content, name, depth=0))
    if not files:
        raise UnreadableFile.because(name, gettext_noop("the file is empty"))
    return files


class _Unpacker:
    """Counts across nested ZIPs, so that the limits hold for the upload as a whole."""

    def __init__(self) -> None:
        self.bytes_seen = 0
        self.files_seen = 0

    def files_in(self, content: bytes, name: str, depth: int) -> Iterator[File]:
        if not content.startswith(_ZIP_SIGNATURES):
            if content.strip():
                yield File(content, name, is_workbook=content.startswith(_OLD_EXCEL_SIGNATURE))
            return
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                self._admit(archive, name, depth)
                if _WORKBOOK_PARTS & set(archive.namelist()):
                    # The sizes just admitted are only declared: reading through proves them.
                    if archive.testzip():
                        raise zipfile.BadZipFile
                    yield File(content, name, is_workbook=True)
                    return
                for member in sorted(filter(_is_document, archive.infolist()), key=lambda m: m.filename):
                    with archive.open(member) as stream:
                        unzipped = stream.read(member.file_size)
                    yield from self.files_in(unzipped, f"{name}/{member.filename}", depth + 1)
        except _ZIP_FAULTS:
            raise UnreadableFile.because(
                name, gettext_noop("the file is damaged or protected by a password")
            ) from None

    def _admit(self, archive: zipfile.ZipFile, name: str, depth: int) -> None:
        self.files_seen += len(archive.infolist())
        self.bytes_seen += sum(member.file_size for member in archive.infolist())
        if self.bytes_seen > limits.UNZIPPED_BYTES:
            raise UnreadableFile.because(
                name,
                gettext_noop("unzipped, the file is larger than %(limit)s MB: split it"),
                limit=limits.UNZIPPED_BYTES // limits.MEGABYTE,
            )
        if self.files_seen > limits.FILES_IN_ZIP:
            raise UnreadableFile.because(
                name, gettext_noop("the ZIP holds more than %(limit)s files"), limit=limits.FILES_IN_ZIP
            )
        if depth >= limits.ZIP_DEPTH:
            raise UnreadableFile.because(
                name, gettext_noop("ZIPs are nested more than %(limit)s deep"), limit=limits.ZIP_DEPTH
            )


def _is_document(member: zipfile.ZipInfo) -> bool:
    name = PurePosixPath(member.filename).name.lower()
    return not (member.is_dir() or name.startswith((".", "~$")) or name in _DESKTOP_LITTER)
