"""For `gunicorn --config python:portal.gunicorn`. Options on its command line win over these."""

import gc
import logging
import os

from django.urls import get_resolver

from portal.settings.environment import env
from portal.settings.logs import LOGGING

logging.captureWarnings(True)

wsgi_app = "portal.wsgi:application"
# Processes, not threads: a threaded worker takes on requests while another core stands idle.
# One a core, since more only take turns and lengthen the slowest answers.
workers = env.int("WEB_CONCURRENCY", max(os.cpu_count() or 1, 2))
timeout = 300  # staff upload large files and act on many rows
logconfig_dict = LOGGING
control_socket_disable = True


def post_worker_init(worker: object) -> None:
    """Import every view now, and spare requests the collector's walks through all that is loaded."""
    get_resolver().check()
    gc.collect()
    gc.freeze()
    gc.set_threshold(10_000)
