import tempfile

from portal.settings import *  # noqa: F403
from portal.settings import DATABASES

DATABASES["default"]["CONN_MAX_AGE"] = 0
DATABASES["default"]["OPTIONS"] |= {"options": "-c synchronous_commit=off -c jit=off"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True

_documents = tempfile.TemporaryDirectory(prefix="lucerna-tests-")
MEDIA_ROOT = _documents.name
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}
