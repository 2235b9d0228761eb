"""A whole site of the tests' own: PostgreSQL, Redis, a mail server and two workers, each of which can be broken."""

import json
import subprocess
from contextlib import contextmanager
from email import message_from_bytes

import psycopg
from aiosmtpd.controller import Controller
from celery import Celery
from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.db import connection, connections
from django.db.backends.postgresql.base import DatabaseWrapper

from portal.embedded_postgres.server import PROGRAMS, Server
from tests import outside, processes
from tests.processes import free_port, is_listening, wait_until


class Redis:
    """It keeps nothing on disk, so a restart loses every queued task."""

    def __init__(self, folder):
        self.program, self.folder, self.port = outside.program("redis-server"), folder, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self):
        command = [self.program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        wait_until(lambda: is_listening(self.port), "Redis listens")

    def stop(self):
        self.process.kill()
        self.process.wait()


class MailServer:
    def __init__(self):
        self.port, self.received = free_port(), []

    def start(self):
        self.controller = Controller(self, "127.0.0.1", self.port, server_hostname="test", ready_timeout=60)
        self.controller.start()

    def stop(self):
        self.controller.stop()

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.received.append(message_from_bytes(envelope.content))
        return "250 OK"

    def attachments(self):
        return [name for mail in self.received for part in mail.walk() if (name := part.get_filename())]


class Cluster:
    def __init__(self, folder, stack):
        self.folder, self.stack, self.workers = folder, stack, {}
        self.redis, self.mail, self.postgres = Redis(folder), MailServer(), Server(folder / "postgres")
        for server in (self.redis, self.mail):
            server.start()
            stack.callback(server.stop)
        stack.callback(self.postgres.stop, "immediate")
        self.postgres.start()
        self.log = stack.enter_context((folder / "workers.log").open("a"))
        self.client = stack.enter_context(Celery(broker=self.redis.url, set_as_current=False, fixups=[]))
        self.client.conf.update(
            task_routes=settings.CELERY_TASK_ROUTES, task_queues=settings.CELERY_TASK_QUEUES
        )

    def database(self, name="postgres"):
        address = {"HOST": str(self.postgres.start()), "PORT": "5432", "USER": "postgres", "PASSWORD": ""}
        return connection.settings_dict | address | {"NAME": name}

    def environment(self, process_name):
        return processes.database_environment(self.database()) | {
            "DJANGO_SETTINGS_MODULE": "tests.faults.settings",
            "DATA_DIR": self.folder / "data",
            "CELERY_BROKER_URL": self.redis.url,
            "EMAIL_URL": f"smtp://127.0.0.1:{self.mail.port}",
            "PGAPPNAME": process_name,
        }

    @contextmanager
    def connected(self, name="postgres"):
        """The test's own queries go to this database."""
        usual, connections["default"] = connections["default"], DatabaseWrapper(self.database(name))
        ContentType.objects.clear_cache()
        try:
            yield
        finally:
            connection.close()
            connections["default"] = usual
            ContentType.objects.clear_cache()

    def start_worker(self, name):
        command = (*processes.WORKER, f"--hostname={name}")
        worker = processes.running(*command, environment=self.environment(name), output=self.log)
        self.workers[name] = self.stack.enter_context(worker)

    def worker_log(self):
        return (self.folder / "workers.log").read_text()

    def send(self, task, *arguments):
        self.client.send_task(task.name, arguments)

    def start_bill_run(self, month):
        command = ("portal", "bill_run", f"--month={month:%Y-%m}", "--workers=2", "--json")
        return self.stack.enter_context(processes.running(*command, environment=self.environment("command")))

    def bill_run(self, month):
        return json.loads(processes.finish(self.start_bill_run(month)))

    def postgres_tool(self, program, *arguments):
        subprocess.run([PROGRAMS / program, *arguments], env=self.environment(program), check=True)

    @contextmanager
    def bills_held_back(self):
        """A chunk gets as far as its last write, with its lines stored and its numbers taken, and waits."""
        holder = psycopg.connect(host=self.database()["HOST"], port=5432, user="postgres", dbname="postgres")
        try:
            holder.execute("LOCK TABLE billing_bill IN SHARE MODE")
            yield
        finally:
            holder.close()

    def wait_mid_chunk(self, chunks=2):
        """Until that many are stuck. Returns the name of a process that holds bill numbers."""

        def holder_of_numbers():
            with connection.cursor() as cursor:
                cursor.execute(
                    "SELECT application_name, wait_event FROM pg_stat_activity WHERE wait_event_type = 'Lock'"
                )
                stuck = cursor.fetchall()
            return len(stuck) >= chunks and next((name for name, event in stuck if event == "relation"), None)

        return wait_until(holder_of_numbers, f"{chunks} chunks are under way")
