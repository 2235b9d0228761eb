from argparse import ArgumentParser
from io import StringIO
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.utils import timezone

from billing.models import Bill
from foundation.commands import Report, ReportingCommand, whole_number
from portal.demo.build import build_demo
from portal.demo.cast import CAST, PASSWORD, STAFF_EMAIL
from portal.demo.serve import HOST, UnableToServe, check_port, serve
from portal.demo.staff import STAFF_LOGINS
from pricing.periods import add_months
from subscriptions.models import Contract


class Command(ReportingCommand):
    help = "Bootstrap, add made-up customers with a year of bills, and serve the portal with a worker."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--port", type=whole_number(1, 65535), default=8000, metavar="N")
        parser.add_argument("--no-serve", action="store_true", help="Only add the data.")
        parser.add_argument(
            "--contracts",
            type=whole_number(0),
            default=0,
            metavar="N",
            help="Also N contracts whose last month waits for bill_run.",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if settings.PRODUCTION:
            raise CommandError(
                "The demo adds example rates and known passwords, so it does not run in production."
            )
        try:
            if not options["no_serve"]:
                check_port(options["port"])
            report = self.report_or_fail(options)
            if options["no_serve"]:
                self.print_report(report, options)
            else:
                serve(port=options["port"], on_ready=lambda: self.print_report(report, options))
        except UnableToServe as error:
            raise CommandError(str(error)) from error

    def report(self, **options: Any) -> Report:
        now, address = timezone.now(), f"http://{HOST}:{options['port']}"
        settings.SITE_URL = address  # for the links in the mails and bills made here
        call_command("bootstrap", stdout=StringIO())
        build_demo(now=now, crowd=options["contracts"])
        return {
            "address": None if options["no_serve"] else f"{address}/",
            "password": PASSWORD,
            "logins": {person.email: person.shows for person in CAST}
            | {STAFF_EMAIL: "staff with every right, at /admin/"}
            | {email: f"staff: {role}" for role, email in STAFF_LOGINS.items()},
            "contracts": Contract.objects.count(),
            "bills": Bill.objects.count(),
            "month_to_bill": f"{add_months(timezone.localdate(now), -1):%Y-%m}",
        }

    def describe(self, report: Any) -> str:
        return "\n".join(
            [
                f"Lucerna is at {report['address']} (Ctrl+C stops it)."
                if report["address"]
                else "The demo is ready.",
                f"{report['contracts']} contracts, {report['bills']} bills. Every password is {report['password']}",
                *(f"  {email:26}{shows}" for email, shows in report["logins"].items()),
                "Months with no published values use examples, labelled as such.",
                f"Mail is written to {settings.DATA_DIR / 'mail'}.",
                f"Try the command: bill_run --month {report['month_to_bill']}",
            ]
        )
