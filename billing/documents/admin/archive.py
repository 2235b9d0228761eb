from collections.abc import Iterable
from tempfile import TemporaryFile
from zipfile import ZIP_DEFLATED, ZipFile

from django.http import FileResponse


def zip_response(name: str, files: Iterable[tuple[str, bytes]]) -> FileResponse:
    """Built on disk, so that memory holds one file at a time."""
    file = TemporaryFile()  # noqa: SIM115 (the response closes it)
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for file_name, content in files:
            archive.writestr(file_name, content)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=name)
