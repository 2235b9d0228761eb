"""The typefaces of pages and PDFs, which come as packages under the Open Font License."""

import struct
from functools import cache
from importlib.resources import files
from pathlib import Path

SANS = Path(str(files("font_source_sans_pro") / "files"))
SERIF = Path(str(files("font_source_serif_pro") / "files"))


@cache
def printable_characters() -> frozenset[str]:
    """What the body typeface can draw, read from its OpenType character map (format 4)."""
    font = (SANS / "SourceSansPro-Regular.otf").read_bytes()

    def words(offset: int, count: int = 1) -> tuple[int, ...]:
        return struct.unpack_from(f">{count}H", font, offset)

    (cmap,) = struct.unpack_from(">I", font, font.index(b"cmap") + 8)
    encodings = (struct.unpack_from(">HHI", font, cmap + 4 + 8 * n) for n in range(words(cmap + 2)[0]))
    table = next(cmap + offset for _, _, offset in encodings if words(cmap + offset) == (4,))
    segments = words(table + 6)[0] // 2
    ends, starts = words(table + 14, segments), words(table + 16 + 2 * segments, segments)
    # The last segment only marks the end.
    ranges = zip(starts[:-1], ends[:-1], strict=True)
    return frozenset(chr(code) for start, end in ranges for code in range(start, end + 1))
