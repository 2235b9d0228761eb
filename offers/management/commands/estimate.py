from typing import Any

from offers.estimate_case import estimate_case
from offers.management.case_command import CaseCommand

_FIGURES = ("sale", "network", "system", "other", "before_taxes", "excise", "vat", "total")


class Command(CaseCommand):
    help = "Estimate a JSON list of first years."
    run_case = staticmethod(estimate_case)

    def describe_case(self, case: dict[str, Any]) -> list[str]:
        return [f"{name:16}{case[name]:>12}" for name in _FIGURES]
