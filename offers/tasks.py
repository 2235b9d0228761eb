from celery import shared_task
from django.utils import timezone

from offers.issue_quote import purge_expired_quotes


@shared_task
def purge_quotes() -> None:
    purge_expired_quotes(now=timezone.now())
