"""The typefaces of pages and PDFs, which come as packages under the Open Font License."""

from importlib.resources import files
from pathlib import Path

SANS = Path(str(files("font_source_sans_pro") / "files"))
SERIF = Path(str(files("font_source_serif_pro") / "files"))
