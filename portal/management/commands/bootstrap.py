from typing import Any

from django.core.management import call_command
from django.utils import timezone

from foundation.commands import Report, ReportingCommand
from offers.models import Offer
from portal.bootstrap import load_starting_data
from tariffs.models import Component, IndexValue, Tax


class Command(ReportingCommand):
    help = "Migrate the database and load the reference data and offers. Safe to repeat."

    def report(self, **options: Any) -> Report:
        call_command("migrate", verbosity=0, interactive=False)
        load_starting_data(now=timezone.now())
        return {
            "index_values": IndexValue.objects.count(),
            "components": Component.objects.count(),
            "taxes": Tax.objects.count(),
            "offers": Offer.objects.count(),
        }
