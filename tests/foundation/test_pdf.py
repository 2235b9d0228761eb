from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from decimal import Decimal
from io import BytesIO

import pytest
from django.utils import translation
from pypdf import PdfReader

from foundation.pdf import UnableToRenderPdf, render_pdf

CREATED_AT = datetime(2026, 3, 5, 9, tzinfo=UTC)


def letter(**data):
    return render_pdf("letter", {"title": "Avviso", **data}, created_at=CREATED_AT)


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages).split())


def test_a_letter_is_tagged_pdf_a_in_the_active_language():
    with translation.override("en"):
        pdf = letter(facts=[("Importo", Decimal("12.50"))])
    reader = PdfReader(BytesIO(pdf))

    assert "Importo 12.50" in text_of(pdf)
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "A")
    assert "/StructTreeRoot" in reader.root_object
    assert reader.root_object["/Lang"] == "en"
    assert reader.metadata.creation_date == CREATED_AT


def test_markup_in_data_stays_text():
    hostile = '#panic("x") *bold* $x$ <label> @ref // ]'

    assert hostile in text_of(letter(paragraphs=[hostile]))


@pytest.mark.parametrize(
    ("name", "printed"),
    [("Łukasz Ștefan Nguyễn", "Łukasz Ștefan Nguyễn"), ("王伟", "Wang Wei"), ("Ada 🙂\x00\u202e", "Ada ?")],
)
def test_any_name_can_be_printed(name, printed):
    assert printed in text_of(letter(recipient=[name]))


def test_no_character_stops_the_export():
    codes = [*range(0x3000), *range(0x3000, 0x20000, 97), *range(0xFB00, 0x10000)]
    words = [f"a{chr(code)}" for code in codes]

    pdf = letter(paragraphs=[" ".join(words[start : start + 200]) for start in range(0, len(words), 200)])

    assert pdf.startswith(b"%PDF")


def test_threads_get_their_own_letter_and_the_same_bytes_each_time():
    names = ["Ada", "Bruno", "Carla"] * 3

    with ThreadPoolExecutor(4) as pool:
        pdfs = list(pool.map(lambda name: letter(recipient=[name]), names))

    assert all(name in text_of(pdf) for name, pdf in zip(names, pdfs, strict=True))
    assert len(set(pdfs)) == 3


@pytest.mark.parametrize(("template", "cause"), [("letter", "title"), ("nothing", "no template")])
def test_a_failure_names_its_cause(template, cause):
    with pytest.raises(UnableToRenderPdf, match=cause):
        render_pdf(template, {}, created_at=CREATED_AT)
