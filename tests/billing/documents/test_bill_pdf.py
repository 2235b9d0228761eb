import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from billing.documents.bill_pdf import bill_pdf, store_pdf
from billing.documents.models import StoredPdf
from tests.billing.runs import make_bill

pytestmark = pytest.mark.django_db


def test_the_stored_file_outlives_a_change_of_settings(settings):
    bill = make_bill()
    first = bill_pdf(bill)
    settings.BILL_NOTICES = ["Un nuovo avviso"]
    assert bill_pdf(bill) == first


def test_a_lost_file_and_one_left_half_written_are_rendered_again():
    bill = make_bill()
    whole, path = bill_pdf(bill), store_pdf(bill)

    default_storage.delete(path)
    assert bill_pdf(bill) == whole

    StoredPdf.objects.all().delete()
    default_storage.delete(path)
    default_storage.save(path, ContentFile(whole[:100]))
    assert bill_pdf(bill) == whole
