"""What the window asks of the process that searches. Each job takes `report` and `stop` last."""

import threading
import warnings
from typing import NamedTuple

import instance_library
import packing
from packing import Problem, Solution, warmup
from packing.plans.carrying import addition_text
from packing.solving.layer_patterns import LayerPattern, layer_patterns

from ... import bench
from ...bench.selection import first_of_each_group
from .worker import Report

# Plans are sent no faster than the window can show them: this often, and less often for large ones.
SHORTEST_PAUSE = 0.25
PIECES_A_SECOND = 10_000
ADDING_SECONDS = 2.0  # adding late pieces cannot be stopped, so it must be brief


class Point(NamedTuple):
    seconds: float
    value: float
    bound: float

    @staticmethod
    def of(plan: Solution) -> "Point":
        return Point(plan.seconds, float(plan.value), float(plan.bound))


class Progress(NamedTuple):
    """The best plan so far, and every improvement that led to it."""

    plan: Solution
    history: tuple[Point, ...]
    warning: str = ""  # such as that the search fell back on its last valid plan
    remark: str = ""  # what was done


def solve(
    problem: Problem, settings: bench.Settings, start: Solution | None, report: Report, stop: threading.Event
) -> Progress:
    history: list[Point] = []
    latest: list[Solution] = []
    news, finished = threading.Event(), threading.Event()
    pause = max(SHORTEST_PAUSE, sum(row.count for row in problem.objects) / PIECES_A_SECOND)

    def improved(plan: Solution) -> None:
        history.append(Point.of(plan))
        latest[:] = [plan]
        news.set()

    def send() -> None:
        while news.wait() and not finished.is_set():
            news.clear()
            report(Progress(latest[0], tuple(history)))
            if finished.wait(pause):
                return

    sender = threading.Thread(target=send)
    sender.start()
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RuntimeWarning)
            plan = packing.solve(
                problem,
                settings.time_limit,
                settings.threads,
                settings.seed,
                iterations=settings.iterations,
                method=settings.method,
                start=start,
                on_improve=improved,
                stop=stop,
            )
    finally:
        finished.set()
        news.set()
        sender.join()
    said = dict.fromkeys(str(each.message) for each in caught if each.category is RuntimeWarning)
    return Progress(plan, (*history, Point.of(plan)), " ".join(said))


def find_patterns(question: Problem, _report: Report, _stop: threading.Event) -> list[LayerPattern]:
    return layer_patterns(question)


def add_pieces(
    problem: Problem, settings: bench.Settings, start: Solution, _report: Report, _stop: threading.Event
) -> Progress:
    plan = packing.add_pieces(start, problem, min(settings.time_limit or ADDING_SECONDS, ADDING_SECONDS))
    return Progress(plan, (Point.of(plan),), remark=addition_text(start, plan))


def warm_kernels(_report: Report, stop: threading.Event) -> None:
    """Search a little while the user looks around, so that the first real search starts at once."""
    if warmup.is_compiled():
        for name in ("mpv/5-50-1", "br/3-1"):  # between them they call the usual kernels
            packing.solve(instance_library.load(name), threads=1, iterations=2000, stop=stop)


def run_family(
    prefix: str,
    names: frozenset[str],
    first: int | None,
    settings: bench.Settings,
    report: Report,
    stop: threading.Event,
) -> None:
    """Runs the named instances of a family. Reports how many there are, then each result."""
    entries = [entry for entry in bench.select(prefix) if entry.name in names]
    if first:
        entries = list(first_of_each_group(entries, first))
    report(len(entries))
    for result in bench.run_set(entries, settings, stop=stop):
        report(result)
