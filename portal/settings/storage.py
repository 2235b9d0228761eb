"""Where bills, contracts and uploads are kept."""

from importlib.util import find_spec
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from django.core.exceptions import ImproperlyConfigured

from portal.settings.environment import DATA_DIR, PRODUCTION, env


def _bucket(address: str) -> dict[str, Any]:
    url = urlsplit(address)
    options = dict(parse_qsl(url.query))
    if (
        url.scheme != "s3"
        or not url.hostname
        or url.username
        or options.keys() - {"endpoint_url", "region_name"}
    ):
        raise ImproperlyConfigured(
            "STORAGE_URL must look like s3://bucket/prefix?region_name=…&endpoint_url=…, with the keys in "
            "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY."
        )
    if not (find_spec("storages") and find_spec("boto3")):
        raise ImproperlyConfigured('STORAGE_URL needs the s3 extra: pip install ".[s3]".')
    # As on disk, a second file with the same name must not replace the first.
    options_of_bucket = {
        "bucket_name": url.hostname,
        "location": url.path.strip("/"),
        "file_overwrite": False,
    }
    return {"BACKEND": "storages.backends.s3.S3Storage", "OPTIONS": options | options_of_bucket}


MEDIA_ROOT = DATA_DIR / "documents"
STORAGES: dict[str, Any] = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {
        "BACKEND": "whitenoise.storage.CompressedManifestStaticFilesStorage"
        if PRODUCTION
        else "django.contrib.staticfiles.storage.StaticFilesStorage"
    },
}
if _address := env.str("STORAGE_URL", ""):
    STORAGES["default"] = _bucket(_address)
