import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from accounts.models import Device
from billing.documents.bill_pdf import bill_pdf
from loyalty.models import Member
from tests import outside
from tests.api.app import App
from tests.api.world import make_world
from tests.billing.runs import make_bill
from tests.factories import PASSWORD

pytestmark = pytest.mark.django_db(transaction=True)

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def test_the_walk_through_in_the_docs_runs_as_written(live_server, tmp_path):
    outside.program("curl")
    bill = make_bill()
    (script,) = re.findall(r"```sh\n(.*?)```", (Path(__file__).parents[2] / "docs/api.md").read_text(), re.S)
    given = {"SITE": live_server.url, "EMAIL": bill.customer.user.email, "PASSWORD": PASSWORD}

    printed = subprocess.check_output(
        ["sh", "-ec", script], cwd=tmp_path, env=given | {"PATH": os.environ["PATH"]}, text=True
    )

    assert printed == f"{bill.amount_due}\n"
    assert (tmp_path / "bill.pdf").read_bytes() == bill_pdf(bill)
    assert not Device.objects.exists()


def test_the_docs_work_under_the_content_security_policy(page):
    asked = []
    page.on("request", lambda request: asked.append(request.url))

    page.goto("/api/v1/docs/")
    page.get_by_text("List bills, newest first").click(timeout=60_000)

    expect(page.get_by_text("settlement", exact=True)).to_be_visible(timeout=60_000)
    assert all(url.startswith((page.live_server_url, "data:")) for url in asked)


@pytest.mark.exhaustive
def test_generated_requests_meet_no_server_error_and_no_undocumented_answer(live_server, settings, tmp_path):
    """Set FUZZ_EXAMPLES and FUZZ_SEED for a longer hunt."""
    settings.API_RATE_LIMITS = dict.fromkeys(settings.API_RATE_LIMITS, "10000/second")
    settings.ACCOUNT_RATE_LIMITS = False
    user, ids = make_world()
    own = "".join(f'"path.{name}" = {json.dumps(value, default=str)}\n' for name, value in ids.items())
    (tmp_path / "schemathesis.toml").write_text(f"[parameters]\n{own}")
    options = {
        "--header": f"Authorization: Bearer {App(user).token}",
        "--checks": CHECKS,
        "--phases": "fuzzing",
        "--seed": os.environ.get("FUZZ_SEED", "1"),
        "--max-examples": os.environ.get("FUZZ_EXAMPLES", "4"),
        "--generation-database": "none",
        "--suppress-health-check": "all",
        "--request-timeout": "120",
        "--exclude-operation-id": "log_out",  # all that follows would be a 401
    }
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{live_server.url}/api/v1/schema/"]

    run = subprocess.run(
        [*command, *(word for option in options.items() for word in option)],
        cwd=tmp_path,
        env={"PATH": os.environ["PATH"], "PYTHONUTF8": "1"},
        capture_output=True,
        text=True,
    )

    assert run.returncode == 0, run.stdout + run.stderr
    assert not Member.objects.current().exists(), "The run never got as far as leaving Greeners."
