"""Small files of each kind, made up for the tests."""

import io
import zipfile

import pytest
import xlsxwriter

from intake.errors import UnreadableFile
from tests.outside import shared


def csv_of(*lines):
    return "\n".join(lines).encode()


def zip_of(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook_of(sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"default_date_format": "dd/mm/yyyy", "in_memory": True}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return buffer.getvalue()


def sample(relative_path):
    path = shared(relative_path)
    return path.read_bytes(), path.name


def refusal_of(read, content, name="upload.csv", **options):
    with pytest.raises(UnreadableFile) as refusal:
        read(content, name, **options)
    return refusal.value
