"""`solve`: a problem in, a validated solution out."""

import os
import threading
from collections.abc import Callable
from dataclasses import replace
from math import inf
from numbers import Integral, Real

from packing.model.errors import InputError
from packing.model.problem import Problem
from packing.model.solution import Solution
from packing.plans.assemble import assemble
from packing.plans.pallets import has_pallets, pallets_shifted
from packing.validation import check, lock_faults

DEFAULT_TIME_LIMIT = 5.0
METHODS = ("auto", "decode", "genetic")
MOST_THREADS = 1024


def solve(
    problem: Problem,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    *,
    iterations: int | None = None,
    method: str = "auto",
    start: Solution | None = None,
    on_improve: Callable[[Solution], object] | None = None,
    stop: threading.Event | None = None,
) -> Solution:
    """The best plan found within the limits, or sooner if it is proven optimal.

    Args:
        time_limit: Seconds. With neither limit given, five.
        threads: By default, every core.
        iterations: A limit on work. Without a time limit, the same seed, threads and iterations
            give the same plan.
        method: `auto`; `decode`, the paper's decoder fed by decreasing volume; or `genetic`.
        start: A valid plan to continue from. The result is never worse.
        on_improve: Called, from another thread, with better plans as they are found.
        stop: Set it to get the best plan so far.
    """
    _check_settings(time_limit, threads, seed, iterations, method)
    if not isinstance(problem, Problem):
        raise InputError(f"solve takes a Problem, not {type(problem).__name__}")
    if faults := lock_faults(problem):
        raise InputError(f"the locked pieces break a rule: {faults[0]}")
    if start is not None:
        start = _checked_start(problem, start)
    if time_limit is None:
        time_limit = DEFAULT_TIME_LIMIT if iterations is None else inf

    # NumPy and Numba load here, not with the package.
    from packing.solving.pallets import PalletSession
    from packing.solving.session import Request, Session

    most_iterations = inf if iterations is None else int(iterations)
    kind = PalletSession if has_pallets(problem) else Session
    session = kind(Request(problem, start, float(time_limit), most_iterations, stop, method))
    return session.solve(int(threads or available_cores()), int(seed), on_improve)


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _check_settings(
    time_limit: object, threads: object, seed: object, iterations: object, method: str
) -> None:
    if method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    if time_limit is not None and not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"the time limit must be 0 or more seconds, not {time_limit!r}")
    if threads is not None and not (isinstance(threads, Integral) and 1 <= int(threads) <= MOST_THREADS):
        raise InputError(f"threads must be a whole number from 1 to {MOST_THREADS}, not {threads!r}")
    if iterations is not None and not (isinstance(iterations, Integral) and int(iterations) >= 0):
        raise InputError(f"iterations must be a whole number, 0 or more, not {iterations!r}")
    if not isinstance(seed, Integral):
        raise InputError(f"the seed must be a whole number, not {seed!r}")


def _checked_start(problem: Problem, start: Solution) -> Solution:
    """The plan's own totals may be out of date, as after a change of counts; its containers may not."""
    before, now = len(start.problem.objects), len(problem.objects)
    loose = {
        row
        for packed in start.containers
        for row in packed.objects
        if not 0 <= row - before < len(start.pallets)
    }
    rows = loose.union(*(pallet.objects for pallet in start.pallets))
    if not (
        start.problem.dimension == problem.dimension
        and all(0 <= row < now for row in rows)
        and all(0 <= packed.type < len(problem.containers) for packed in start.containers)
    ):
        raise InputError("the plan to continue from belongs to another problem")
    containers = [
        pallets_shifted(packed, before, now - before if start.pallets else 0) for packed in start.containers
    ]
    start = assemble(problem, containers, 0, 0, start.pallets)
    if faults := check(replace(start, bound=start.value, optimal=False)):
        raise InputError(f"the plan to continue from does not suit this problem: {faults[0]}")
    return start
