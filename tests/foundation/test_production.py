import os
import subprocess
import sys

from foundation.translations import ROOT


def check_deployment(data_dir):
    production = {
        "DJANGO_SETTINGS_MODULE": "portal.settings",
        "LUCERNA_ENV": "production",
        "SECRET_KEY": os.urandom(40).hex(),
        "SITE_URL": "https://portal.example",
        "DATA_DIR": str(data_dir),
        "EMAIL_URL": "",
    }
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy"]
    return subprocess.run(command, env=os.environ | production, capture_output=True, text=True)


def test_production_is_secure_and_warns_of_mail_that_goes_nowhere(tmp_path):
    warnings = check_deployment(tmp_path).stderr

    assert "accounts.W001" in warnings
    assert "security." not in warnings
