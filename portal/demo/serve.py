"""A web server and a worker on this machine only, until either stops or we are told to."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

import psutil
from django.conf import settings

HOST = "127.0.0.1"
_SECONDS_TO_START = 60
_SECONDS_TO_STOP = 15


class UnableToServe(Exception):
    pass


def check_port(port: int) -> None:
    try:
        socket.create_server((HOST, port)).close()
    except (OSError, OverflowError) as error:
        raise UnableToServe(f"Cannot listen on port {port} ({error}). Choose another with --port.") from None


def serve(*, port: int, on_ready: Callable[[], None]) -> None:
    worker = ["celery", "--app=portal", "--quiet", "worker", "--beat", "--without-gossip", "--without-mingle"]
    # No proxy stands in front, and a browser's idle connection would hold up a worker without threads.
    options = ["--workers=1", "--threads=4"]
    with suppress(KeyboardInterrupt), web_server(port=port, options=options, beside=[worker]) as processes:
        on_ready()
        while all(process.poll() is None for process in processes):
            time.sleep(0.5)
        raise UnableToServe("The web server or the worker stopped; its messages are above.")


@contextmanager
def web_server(
    *, port: int, options: Sequence[str] = (), beside: Sequence[list[str]] = ()
) -> Iterator[list["subprocess.Popen[bytes]"]]:
    """Gunicorn once it listens, and any Python modules to run beside it."""
    environment = os.environ | {"DATA_DIR": str(settings.DATA_DIR), "SITE_URL": f"http://{HOST}:{port}"}
    web = ["gunicorn", "--config=python:portal.gunicorn", f"--bind={HOST}:{port}", *options]
    processes: list[subprocess.Popen[bytes]] = []
    try:
        for command in (web, *beside):
            processes.append(subprocess.Popen([sys.executable, "-m", *command], env=environment))
        _wait_for_port(port, processes[0])
        yield processes
    finally:
        _stop(processes)


def _stop(processes: list["subprocess.Popen[bytes]"]) -> None:
    """Those that outlast the wait, or a second Ctrl+C, are killed with their children."""
    alive = [psutil.Process(process.pid) for process in processes if process.poll() is None]
    family = [*alive, *(child for process in alive for child in process.children(recursive=True))]
    try:
        for process in processes:
            process.terminate()
        psutil.wait_procs(alive, timeout=_SECONDS_TO_STOP)
    finally:
        for member in family:
            with suppress(psutil.NoSuchProcess):
                member.kill()


def _wait_for_port(port: int, server: "subprocess.Popen[bytes]") -> None:
    deadline = time.monotonic() + _SECONDS_TO_START
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex((HOST, port)) == 0:
                return
        time.sleep(0.1)
    raise UnableToServe("The web server did not start; its messages are above.")
