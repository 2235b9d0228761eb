from datetime import date
from io import BytesIO

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.files import File
from django.core.files.storage import Storage, default_storage
from django.urls import reverse

from portal.settings import storage as storage_settings
from tests.billing.runs import make_bill
from tests.imports.running import confirm, upload
from tests.subscriptions.stories import deliver_mail, sign


class Bucket(Storage):
    """Like S3, it has no `path`, and its files have no descriptor."""

    def __init__(self):
        self.objects = {}

    def _open(self, name, mode):
        return File(BytesIO(self.objects[name]), name)

    def _save(self, name, content):
        self.objects[name] = b"".join(content.chunks())
        return name

    def delete(self, name):
        self.objects.pop(name, None)

    def exists(self, name):
        return name in self.objects

    def size(self, name):
        return len(self.objects[name])


@pytest.fixture
def bucket(db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    settings.STORAGES = settings.STORAGES | {"default": {"BACKEND": f"{__name__}.Bucket"}}
    yield default_storage.objects
    assert list(tmp_path.iterdir()) == []


def test_a_bill_is_stored_mailed_and_downloaded(
    bucket, client, mailoutbox, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        bill = make_bill(month=date(2026, 7, 1))
    client.force_login(bill.customer.user)

    download = client.get(reverse("documents:bill_pdf", args=[bill.public_id]))

    (stored,) = bucket.values()
    assert stored.startswith(b"%PDF")
    assert download.getvalue() == stored
    assert [file.content for mail in mailoutbox for file in mail.attachments] == [stored]


def test_contract_papers_are_stored_and_mailed(bucket, mailoutbox):
    sign(on="2025-11-05")
    deliver_mail("2025-11-05")

    mailed = [file.content for mail in mailoutbox for file in mail.attachments]
    assert mailed
    assert sorted(mailed) == sorted(bucket.values())


def test_an_upload_waits_there_between_its_preview_and_its_import(bucket, admin_client):
    job = upload(admin_client, "indices", "indice;mese;valore\nPSV;feb-27;0,41\n")
    assert list(bucket) == [job.file.name]

    assert confirm(admin_client, job).outcome["new"] == 1


def test_the_address_of_a_bucket_becomes_its_options(monkeypatch):
    monkeypatch.setattr(storage_settings, "find_spec", lambda name: True)

    assert storage_settings._bucket("s3://bills/live/?region_name=eu-south-1")["OPTIONS"] == {
        "bucket_name": "bills",
        "location": "live",
        "region_name": "eu-south-1",
        "file_overwrite": False,
    }


@pytest.mark.parametrize("address", ["/srv/bills", "s3://", "s3://key:secret@bills", "s3://bills?region=x"])
def test_any_other_address_is_refused(address):
    with pytest.raises(ImproperlyConfigured, match="must look like"):
        storage_settings._bucket(address)
