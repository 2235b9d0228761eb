"""Lucerna's own programs, run as an operator would: in a process of their own, set up by the environment."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WORKER = ("celery", "--app=portal", "--quiet", "worker", "--concurrency=1", "--without-mingle")
_PATIENCE_SECONDS = 120  # only so that a broken test ends


def start(module, *arguments, environment, output=subprocess.PIPE):
    """Nothing of the caller's environment reaches it, so it can find no server but the test's."""
    return subprocess.Popen(
        [sys.executable, "-m", module, *arguments],
        env={"PATH": os.environ["PATH"]} | {name: str(value) for name, value in environment.items()},
        cwd=ROOT,
        stdout=output,
        stderr=output,
        text=True,
        start_new_session=True,
    )


def finish(process):
    out, errors = process.communicate(timeout=_PATIENCE_SECONDS)
    assert process.returncode == 0, f"{out}\n{errors}"
    return out


def kill(process):
    """With its children."""
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


@contextmanager
def running(*command, **options):
    with start(*command, **options) as process:
        try:
            yield process
        finally:
            kill(process)


def wait_until(condition, what, *, pause=0.05):
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting until {what}"
        time.sleep(pause)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def database_environment(settings_dict):
    return {
        "DATABASE_URL": f"postgres:///{settings_dict['NAME']}",
        **{
            f"PG{key}": settings_dict[key]
            for key in ("HOST", "PORT", "USER", "PASSWORD")
            if settings_dict[key]
        },
    }
