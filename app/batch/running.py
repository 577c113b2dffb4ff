"""One run: read the orders, skip those that are done, solve the rest and append their lines."""

import hashlib
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from packing import InputError, Problem
from packing.formats import document
from packing.formats.tables.reading import is_table

from .catalogue import read_catalogue
from .documents import DocumentOrders, documents_in, file_parts, line_parts
from .journal import earlier_outcomes, open_journal
from .solving import Effort, Job, Orders, Outcome, failed, solve_orders
from .spool import Order, OrderId, Spool
from .tables import open_table
from .totals import Totals
from .workers import Lost, Workers

# Orders travel in chunks. A larger one costs less to send, and loses more work at a kill.
_CHUNK_ORDERS = 64
_CHUNKS_PER_WORKER = 8


@dataclass(frozen=True)
class Batch:
    orders: Path
    containers: Path | None
    output: Path
    unit: str | None = None
    columns: str | None = None
    effort: Effort = Effort()  # noqa: RUF009  # it is frozen


def run_batch(batch: Batch, workers: Workers, on_progress: Callable[[Totals], object]) -> Totals:
    """Give every order exactly one line in the output. The totals cover earlier runs too."""
    for source in (batch.orders, batch.containers):
        if source and not source.exists():
            raise InputError(f"Cannot read {source}: there is no such file or folder.")
        if source and batch.output.exists() and batch.output.samefile(source):
            raise InputError(f"{batch.output} is an input. Name another output.")
    catalogue = read_catalogue(batch.containers, batch.unit) if batch.containers else None
    try:
        orders, parts = _open_orders(batch, catalogue)
        spool = Spool(parts)
    except InputError as error:
        raise error.within(batch.orders.name) from None
    with closing(spool):
        if not spool.total:
            raise InputError(f"{batch.orders} holds no orders.")
        job = Job(orders, _fingerprint(batch, catalogue), batch.effort)
        with open_journal(batch.output) as file:
            totals = Totals(spool.total)
            for outcome in earlier_outcomes(file, job, spool):
                totals.add(outcome)
            totals.resumed = totals.done
            on_progress(totals)
            share = (totals.orders - totals.done) // (_CHUNKS_PER_WORKER * workers.count())
            size = 1 if batch.effort.time_limit else min(max(share, 1), _CHUNK_ORDERS)
            for outcomes in _solve_all(job, workers, _chunks(spool.waiting(), size)):
                file.write(b"".join(outcome.line for outcome in outcomes))
                file.flush()
                for outcome in outcomes:
                    totals.add(outcome)
                on_progress(totals)
            os.fsync(file.fileno())
    return totals


def _open_orders(batch: Batch, catalogue: Problem | None) -> tuple[Orders, Iterable[tuple[OrderId, Any]]]:
    if batch.orders.is_file() and is_table(batch.orders):
        if catalogue is None:
            raise InputError("Orders in a table need --containers.")
        return open_table(batch.orders, catalogue, batch.columns)
    if batch.columns:
        raise InputError("It is not a table, so it has no columns to map.")
    if batch.orders.is_dir():
        return DocumentOrders(catalogue), file_parts(_sources(batch))
    if batch.orders.suffix.lower() not in (".jsonl", ".ndjson"):
        raise InputError("Orders are a table, JSON Lines (.jsonl) or a folder of documents.")
    return DocumentOrders(catalogue), line_parts(batch.orders)


def _sources(batch: Batch) -> Iterator[Path]:
    """The files that hold orders. The containers and the output may lie in the same folder."""
    if not batch.orders.is_dir():
        return iter([batch.orders])
    others = {path.resolve() for path in (batch.containers, batch.output) if path}
    return (file for file in documents_in(batch.orders) if file.resolve() not in others)


def _fingerprint(batch: Batch, catalogue: Problem | None) -> str:
    """Stands for all that decides the problems, but not for where the files lie or how hard the search is."""
    digest = hashlib.sha256(f"{document.dumps(catalogue) if catalogue else ''}{batch.columns or ''}".encode())
    for source in _sources(batch):
        digest.update(os.fsencode(source.name) if source != batch.orders else b"")
        try:
            with source.open("rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        except OSError:
            continue  # that order's line says so
    return digest.hexdigest()[:16]


def _chunks(orders: Iterator[Order], size: int) -> Iterator[list[Order]]:
    while chunk := list(islice(orders, size)):
        yield chunk


def _solve_all(job: Job, workers: Workers, chunks: Iterable[list[Order]]) -> Iterator[list[Outcome]]:
    for result in workers.map_unordered(partial(solve_orders, job), chunks):
        if not isinstance(result, Lost):
            yield result
        elif len(result.item) > 1:
            yield from _solve_all(job, workers, ([order] for order in result.item))
        else:
            yield [
                failed(result.item[0].id, "Each worker that took this order died. It may need more memory.")
            ]
