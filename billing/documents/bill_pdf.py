"""A bill's PDF: rendered once by whoever asks first, and from then on the same file."""

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction

from billing.documents.models import StoredPdf
from billing.documents.typeset import typeset_bill
from billing.models import Bill


def bill_pdf(bill: Bill) -> bytes:
    with default_storage.open(store_pdf(bill)) as file:
        return file.read()


@transaction.atomic
def store_pdf(bill: Bill) -> str:
    """The file's path in the default storage. A second caller waits on the row, so never reads half a file."""
    path = f"bills/{bill.issue_date:%Y/%m}/{bill.number}.pdf"
    stored, is_new = StoredPdf.objects.select_for_update().get_or_create(bill=bill, defaults={"path": path})
    if is_new or not default_storage.exists(stored.path):
        pdf = typeset_bill(bill)
        default_storage.delete(stored.path)  # what a process left that died before it committed
        default_storage.save(stored.path, ContentFile(pdf))
    return stored.path
