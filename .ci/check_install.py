"""Install Lucerna into an empty environment outside the checkout, and use its demo as a visitor would.

With no argument it builds the wheel and installs that; or give it what pip should install, such as git+file://….
"""

import json
import os
import re
import socket
import subprocess
import sys
import venv
from collections.abc import Iterator
from contextlib import contextmanager
from http.cookiejar import CookieJar
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import psutil

ROOT = Path(__file__).resolve().parent.parent


def install(source: str | None, folder: Path) -> Path:
    venv.create(folder / "venv")
    if source is None:
        hatchling = [sys.executable, "-m", "hatchling", "build", "--directory", str(folder)]
        subprocess.run([*hatchling, "--target=wheel"], cwd=ROOT, check=True)
        source = str(next(folder.glob("*.whl")))
    pip = [sys.executable, "-m", "pip", "--python", str(folder / "venv/bin/python"), "install", "--quiet"]
    subprocess.run([*pip, "--no-compile", "--constraint", ROOT / "requirements.txt", source], check=True)
    return folder / "venv/bin/lucerna"


@contextmanager
def demo(lucerna: Path, folder: Path) -> Iterator[dict[str, Any]]:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    command = [str(lucerna), "demo", "--json", f"--port={port}"]
    environment = {"PATH": os.environ["PATH"]}
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        try:
            report = ""
            while (line := process.stdout.readline()) not in ("}\n", ""):
                report += line
            assert line, "The demo did not start."
            yield json.loads(report + line)
        finally:
            process.terminate()
    assert process.returncode == 0, f"The demo exited with {process.returncode}."
    left = [each for each in psutil.process_iter(["cmdline"]) if str(folder) in str(each.info["cmdline"])]
    assert not left, f"Still running: {left}"


def visit(report: dict[str, Any]) -> None:
    browser = build_opener(HTTPCookieProcessor(CookieJar()), ProxyHandler({}))

    def fetch(path: str, **form: str) -> bytes:
        with browser.open(urljoin(report["address"], path), urlencode(form).encode() or None) as response:
            return response.read()

    def find(pattern: str, page: bytes) -> list[str]:
        found = re.findall(pattern, page.decode())
        assert found, f"No {pattern} on the page."
        return found

    assert json.loads(fetch("/readyz"))["status"] == "ok"
    offers = fetch("/offers/")
    find(r">\s*Offerte\s*<", offers)
    for asset in find(r'(?:href|src)="(/static/[^"]+)"', offers):
        assert fetch(asset), f"{asset} is empty."
    assert fetch("/offers/sunlight-luce/comparison.pdf").startswith(b"%PDF")

    (token, *_) = find(r'name="csrfmiddlewaretoken" value="(\w+)"', fetch("/accounts/login/"))
    login = {"login": next(iter(report["logins"])), "password": report["password"], "next": "/bills/"}
    bills = fetch("/accounts/login/", csrfmiddlewaretoken=token, **login)
    (bill, *_) = find(r'href="(/bills/[0-9a-f-]{36}/)', bills)
    assert fetch(f"{bill}pdf/").startswith(b"%PDF")


def main(source: str | None = None) -> None:
    with TemporaryDirectory(prefix="lucerna-install-") as name:
        folder = Path(name)
        with demo(install(source, folder), folder) as report:
            visit(report)
    print(f"The installed demo served its pages, styles and PDFs, with {report['bills']} bills.")


if __name__ == "__main__":
    main(*sys.argv[1:])
