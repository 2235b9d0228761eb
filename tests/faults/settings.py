from portal.settings import *  # noqa: F403

BILL_RUN_CHUNK_SIZE = 2
CELERY_WORKER_LOST_WAIT = 0.1
