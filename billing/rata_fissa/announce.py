from datetime import date

from accounts.send_message import send_message
from billing.models import Instalment


def announce(instalment: Instalment) -> None:
    _send(instalment, "rata_fissa", f"rata-fissa:{instalment.pk}")


def announce_postponement(current: Instalment, anniversary: date) -> None:
    _send(current, "rata_fissa_postponed", f"rata-fissa-postponed:{current.contract_id}:{anniversary}")


def _send(instalment: Instalment, template: str, key: str) -> None:
    contract = instalment.contract
    context = {"instalment": instalment, "contract": contract}
    send_message(customer=contract.customer, key=key, template=template, context=context)
