"""Running imports as staff do: by command and in the admin."""

import json
from io import StringIO

from django.contrib.auth.models import Permission
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from foundation.imports.models import Import
from tests.factories import make_user


def run(command, path, *options):
    output = StringIO()
    call_command(command, str(path), "--json", *options, stdout=output)
    return json.loads(output.getvalue())


def counts(report):
    return report["new"], report["changed"], report["unchanged"]


def saved(folder, text, name="file.csv"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def staff(*codenames):
    user = make_user(is_staff=True, is_superuser=not codenames)
    user.user_permissions.set(Permission.objects.filter(codename__in=codenames))
    return user


def upload(client, kind, content, name="file.csv", **fields):
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    response = client.post(f"{reverse('admin:imports_import_add')}?kind={kind}", {"file": file, **fields})
    assert response.status_code == 302
    return Import.objects.latest("pk")


def page_of(job):
    return reverse("admin:imports_import_change", args=[job.pk])


def confirm(client, job, **fields):
    client.post(page_of(job), {"confirmed": job.outcome["fingerprint"], **fields})
    return Import.objects.get(pk=job.pk)
