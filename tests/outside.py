"""What the tests need from outside the repository: absent, a test skips, but never in CI."""

import os
import shutil
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def unavailable(reason):
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared(relative_path):
    path = SHARED / relative_path
    if not path.exists():
        unavailable(f"../shared/{relative_path} is not there")
    return path


def program(*names):
    for name in names:
        if path := shutil.which(name):
            return path
    return unavailable(f"{names[0]} is not installed")
