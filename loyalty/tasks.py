import logging

from celery import shared_task
from django.utils import timezone

from loyalty import sweep as work

logger = logging.getLogger(__name__)


@shared_task
def settle_contracts(contract_ids: list[int]) -> None:
    work.settle_contracts(contract_ids=contract_ids, now=timezone.now())


@shared_task
def sweep() -> None:
    for problem in work.sweep(now=timezone.now()).problems:
        logger.error("%s", problem)
