"""The monthly run. Its state is in the database, so any worker may die or take a chunk twice."""

from collections.abc import Callable, Collection, Iterable
from concurrent.futures.process import BrokenProcessPool
from dataclasses import replace
from datetime import date, datetime
from functools import lru_cache, partial

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from accounts.models import User
from billing.mark_for_ricalcolo import mark_outdated_rates, months_priced_on, outdated_sheets
from billing.models import Adjustment, BillRun, RicalcoloMark, RunChunk
from billing.models.bill import lacks_closing_bill
from billing.run.chunk import Outcome, bill_contracts, prepare_bills
from billing.run.context import RunContext
from foundation.bulk import in_chunks
from foundation.processes import map_in_processes
from pricing.periods import month_of
from subscriptions.models import Contract

Progress = Callable[[int, int], None]  # chunks done, chunks in all


class UnableToFinishRun(Exception):
    pass


def run_bills(
    *,
    month: date,
    now: datetime,
    contract_ids: Collection[int] | None = None,
    dry_run: bool = False,
    workers: int = 1,
    progress: Progress | None = None,
) -> Outcome:
    """Issue what is due through `month`, dated `now`, and wait for it. A dry run writes nothing."""
    today = timezone.localdate(now)
    if dry_run:
        context = RunContext.load(month=month, today=today)
        outdated = outdated_sheets(context.rates)
        chunks = _chunks(month, contract_ids, outdated)
        return _add_up((_preview(ids, context, outdated) for ids in chunks), len(chunks), progress)

    run = start_run(month=month, now=now, contract_ids=contract_ids)
    chunk_ids = list(run.chunks.order_by("pk").values_list("pk", flat=True))
    outcomes = map_in_processes(partial(work_on_chunk, now=now), chunk_ids, workers=workers)
    try:
        return _add_up(outcomes, len(chunk_ids), progress)
    except BrokenProcessPool:
        raise UnableToFinishRun("A worker died. Nothing is half-written: run the command again.") from None


@transaction.atomic
def start_run(
    *,
    month: date,
    now: datetime,
    is_preview: bool = False,
    started_by: User | None = None,
    contract_ids: Collection[int] | None = None,
) -> BillRun:
    """Record a run and its chunks, for `work_on_chunk`."""
    run = BillRun.objects.create(month=month, is_preview=is_preview, started_at=now, started_by=started_by)
    rates = _context(run.pk, month, now).rates
    # Edits mark their own months; this catches those made while an earlier run was billing on the old values.
    if not is_preview:
        mark_outdated_rates(rates)
    chunks = _chunks(month, contract_ids, outdated_sheets(rates) if is_preview else [])
    RunChunk.objects.bulk_create(RunChunk(run=run, contract_ids=ids) for ids in chunks)
    _finish_if_done(run, now)
    return run


def work_on_chunk(chunk_id: int, *, now: datetime) -> Outcome:
    with transaction.atomic():
        chunk = RunChunk.objects.select_for_update(of=["self"]).select_related("run").get(pk=chunk_id)
        run, outcome = chunk.run, Outcome()
        if not chunk.is_done:
            context = replace(_context(run.pk, run.month, run.started_at), today=timezone.localdate(now))
            if run.is_preview:
                outcome = _preview(chunk.contract_ids, context, _outdated(context.rates))
            else:
                outcome = bill_contracts(chunk.contract_ids, context)
            RunChunk.objects.filter(pk=chunk_id).update(
                is_done=True,
                issued=outcome.issued,
                held=outcome.held,
                total=outcome.total,
                held_by_reason=outcome.held_by_reason(),
            )
    # After the commit: two last chunks finishing together would each see the other as not done.
    _finish_if_done(run, max(now, timezone.now()))
    return outcome


@lru_cache(maxsize=2)
def _context(run_id: int, month: date, started_at: datetime) -> RunContext:
    """Once for each run and process, so that its chunks share their cached prices."""
    return RunContext.load(month=month, today=timezone.localdate(started_at))


_outdated = lru_cache(maxsize=2)(outdated_sheets)


def _preview(contract_ids: list[int], context: RunContext, outdated: list[int]) -> Outcome:
    marks = months_priced_on(outdated).filter(contract__in=contract_ids)
    return prepare_bills(contract_ids, context, more_marks=marks).outcome()


def _chunks(month: date, only: Collection[int] | None, outdated: list[int]) -> list[list[int]]:
    here = {"contract": OuterRef("pk")}
    running = Q(status__in=Contract.SUPPLIED, start_date__lt=month_of(month).end) & lacks_closing_bill()
    waiting = Exists(RicalcoloMark.objects.filter(**here)) | Exists(months_priced_on(outdated).filter(**here))
    adjusted = Q(status__in=Contract.SUPPLIED) & Exists(Adjustment.objects.filter(**here, bill=None))
    contracts = Contract.objects.filter(running | waiting | adjusted)
    if only is not None:
        contracts = contracts.filter(pk__among=list(only))
    ids = contracts.order_by("pk").values_list("pk", flat=True)
    return list(in_chunks(ids, settings.BILL_RUN_CHUNK_SIZE))


def _finish_if_done(run: BillRun, now: datetime) -> None:
    if run.chunks.filter(is_done=False).exists():
        return
    BillRun.objects.filter(pk=run.pk, finished_at=None).update(finished_at=now)
    if not run.is_preview:
        for earlier in BillRun.objects.filter(pk__lt=run.pk, month__lte=run.month, finished_at=None):
            _close_if_covered(earlier, by=run, now=now)


@transaction.atomic
def _close_if_covered(interrupted: BillRun, *, by: BillRun, now: datetime) -> None:
    """A chunk that is locked has a worker, which finishes the run itself."""
    open_chunks = interrupted.chunks.filter(is_done=False)
    idle = dict(open_chunks.select_for_update(skip_locked=True).values_list("pk", "contract_ids"))
    left = set().union(*idle.values()).difference(*by.chunks.values_list("contract_ids", flat=True))
    if not (left and _chunks(interrupted.month, left, [])):
        open_chunks.filter(pk__in=idle).update(is_done=True)
    if not open_chunks.exists():
        BillRun.objects.filter(pk=interrupted.pk, finished_at=None).update(finished_at=now)


def _add_up(outcomes: Iterable[Outcome], chunks: int, progress: Progress | None) -> Outcome:
    result = Outcome()
    for done, outcome in enumerate(outcomes, start=1):
        result.issued += outcome.issued
        result.total += outcome.total
        result.holds += outcome.holds
        if progress:
            progress(done, chunks)
    return result
