import pytest

from subscriptions import documents


@pytest.fixture
def real_pdfs():
    """For a test that opens a document."""


@pytest.fixture(autouse=True)
def _skip_typesetting(request, monkeypatch):
    """Most steps of a contract make a PDF. Its content is always built, but typeset only where it is read."""
    if "real_pdfs" not in request.fixturenames:
        monkeypatch.setattr(documents, "render_pdf", lambda template, data, created_at: b"not typeset")
