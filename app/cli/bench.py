"""`orthopack bench`."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from packing import InputError
from packing.formats.atomic import replacing
from packing.formats.tables.cells import csv_text

from ..bench import VARIANTS, Result, Settings, run_set, select, total_by_class
from ..bench.running import Executor
from .options import scheduler_option, search_options
from .output import STANDARD_OUTPUT, Status, check_writable, say, show, table_text
from .overwriting import refuse_inputs
from .searching import announcing_compilation, stop_on_interrupt

_DEFAULT_SECONDS = 2.0
_COLUMNS = [
    "instance",
    "class",
    "objective",
    "value",
    "bound",
    "optimal",
    "fill",
    "unplaced",
    "seconds",
    "fault",
]


@click.command()
@click.argument("set_name", metavar="SET")
@click.option("-o", "--output", metavar="OUT.csv", help="Save a row for each instance; - is standard output.")
@search_options
@click.option("--first", type=click.IntRange(min=1), metavar="N", help="Only the first N of each group.")
@click.option(
    "--variant",
    "variants",
    type=click.Choice(list(VARIANTS)),
    multiple=True,
    help="Allow any turn, open the last axis, cut edge to edge, demand full support, or price containers "
    "by area. May be repeated.",
)
@click.option("--shuffle", is_flag=True, help="Shuffle the rows of each instance, by the seed.")
@scheduler_option
def bench(
    set_name: str, output: str | None, first: int | None, scheduler: str | None, **settings: Any
) -> None:
    """Run a set of instances and compare with published results.

    SET is a part of the library (mpv, mpv/5, br/7), a benchmark file or a folder. Each instance gets 2 s
    unless a limit is given, and each plan is validated. Ctrl-C totals those that have finished.
    """
    check_writable(output)
    if output and Path(output).suffix.lower() not in ("", ".csv", ".txt"):
        raise InputError(f"The results are saved as .csv, not as {Path(output).name}.")
    entries = select(set_name, first)
    refuse_inputs(output, [set_name, *(str(Path(set_name, entry.name)) for entry in entries)])
    if settings["time_limit"] is None and settings["iterations"] is None:
        settings["time_limit"] = _DEFAULT_SECONDS
    if scheduler:
        settings["threads"] = settings["threads"] or 1  # each worker has an instance of its own
    with _executor(scheduler) as executor, announcing_compilation(), stop_on_interrupt() as stop:
        results = _collect(run_set(entries, Settings(**settings), stop=stop, executor=executor), len(entries))
    if output is not None:
        _save(results, output)
    totals = total_by_class(results)
    if totals.rows:
        text = "\n".join([table_text(totals.headings, totals.rows), "", *totals.notes])
        show(text.rstrip(), aside=output == STANDARD_OUTPUT)
    if stop.is_set():
        say(f"Stopped after {len(results)} of {len(entries)} instances.")
    sys.exit(Status.INTERRUPTED if stop.is_set() else _status(results))


@contextmanager
def _executor(scheduler: str | None) -> Iterator[Executor | None]:
    if not scheduler:
        yield None
        return
    from ..batch.workers import Lost, open_workers

    def execute(function: Callable[[Any], Result], jobs: Iterable[Any]) -> Iterator[Result]:
        for result in workers.map_unordered(function, jobs):
            if isinstance(result, Lost):
                result = Result(result.item.name, result.item.class_, fault="Each worker that took it died.")
            yield result

    with open_workers(scheduler) as workers:
        yield execute


def _collect(results: Iterable[Result], total: int) -> list[Result]:
    from rich.console import Console
    from rich.progress import track

    console = Console(stderr=True)
    collected = []
    for result in track(
        results, "Solving", total, console=console, transient=True, disable=not console.is_terminal
    ):
        collected.append(result)
        if result.fault:
            say(f"{result.name}: {result.fault}")
    return collected


def _save(results: list[Result], output: str) -> None:
    data = csv_text([_COLUMNS, *map(_row, results)], ",").encode()
    if output == STANDARD_OUTPUT:
        click.echo(data, nl=False)
        return
    with replacing(output) as temporary:
        temporary.write_bytes(data)


def _row(result: Result) -> list[Any]:
    figures = [
        result.value,
        result.bound,
        int(result.optimal),
        round(result.fill, 4),
        result.unplaced,
        round(result.seconds, 3),
    ]
    shown = figures if result.objective else [None] * len(figures)
    return [result.name, result.class_, result.objective, *shown, result.fault]


def _status(results: list[Result]) -> Status:
    if any(result.fault and result.objective for result in results):
        return Status.INVALID_PLAN
    if any(result.fault for result in results):
        return Status.BAD_INPUT
    if any(result.unplaced and result.objective != "knapsack" for result in results):
        return Status.PIECES_LEFT_OUT
    return Status.DONE
