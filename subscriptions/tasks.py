from collections.abc import Iterator
from datetime import date

from celery import shared_task
from django.utils import timezone

from foundation.bulk import in_chunks
from offers.models import OfferVersion
from subscriptions import advance_contracts as daily
from subscriptions.give_notice import plan_notice_or_note_refusal
from subscriptions.models import Contract

CHUNK_SIZE = 200


@shared_task
def advance_contracts() -> None:
    for ids in chunks(daily.due_contract_ids(timezone.localdate())):
        advance_chunk.delay(ids)


@shared_task
def advance_chunk(contract_ids: list[int]) -> None:
    daily.advance_contracts(contract_ids=contract_ids, now=timezone.now())


@shared_task
def plan_notices(contract_ids: list[int], version_id: int, kind: str, not_before_date: date | None) -> None:
    version = OfferVersion.objects.select_related("offer__supplier").get(pk=version_id)
    now = timezone.now()
    for contract in Contract.objects.filter(pk__in=contract_ids):
        plan_notice_or_note_refusal(
            contract=contract, version=version, kind=kind, not_before_date=not_before_date, now=now
        )


def chunks(ids: list[int]) -> Iterator[list[int]]:
    return in_chunks(ids, CHUNK_SIZE)
