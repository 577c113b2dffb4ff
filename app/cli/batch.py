"""`orthopack batch`."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from packing.model.numbers import as_text
from packing.model.units import LENGTH_UNITS

from .options import effort_options, scheduler_option
from .output import STANDARD_OUTPUT, Status, say, table_text
from .searching import announcing_compilation

if TYPE_CHECKING:
    from ..batch.totals import Totals

_LOG_SECONDS = 10  # between lines of progress, where there is no terminal for a bar


@click.command()
@click.argument("orders", type=click.Path(path_type=Path))
@click.option(
    "--containers",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="A table or a document of the containers to choose from. Without it, each document brings its own.",
)
@click.option("-o", "--output", required=True, metavar="OUT.jsonl", help="Gets one line for each order.")
@click.option("--unit", type=click.Choice(list(LENGTH_UNITS)), help="The unit of sizes that state none.")
@click.option("--columns", metavar="TEXT", help='Map the columns of ORDERS, as in "order=A,length=Long:cm".')
@effort_options
@click.option("--threads", type=click.IntRange(min=1), metavar="N", help="Cores to use.  [default: all]")
@scheduler_option
def batch(
    orders: Path,
    containers: Path | None,
    output: str,
    unit: str | None,
    columns: str | None,
    threads: int | None,
    scheduler: str | None,
    **effort: Any,
) -> None:
    """Solve many orders, each with a fixed effort.

    ORDERS is a table with an order column, JSON Lines, or a folder of documents. If the run is cut short,
    the same command goes on where it stopped.
    """
    from packing.solving.solve import available_cores

    from ..batch.running import Batch, run_batch
    from ..batch.solving import Effort
    from ..batch.workers import open_workers

    if output == STANDARD_OUTPUT:
        raise click.UsageError("batch needs a file for its output, so that it can go on where it stopped.")
    work = Batch(orders, containers, Path(output), unit, columns, Effort(**effort))
    started = time.monotonic()
    with (
        open_workers(scheduler, threads or available_cores(), announcing_compilation) as workers,
        _progress() as on_progress,
    ):
        totals = run_batch(work, workers, on_progress)
    say(_summary(totals, time.monotonic() - started))
    sys.exit(Status.PIECES_LEFT_OUT if totals.bad or totals.incomplete else Status.DONE)


@contextmanager
def _progress() -> Iterator[Callable[["Totals"], None]]:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    task, logged = bar.add_task("Packing"), time.monotonic()

    def on_progress(totals: "Totals") -> None:
        nonlocal logged
        if totals.done == totals.resumed:  # the input is sound, and solving is about to begin
            bar.reset(task, total=totals.orders, completed=totals.done)
            bar.start()
        bar.update(task, completed=totals.done)
        if not console.is_terminal and time.monotonic() > logged + _LOG_SECONDS:
            logged = time.monotonic()
            say(f"{totals.done:,} of {totals.orders:,} orders")

    try:
        yield on_progress
    finally:
        bar.stop()


def _summary(totals: "Totals", seconds: float) -> str:
    lines = [
        f"Note: {note} ({totals.noted_orders[kind]:,} of the orders.)"
        for kind, note in totals.first_notes.items()
    ]
    by_type = sorted(totals.by_type.items(), key=lambda item: -item[1].count)
    rows = [
        [label, f"{each.count:,}", "" if each.cost is None else as_text(each.cost), f"{each.mean_fill:.1%}"]
        for label, each in [*by_type, ("Total", totals.overall)]
    ]
    if by_type:
        lines += [table_text(["Container", "Used", "Cost", "Mean fill"], rows), ""]
    earlier = f", {totals.resumed:,} of them in an earlier run" if totals.resumed else ""
    rate = (totals.done - totals.resumed) / seconds
    lines.append(f"Orders: {totals.done:,}{earlier}. {seconds:.1f} s, {rate:,.0f} a second.")
    if totals.incomplete:
        lines.append(f"Orders with pieces left out: {totals.incomplete:,}.")
    if totals.bad:
        lines += [f"Bad orders: {totals.bad:,}.", *(f"  {error}" for error in totals.first_errors)]
    return "\n".join(lines)
