from typing import Any

from portal.settings.environment import DATA_DIR, env

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "") or "filesystem://"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {}
if CELERY_BROKER_URL == "filesystem://":
    _queue = DATA_DIR / "broker" / "queue"
    _queue.mkdir(parents=True, exist_ok=True)
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(_queue),
        "data_folder_out": str(_queue),
        "control_folder": str(DATA_DIR / "broker" / "control"),
        "polling_interval": 0.2,
    }

CELERY_TIMEZONE = "Europe/Rome"
CELERY_TASK_IGNORE_RESULT = True
# Every task is safe to repeat, so one that dies with its worker is delivered again.
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True

CELERY_BEAT_SCHEDULE: dict[str, dict[str, Any]] = {
    "sweep-messages": {"task": "accounts.tasks.sweep_messages", "schedule": 60, "options": {"expires": 60}},
}
CELERY_TASK_ROUTES = {
    "accounts.tasks.*": {"queue": "mail"},
}
