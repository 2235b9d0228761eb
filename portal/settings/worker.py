from typing import Any

from celery.schedules import crontab

from portal.settings.environment import DATA_DIR, env

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "") or "filesystem://localhost"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {}
if CELERY_BROKER_URL.startswith("filesystem://"):
    _queue = DATA_DIR / "broker" / "queue"
    _queue.mkdir(parents=True, exist_ok=True)
    CELERY_BROKER_TRANSPORT = "portal.embedded_broker:Transport"
    # With a pool of processes, a worker on this transport idles two seconds after each task.
    CELERY_WORKER_POOL = "solo"
    CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(_queue),
        "data_folder_out": str(_queue),
        "control_folder": str(DATA_DIR / "broker" / "control"),
        "polling_interval": 0.2,
    }
else:
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "socket_connect_timeout": 5,
        "socket_timeout": 15,
        "socket_keepalive": True,
    }

CELERY_TIMEZONE = "Europe/Rome"
CELERY_TASK_IGNORE_RESULT = True
# Every task is safe to repeat, so one that dies with its worker is delivered again.
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_BEAT_SCHEDULE_FILENAME = str(DATA_DIR / "beat")

CELERY_BEAT_SCHEDULE: dict[str, dict[str, Any]] = {
    "advance-contracts": {"task": "subscriptions.tasks.advance_contracts", "schedule": crontab(minute=10)},
    # Every day, since a second run issues only what was held or has fallen due.
    "run-bills": {
        "task": "billing.tasks.run_last_month",
        "schedule": crontab(hour=2, minute=0, day_of_month=f"{env.int('BILL_RUN_FROM_DAY', 5)}-31"),
    },
    "review-instalments": {"task": "billing.tasks.review_instalments", "schedule": crontab(hour=6, minute=0)},
    "sweep-loyalty": {"task": "loyalty.tasks.sweep", "schedule": crontab(hour=7, minute=30)},
    "purge-quotes": {"task": "offers.tasks.purge_quotes", "schedule": crontab(hour=4, minute=0)},
    "sweep-imports": {
        "task": "foundation.imports.tasks.sweep_imports",
        "schedule": 60,
        "options": {"expires": 60},
    },
    "review-debts": {"task": "billing.payments.tasks.review_debts", "schedule": crontab(hour=9, minute=0)},
    "sweep-cards": {"task": "billing.payments.tasks.sweep_card_payments", "schedule": crontab(minute="*/15")},
    "sweep-bills": {
        "task": "billing.documents.tasks.sweep_bills",
        "schedule": 600,
        "options": {"expires": 600},
    },
    "sweep-api": {"task": "accounts.tasks.sweep_api", "schedule": crontab(minute=40)},
    "sweep-messages": {"task": "accounts.tasks.sweep_messages", "schedule": 60, "options": {"expires": 60}},
}
# A worker started without -Q reads them all.
CELERY_TASK_QUEUES: dict[str, dict[str, str]] = {
    name: {"exchange": name, "routing_key": name}
    for name in ("celery", "billing", "pdf", "mail", "imports", "loyalty")
}
CELERY_TASK_ROUTES = {
    "billing.tasks.*": {"queue": "billing"},
    "foundation.imports.tasks.*": {"queue": "imports"},
    "billing.documents.tasks.*": {"queue": "pdf"},
    "accounts.tasks.*": {"queue": "mail"},
    "loyalty.tasks.*": {"queue": "loyalty"},
}
