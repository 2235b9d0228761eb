"""For `gunicorn --config python:portal.gunicorn`. Options on its command line win over these."""

import logging
import os

from portal.settings.environment import env
from portal.settings.logs import LOGGING

logging.captureWarnings(True)

wsgi_app = "portal.wsgi:application"
workers = env.int("WEB_CONCURRENCY", os.cpu_count() or 1)
threads = 4
logconfig_dict = LOGGING
control_socket_disable = True
