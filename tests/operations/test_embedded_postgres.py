import stat
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import psycopg
import pytest

from portal.embedded_postgres import sharing
from tests.processes import ROOT

pytestmark = pytest.mark.xdist_group("embedded_postgres")
_USE_THE_SERVER = (
    "import pathlib, sys; from portal.embedded_postgres import sharing; "
    "print(sharing.join(pathlib.Path(sys.argv[1])), flush=True); sys.stdin.read()"
)


@pytest.fixture(scope="module")
def folder():
    """Below a closed folder, with a space in its path, and too deep for a socket."""
    with TemporaryDirectory(prefix="lucerna-") as closed:
        folder = Path(closed, "my projects", "deep" * 25, "postgres")
        yield folder
        sharing.leave(folder)


def answers(sockets):
    try:
        with psycopg.connect(host=str(sockets), port=5432, user="postgres", dbname="postgres") as database:
            return database.execute("SELECT upper('città')").fetchone() == ("CITTÀ",)
    except psycopg.OperationalError:
        return False


def another_user(folder):
    command = [sys.executable, "-c", _USE_THE_SERVER, folder]
    process = subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    assert process.stdout.readline()
    return process


def test_it_starts_in_an_awkward_folder_on_a_private_socket_and_leaves_nothing(folder):
    sockets = sharing.join(folder)
    assert answers(sockets)
    assert stat.S_IMODE(sockets.stat().st_mode) == 0o700
    assert not folder.parents[2].stat().st_mode & stat.S_IROTH

    sharing.leave(folder)

    assert not sockets.exists()
    assert not (folder / "postmaster.pid").exists()


def test_it_stops_with_its_last_user_even_if_one_was_killed(folder):
    sockets = sharing.join(folder)
    with another_user(folder) as killed, another_user(folder):
        killed.kill()
        killed.wait()
        sharing.leave(folder)
        assert answers(sockets)

    assert not (folder / "postmaster.pid").exists()


def test_it_starts_after_a_crash_whose_process_id_was_reused(folder):
    sharing.join(folder)
    sharing.leave(folder)
    (folder / "postmaster.pid").write_text(f"1\n{folder}\n")

    assert answers(sharing.join(folder))
    sharing.leave(folder)
