"""One request, undone afterwards, with what it showed and what it changed."""

import io
import json
import re
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import urlencode
from zipfile import ZipFile

from django.core.cache import cache
from django.db import connection, transaction
from django.test import Client
from pypdf import PdfReader

from accounts.devices import log_in_device
from loyalty.models import Association
from tests.access.world import NOW, owned_by
from tests.factories import PASSWORD

_WRITE = re.compile(r'\s*(?:INSERT INTO|UPDATE|DELETE FROM) "?(?!django_session)(\w+)')


@dataclass
class Visit:
    label: str
    method: str
    status: int
    location: str
    is_file: bool
    shown: set[str]  # the owner's secrets, but for those that the request itself carried
    written: set[str]  # tables
    changes_owner: set[str]  # tables in which the owner's rows changed

    @property
    def goes_to_login(self):
        return self.status == 401 or self.location.startswith(("/accounts/login/", "/admin/login/"))

    @property
    def is_refused(self):
        # The admin answers "no such row" by going back to its home.
        return self.goes_to_login or self.status in (403, 404, 405) or self.location == "/admin/"

    def __repr__(self):
        return f"{self.label}: {self.status} {self.location} shown={self.shown} written={self.written}"


class _LightClient(Client):
    """Keeps no new cookie and no copy of each template's context, and answers a crash with its 500."""

    def request(self, **request):
        return self.handler(self._base_environ(**request))


class Visitor:
    def __init__(self, name, user, world):
        self.name, self.user, self.world = name, user, world
        self._client, self._headers = _LightClient(), {}
        if user:
            self._client.force_login(user)
            self._headers["Authorization"] = f"Bearer {log_in_device(user=user, name=name, now=NOW)[1]}"

    def visit(self, method, address, **fields):
        cache.clear()  # or the rate limits would do the refusing
        cache.set(f"test-gateway:{self.world.ids['page_id']}", self.world.gateway_page)
        written = set()

        def note_writes(execute, sql, *args):
            written.update(_WRITE.findall(str(sql)))
            return execute(sql, *args)

        with transaction.atomic():
            with connection.execute_wrapper(note_writes):
                response = self._send(method, address, fields)
                content = response.getvalue()
            after = _owners_rows(self.world) if written and response.status_code < 500 else {}
            transaction.set_rollback(True)
        before = _owners_rows(self.world) if after else {}
        text = f"{response.headers} {_text_of(content)}"
        sent = f"{address} {fields}" + ("" if method == "GET" else str(_answers(self.world)))
        squeezed = "".join(text.split()).lower()
        return Visit(
            label=f"{self.name} {method} {address} {fields or ''}",
            method=method,
            status=response.status_code,
            location=response.get("Location", ""),
            is_file="Content-Disposition" in response,
            shown={
                each
                for each in self.world.secrets
                if each not in sent and each.replace(" ", "").lower() in squeezed
            },
            written=written,
            changes_owner={table for table in after if after[table] != before[table]},
        )

    def _send(self, method, address, fields):
        is_api = address.startswith("/api/")
        if method == "GET":
            query = {"month": "2026-07", "date": "2026-07-01"} if is_api else {}
            return self._client.get(address, query | fields, headers=self._headers)
        answers = _answers(self.world) | ({"kind": "check_meter"} if "technical" in address else {}) | fields
        body, kind = (
            (json.dumps(answers), "json") if is_api else (urlencode(answers), "x-www-form-urlencoded")
        )
        return self._client.generic(method, address, body, f"application/{kind}", headers=self._headers)


def _answers(world):
    """What most forms ask for, so that a missing check ends in a change and not in a form error."""
    ids = {name: str(value) for name, value in world.ids.items()}
    return {
        **dict.fromkeys(["agrees", "accepts_terms", "understood", "despite_debit"], True),
        **dict.fromkeys(["confirm", "confirmed", "post", "issue", "discard"], "yes"),
        **dict.fromkeys(["name", "holder_name", "subject", "text", "details", "reason", "answer"], "Intruso"),
        **dict.fromkeys(["email", "receipt_email"], "intruso@example.net"),
        **dict.fromkeys(["contract", "contract_id"], ids["contract_id"]),
        "reward_id": ids["reward_id"],
        **dict.fromkeys(["association", "association_id"], world.rows[Association]),
        "street": "Via Altrui 2",
        "postcode": "00100",
        "city": "Roma",
        "province": "RM",
        "iban": "IT60X0542811101000000123456",
        "method": "transfer",
        "format": "paper",
        "e_bill": False,
        "kind": "complaint",
        "count": 2,
        "consents": [],
        "offer": "sonnen-energia",
        "version": 2,
        "values": ["300", "300", "300"],
        "coins": 10,
        "amount": "1",
        "last_date": "2026-12-31",
        "password": PASSWORD,
        "read_date": "2026-10-14",
        "f1": 300,
        "f2": 300,
        "f3": 300,
    }


def _owners_rows(world):
    with connection.cursor() as cursor:
        cursor.execute(*_digest_query(world.owner))
        return dict(cursor.fetchall())


@lru_cache
def _digest_query(owner):
    """A digest of the owner's part of each table."""
    parts = [
        (model._meta.db_table, *rows.values().order_by().query.sql_with_params())
        for model, rows in owned_by(owner).items()
    ]
    sql = " UNION ALL ".join(
        f"SELECT '{table}', md5(string_agg(own::text, '' ORDER BY own::text)) FROM ({rows}) AS own"
        for table, rows, _ in parts
    )
    return sql, [param for *_, params in parts for param in params]


@lru_cache
def _text_of(content):
    if content.startswith(b"%PDF"):
        return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    if content.startswith(b"PK"):
        with ZipFile(io.BytesIO(content)) as archive:
            return " ".join(f"{name} {_text_of(archive.read(name))}" for name in archive.namelist())
    return content.decode(errors="replace")
