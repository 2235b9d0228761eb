from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.files.storage import default_storage
from django.urls import reverse
from django.utils import timezone

from foundation.imports import run_import, tasks
from foundation.imports.importers import IMPORTERS
from foundation.imports.models import Import
from tariffs.models import IndexValue
from tests.factories import make_contract
from tests.imports.running import confirm, counts, page_of, run, staff, upload

pytestmark = pytest.mark.django_db

PSV = "index;month;value\nPSV;2026-08;0,51\n"
AUGUST = IndexValue.objects.filter(index="PSV", month=date(2026, 8, 1))


@pytest.fixture
def clerk(client):
    user = staff("add_indexvalue", "change_indexvalue")
    client.force_login(user)
    return user


def test_nothing_is_stored_until_the_preview_is_confirmed(client, clerk):
    job = upload(client, "indices", PSV, "agosto.csv")
    assert "0,51 €/Smc" in client.get(page_of(job)).text
    assert not AUGUST.exists()

    assert confirm(client, job).status == "done"
    assert confirm(client, job).outcome["new"] == 1

    entry = AUGUST.get().history.get()
    assert (entry.value, entry.history_user, entry.history_change_reason) == (
        Decimal("0.51"),
        clerk,
        "agosto.csv",
    )


def test_every_refused_row_is_listed_and_none_is_stored(client, clerk):
    job = upload(client, "indices", PSV + "PSV;2026-09;<b>\nPSV;mai;0,5\n")

    page = client.get(page_of(job), headers={"accept-language": "en"}).text

    assert (job.status, job.outcome["refused"]) == ("refused", 2)
    assert "&lt;b&gt;" in page
    client.post(page_of(job), {"confirmed": ""})
    assert not AUGUST.exists()


def test_an_unusual_value_needs_its_own_tick(client, clerk):
    job = upload(client, "indices", PSV.replace("0,51", "48,5"))

    assert confirm(client, job).status == "preview"
    assert confirm(client, job, accept_unusual="on").status == "done"


def test_a_preview_that_no_longer_holds_is_shown_again(client, clerk):
    job = upload(client, "indices", PSV)
    IndexValue.objects.create(index="PSV", month=date(2026, 8, 1), value="0.49", source="ARERA")

    renewed = confirm(client, job)

    assert (renewed.status, counts(renewed.outcome), AUGUST.get().value) == (
        "preview",
        (0, 1, 0),
        Decimal("0.49"),
    )
    assert confirm(client, job).status == "preview"
    assert confirm(client, renewed).status == "done"


def test_a_long_import_waits_for_the_worker_and_the_sweep_finds_a_lost_one(
    client, clerk, django_capture_on_commit_callbacks
):
    job = upload(client, "indices", PSV + " " * run_import.SMALL_FILE_BYTES)
    assert client.get(page_of(job))["Refresh"] == "2"

    Import.objects.update(queued_at=timezone.now() - timedelta(minutes=3))
    with django_capture_on_commit_callbacks(execute=True):
        tasks.sweep_imports()
    job.refresh_from_db()
    with django_capture_on_commit_callbacks(execute=True):
        assert confirm(client, job).status == "importing"
    tasks.work_on_import(job.pk)

    assert Import.objects.get().status == "done"
    assert AUGUST.get().history.count() == 1


def test_discarding_deletes_the_file(client, clerk):
    job = upload(client, "indices", PSV)

    client.post(page_of(job), {"discard": ""})

    assert not default_storage.exists(job.file.name)
    assert confirm(client, job).status == "discarded"


def test_staff_reach_only_the_imports_of_what_they_may_change(client, clerk):
    job = upload(client, "indices", PSV)
    assert client.get(reverse("admin:imports_import_add"), {"kind": "contracts"}).status_code == 403

    client.force_login(staff("add_reading", "change_reading", "view_indexvalue"))

    assert client.get(page_of(job)).status_code == 404
    assert confirm(client, job).status == "preview"
    assert client.get(reverse("admin:imports_import_changelist")).context["cl"].result_count == 0


def test_a_curve_needs_a_known_point_in_the_admin(client):
    client.force_login(staff())
    table = "data;lettura\n31/01/2026;100\n"

    assert upload(client, "readings", table).status == "refused"
    assert (
        upload(client, "readings", table, supply_code=make_contract().point.code.lower()).status == "preview"
    )


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize("kind", [name for name, each in IMPORTERS.items() if each.template])
def test_each_template_is_read_by_its_own_import(client, tmp_path, time_machine, kind, extension):
    time_machine.move_to("2026-12-15 12:00+01:00")
    client.force_login(staff())
    path = tmp_path / f"template.{extension}"
    path.write_bytes(client.get(reverse("admin:imports_import_template", args=[kind, extension])).getvalue())

    report = run(f"import_{kind}", path, "--dry-run")

    # Example rates are left out, with a note, where a real one is stored.
    assert (report["new"] or len(report["notes"])) == len(IMPORTERS[kind].template) - 1
