import logging
import os
from typing import Any

from celery import Celery, signals
from celery.exceptions import Retry

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

app = Celery("lucerna")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.setup_logging.connect
def keep_djangos_logging(**kwargs: Any) -> None:
    """With a receiver here, Celery leaves the handlers of `LOGGING` in place."""
    logging.captureWarnings(True)


@signals.task_retry.connect
def log_the_cause_of_a_retry(reason: Retry, **kwargs: Any) -> None:
    cause = reason.exc if isinstance(reason.exc, BaseException) else None
    logging.getLogger(__name__).warning("The task will be tried again.", exc_info=cause)
