import inspect
from importlib import import_module

import pytest
from django.conf import settings
from django.db import connection

from accounts.models import Message
from portal.celery import app
from tests import processes
from tests.factories import make_customer


@pytest.fixture(scope="module")
def tasks():
    """Those that a worker finds by itself."""
    modules = [f"{name}.tasks" for name in settings.INSTALLED_APPS]
    for module in modules:
        if (processes.ROOT / f"{module.replace('.', '/')}.py").exists():
            import_module(module)
    found = {name: task for name, task in app.tasks.items() if not name.startswith("celery.")}
    assert {task.__module__ for task in found.values()} <= set(modules)
    return found


def queue_of(name):
    return app.amqp.router.route({}, name)["queue"].name


def test_every_task_goes_to_a_queue_that_a_plain_worker_reads(tasks):
    assert {queue_of(name) for name in tasks} == set(settings.CELERY_TASK_QUEUES)


def test_chunks_pdfs_mail_and_imports_do_not_wait_for_each_other():
    names = [
        "billing.tasks.bill_chunk",
        "billing.documents.tasks.deliver_bills",
        "accounts.tasks.deliver_message",
        "foundation.imports.tasks.work_on_import",
    ]

    assert [queue_of(name) for name in names] == ["billing", "pdf", "mail", "imports"]


def test_every_beat_entry_names_a_task_that_takes_no_argument(tasks):
    periodic = {name for name, task in tasks.items() if not inspect.signature(task.run).parameters}

    assert {entry["task"] for entry in settings.CELERY_BEAT_SCHEDULE.values()} <= periodic


def test_a_real_worker_takes_a_task_from_the_embedded_broker(transactional_db, tmp_path):
    customer = make_customer()
    message = Message.objects.create(customer=customer, key="k", recipient=customer.email, subject="Ciao")
    environment = processes.database_environment(connection.settings_dict) | {"DATA_DIR": tmp_path}
    call = ("celery", "--app=portal", "call", "accounts.tasks.deliver_message", f"--args=[{message.pk}]")

    with processes.running(*processes.WORKER, environment=environment, output=None):
        processes.finish(processes.start(*call, environment=environment))
        processes.wait_until(Message.objects.filter(status=Message.Status.SENT).exists, "the mail is sent")

    (mail,) = (tmp_path / "mail").iterdir()
    assert "Subject: Ciao" in mail.read_text()
