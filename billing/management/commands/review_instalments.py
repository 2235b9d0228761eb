from typing import Any

from django.utils import timezone

from billing.rata_fissa.review import review_instalments
from foundation.commands import Report, ReportingCommand


class Command(ReportingCommand):
    help = "Make and announce the Rata Fissa estimates and updates that are due. Beat does this daily."

    def report(self, **options: Any) -> Report:
        return {"decided": review_instalments(today=timezone.localdate())}
