import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize(
    ("environment", "cause"),
    [
        ({"LUCERNA_ENV": "production"}, "Set SECRET_KEY"),
        ({"LUCERNA_ENV": "production", "SECRET_KEY": "changeme"}, "Set SECRET_KEY"),
        ({"LUCERNA_ENV": "prod"}, "use development or production"),
        ({"DATABASE_URL": "sqlite:///lucerna.db"}, "must name a PostgreSQL database"),
    ],
)
def test_bad_settings_are_refused_without_a_traceback(environment, cause, tmp_path):
    clean = {"PATH": os.environ["PATH"], "DATA_DIR": str(tmp_path)}

    result = subprocess.run(
        [sys.executable, ROOT / "manage.py", "bootstrap"],
        env=clean | environment,
        capture_output=True,
        text=True,
    )

    assert result.returncode == 1
    assert cause in result.stderr
    assert "Traceback" not in result.stderr
