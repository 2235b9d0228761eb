"""Response times under gunicorn with 4 clients on loopback, on a base that benchmarks.bill_run left in a folder."""

import argparse
import socket
import statistics
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http import HTTPStatus
from http.client import HTTPConnection
from itertools import cycle, islice
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING

from django.conf import settings
from django.db import connection
from django.test import Client
from django.utils import timezone

from benchmarks.site import scratch_site

if TYPE_CHECKING:
    from accounts.models import User

CLIENTS = 4
_CUSTOMERS = 200
_WARM_UP = 48

Request = tuple[str, dict[str, str]]  # a path and its headers


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, required=True)
    parser.add_argument("--requests", type=int, default=400, help="for each page")
    options = parser.parse_args()
    with scratch_site(options.folder):
        from portal.demo.serve import HOST, web_server

        pages = _pages()
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")  # as autovacuum would have by now
        with socket.create_server((HOST, 0)) as free:
            port = free.getsockname()[1]
        with web_server(port=port):
            for name, requests in pages.items():
                queue = list(islice(cycle(requests), _WARM_UP + options.requests))
                with ThreadPoolExecutor(CLIENTS) as clients:
                    times = list(clients.map(partial(_milliseconds, HOST, port), queue))[_WARM_UP:]
                p95 = statistics.quantiles(times, n=20)[-1]
                print(f"{name:40} median {statistics.median(times):4.0f} ms   p95 {p95:4.0f} ms", flush=True)


def _pages() -> dict[str, Sequence[Request]]:
    from django.contrib.auth.models import Group

    from accounts.devices import log_in_device
    from accounts.models import User
    from billing.models import Bill
    from portal.staff.roles import Role

    ids = list(User.objects.filter(customers__bills__isnull=False).distinct().values_list("pk", flat=True))
    users = list(User.objects.filter(pk__in=Random(0).sample(ids, min(len(ids), _CUSTOMERS))))
    tokens = [log_in_device(user=user, name="benchmark", now=timezone.now())[1] for user in users]
    browsers = [_cookie(user) for user in users]
    apps = [{"Authorization": f"Bearer {token}"} for token in tokens]
    clerk = User.objects.get_or_create(email="clerk@crowd.example", is_staff=True)[0]
    clerk.groups.set(Group.objects.filter(name=Role.BILLING))
    staff = _cookie(clerk)

    bills = Bill.objects.filter(customer__user__in=users).select_related("customer", "contract__point")
    searches = [
        term
        for bill in bills.order_by("public_id")[:50]
        for term in (
            bill.number,
            bill.contract.point.code,
            bill.customer.email,
            bill.customer.name.split()[-1],
        )
    ]
    lists = ("accounts/customer", "subscriptions/contract", "billing/bill", "metering/reading")
    return {
        **{path: [(path, each) for each in browsers] for path in ("/", "/bills/")},
        **{path: [(path, each) for each in apps] for path in ("/api/v1/home/", "/api/v1/bills/")},
        "admin search": [(f"/admin/accounts/customer/?q={term}", staff) for term in searches],
        **{f"/admin/{name}/": [(f"/admin/{name}/", staff)] for name in lists},
    }


def _cookie(user: "User") -> dict[str, str]:
    client = Client()
    client.force_login(user)
    return {"Cookie": f"{settings.SESSION_COOKIE_NAME}={client.cookies[settings.SESSION_COOKIE_NAME].value}"}


def _milliseconds(host: str, port: int, request: Request) -> float:
    path, headers = request
    server = HTTPConnection(host, port, timeout=60)
    started = time.perf_counter()
    server.request("GET", path, headers=headers)
    response = server.getresponse()
    response.read()
    elapsed = time.perf_counter() - started
    server.close()
    if response.status != HTTPStatus.OK:
        raise SystemExit(f"{path} answered {response.status}.")
    return elapsed * 1000


if __name__ == "__main__":
    main()
