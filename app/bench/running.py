"""Solving and checking each instance of a set."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from threading import Event
from typing import Any, NamedTuple

import packing
from instance_library.family import Entry
from instance_library.published import Published
from packing import InputError, Problem
from packing.clock import CLOCK
from packing.model.numbers import Number
from packing.plans.pallets import pallets_as_objects
from packing.plans.summary import overall_fill, summarise

from .variants import shuffled, variant_label, vary

# Applies a function to each item, here or on other machines, and yields the results in any order.
Executor = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]


@dataclass(frozen=True)
class Settings:
    """How each instance is run. The first five are the arguments of `packing.solve`."""

    time_limit: float | None = None
    threads: int | None = None
    seed: int = 0
    iterations: int | None = None
    method: str = "auto"
    variants: tuple[str, ...] = ()
    shuffle: bool = False


@dataclass(frozen=True)
class Result:
    """The figures of one instance. With a `fault` they count for nothing."""

    name: str
    class_: str
    objective: str = ""
    value: Number = 0
    bound: Number = 0
    optimal: bool = False
    fill: float = 0  # per cent of the containers used
    unplaced: int = 0
    seconds: float = 0
    fault: str = ""
    published: tuple[Published, ...] = ()


class _Job(NamedTuple):
    name: str
    class_: str
    published: tuple[Published, ...]
    problem: Problem | InputError


def run_set(
    entries: Iterable[Entry],
    settings: Settings,
    *,
    stop: Event | None = None,
    executor: Executor | None = None,
) -> Iterator[Result]:
    """One result for each entry, as it finishes. After `stop` there are none, not even the one cut short."""
    jobs = (_job(entry, settings) for entry in entries)
    run = partial(_run, settings)
    results = executor(run, jobs) if executor else map(partial(run, stop=stop), jobs)
    return takewhile(lambda _: not (stop and stop.is_set()), results)


def _job(entry: Entry, settings: Settings) -> _Job:
    label = variant_label(settings.variants)
    published = tuple(result for result in entry.published if result.variant == label)
    try:
        problem = vary(entry.load(), settings.variants)
        if settings.shuffle:
            problem = shuffled(problem, settings.seed)
    except InputError as error:
        return _Job(entry.name, entry.class_, published, error)
    return _Job(entry.name, entry.class_, published, problem)


def _run(settings: Settings, job: _Job, stop: Event | None = None) -> Result:
    started = CLOCK.now()  # leaves compilation out
    try:
        if isinstance(job.problem, InputError):
            raise job.problem
        solution = packing.solve(
            job.problem,
            settings.time_limit,
            settings.threads,
            settings.seed,
            iterations=settings.iterations,
            method=settings.method,
            stop=stop,
        )
    except InputError as error:
        return Result(job.name, job.class_, fault=str(error))
    seconds, problem = CLOCK.now() - started, pallets_as_objects(solution).problem
    return Result(
        job.name,
        job.class_,
        problem.objective,
        solution.value,
        solution.bound,
        solution.optimal,
        100 * overall_fill([summarise(problem, packed) for packed in solution.containers]),
        sum(row.count for row in solution.unplaced),
        seconds,
        "; ".join(packing.check(solution)),
        job.published,
    )
