from typing import Any

from offers.management.case_command import CaseCommand
from offers.price_case import price_case

_FIGURES = ("sale", "network", "system", "excise", "vat", "total")


class Command(CaseCommand):
    help = "Price a JSON list of one-month cases."
    run_case = staticmethod(price_case)

    def describe_case(self, case: dict[str, Any]) -> list[str]:
        lines = [
            f"{line['code'] + ' ' + line['band']:28}{line['quantity']:>12.3f} {line['unit']:9}"
            f"× {line['unit_price']:>11.6f} ={line['amount']:>10}"
            for line in case["lines"]
        ]
        return lines + [f"{name:65}{case[name]:>10}" for name in _FIGURES]
