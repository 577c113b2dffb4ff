"""How close the bounds come to the best published values, and that none passes one.

python -m benchmarks.bounds ORIGINALS [WORKLOAD ...] [--sample N]
"""

import sys
import time
from math import inf
from pathlib import Path

import click

from app.cli.output import table_text
from benchmarks.measuring import originals_argument
from benchmarks.workloads import WORKLOADS
from packing.grid.grid import Grid
from packing.search.bounds import quick_bound, strong_bound
from packing.search.run import Budget

MEASURED = ("bin2d", "bin2d-rotation", "mpv", "strip", "cost", "okp")


@click.command()
@originals_argument
@click.argument("names", nargs=-1, type=click.Choice(MEASURED))
@click.option("--sample", type=click.IntRange(min=1), metavar="N", help="Only the first N of each group.")
def main(originals: Path, names: tuple[str, ...], sample: int | None) -> None:
    """Work out both bounds in full for the named workloads, or all."""
    rows, false = [], []
    for name in names or MEASURED:
        workload = WORKLOADS[name]
        assert workload.reference is not None
        results, seconds = [], []
        for entry, problem in workload.instances(originals, sample):
            grid, start = Grid(problem), time.process_time()
            strong = float(grid.objective_number(strong_bound(grid.instance, Budget(), inf)))
            seconds.append(time.process_time() - start)
            best = workload.reference(originals, entry, problem)
            results.append((float(grid.objective_number(quick_bound(grid.instance))), strong, best))
            if workload.exact_reference and (
                strong < best if problem.objective == "knapsack" else strong > best
            ):
                false.append(f"{name} {entry.name}")
        met = sum(strong == best for _, strong, best in results) if workload.exact_reference else "-"
        totals = [f"{sum(column):.0f}" for column in zip(*results, strict=True)]
        median = sorted(seconds)[len(seconds) // 2]
        rows.append([name, str(len(results)), *totals, str(met), f"{1000 * median:.0f}"])
    print(table_text(["set", "instances", "quick", "strong", "published", "met", "median ms"], rows))
    if false:
        sys.exit(f"FALSE BOUNDS: {', '.join(false)}")


if __name__ == "__main__":
    main()
