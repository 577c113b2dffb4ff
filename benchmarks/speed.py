"""Iterations a second of each search, and the gain from a second thread.

python -m benchmarks.speed
"""

import time
from collections.abc import Callable
from dataclasses import replace

from app.cli.output import table_text
from instance_library import generators
from packing import Problem
from packing.grid.grid import Grid
from packing.search.beam import beam_search
from packing.search.decoder import decode_by_volume
from packing.search.local import save_containers
from packing.search.run import Budget, Record, Run
from packing.search.skyline import pack_on_skyline
from packing.warmup import compile_kernels

SECONDS = 1.5
SEARCHES = {
    "Local search, mpv/1-200-1": (save_containers, generators.mpv(1, 200, 1)),
    "Local search, mpv/8-200-1": (save_containers, generators.mpv(8, 200, 1)),
    "Local search, 2D class 7": (save_containers, generators.bin2d(7, 100, 1)),
    "The same with guillotine cuts": (save_containers, replace(generators.bin2d(7, 100, 1), guillotine=True)),
    "Skyline, strip class 6": (pack_on_skyline, generators.strip(6, 100, 1)),
    "Beam, br/10-1": (beam_search, generators.br(10, 1)),
}


def rate(search: Callable[[Run], None], problem: Problem, threads: int, seconds: float) -> float:
    """The record is given no bound, so the search never ends early."""
    record, spent = Record(Grid(problem).instance), []
    decode_by_volume(Run(record))

    def counted(lane: Run) -> None:
        search(lane)
        spent.append(lane.budget.spent)

    started = time.perf_counter()
    Run(record, Budget(seconds)).side_by_side([counted] * threads)
    return sum(spent) / (time.perf_counter() - started)


def main() -> None:
    compile_kernels()
    rows = []
    for name, (search, problem) in SEARCHES.items():
        rate(search, problem, 1, 0.1)  # loads the kernels
        one, two = (rate(search, problem, threads, SECONDS) for threads in (1, 2))
        rows.append([name, f"{one:,.0f}", f"{two:,.0f}", f"{two / one:.2f}"])
    print(table_text(["search", "one thread", "two threads", "gain"], rows))


if __name__ == "__main__":
    main()
