"""A web server and a worker on this machine only, until either stops or we are told to."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from django.conf import settings

HOST = "127.0.0.1"
_SECONDS_TO_START = 60


class UnableToServe(Exception):
    pass


def check_port(port: int) -> None:
    try:
        socket.create_server((HOST, port)).close()
    except (OSError, OverflowError) as error:
        raise UnableToServe(f"Cannot listen on port {port} ({error}). Choose another with --port.") from None


def serve(*, port: int, on_ready: Callable[[], None]) -> None:
    environment = os.environ | {"DATA_DIR": str(settings.DATA_DIR), "SITE_URL": f"http://{HOST}:{port}"}
    web = ["gunicorn", "--config=python:portal.gunicorn", f"--bind={HOST}:{port}", "--workers=1"]
    worker = ["celery", "--app=portal", "--quiet", "worker", "--beat", "--without-gossip", "--without-mingle"]
    with ExitStack() as stack:
        processes = [stack.enter_context(_running(command, environment)) for command in (web, worker)]
        try:
            _wait_for_port(port, processes[0])
            on_ready()
            while all(process.poll() is None for process in processes):
                time.sleep(0.5)
        except KeyboardInterrupt:
            return
        raise UnableToServe("The web server or the worker stopped; its messages are above.")


@contextmanager
def _running(command: list[str], environment: dict[str, str]) -> Iterator["subprocess.Popen[bytes]"]:
    process = subprocess.Popen([sys.executable, "-m", *command], env=environment)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(timeout=15)
        except subprocess.TimeoutExpired:
            process.kill()


def _wait_for_port(port: int, server: "subprocess.Popen[bytes]") -> None:
    deadline = time.monotonic() + _SECONDS_TO_START
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex((HOST, port)) == 0:
                return
        time.sleep(0.1)
    raise UnableToServe("The web server did not start; its messages are above.")
