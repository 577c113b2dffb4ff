"""A search at the terminal: its progress bar, Ctrl-C, and the wait for the first compilation."""

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from threading import Event
from typing import Any

import packing
from packing import Problem, Solution
from packing.clock import CLOCK
from packing.plans.summary import headline
from packing.solving.solve import DEFAULT_TIME_LIMIT

from .output import say

_COMPILING = (
    "Compiling the search for this computer. That is done once, and is not counted against the limit."
)


def search(problem: Problem, time_limit: float | None, **settings: Any) -> Solution:
    """`packing.solve`, with progress on a terminal. Ctrl-C ends it with the best plan so far."""
    if time_limit is None and settings["iterations"] is None:
        time_limit = DEFAULT_TIME_LIMIT
    with announcing_compilation(problem), stop_on_interrupt() as stop, _progress(time_limit) as on_improve:
        solution = packing.solve(problem, time_limit, on_improve=on_improve, stop=stop, **settings)
    if stop.is_set():
        say("Stopped. This is the best plan so far.")
    return solution


@contextmanager
def stop_on_interrupt() -> Iterator[Event]:
    """The first Ctrl-C sets the event. A second interrupts as usual."""
    stop = Event()

    def on_interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def _progress(time_limit: float | None) -> Iterator[Callable[[Solution], None] | None]:
    # Without a terminal nobody watches, and the search is spared finishing each plan for show.
    if not (sys.stderr and sys.stderr.isatty()):
        yield None
        return
    from rich.console import Console
    from rich.live import Live
    from rich.progress_bar import ProgressBar
    from rich.table import Table
    from rich.text import Text

    started, status = CLOCK.now(), "Searching"

    def on_improve(solution: Solution) -> None:
        nonlocal status
        status = headline(solution)

    def line() -> Table:
        elapsed = CLOCK.now() - started
        grid = Table.grid(padding=(0, 1))
        grid.add_row(ProgressBar(time_limit or None, elapsed, width=24), f"{elapsed:.1f} s", Text(status))
        return grid

    with Live(console=Console(stderr=True), get_renderable=line, transient=True, refresh_per_second=8):
        yield on_improve


def announcing_compilation(problem: Problem | None = None) -> AbstractContextManager[object]:
    """Says so when a kernel is missing from the cache, and only then. The other cores then help."""
    from packing import warmup

    return warmup.helped(lambda: say(_COMPILING), problem)
