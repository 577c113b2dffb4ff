"""EUR pallets on a floor, and orders of 10,000 and 100,000 cartons. Peak memory needs Linux.

python -m benchmarks.large_orders [--checker SCRIPT]
"""

import subprocess
import sys
import tempfile
import time
from decimal import Decimal
from pathlib import Path
from random import Random

import click

import packing
from benchmarks.solvers import THREADS
from instance_library.presets import preset
from packing import ObjectType, Problem, Solution
from packing.plans.summary import headline
from packing.warmup import compile_kernels

FLOOR_TARGETS = {"20ft": 11, "40ft": 24, "trailer": 33}
ORDER_SECONDS = {10_000: 1.0, 100_000: 5.0}  # the search's limit; the larger order must be saved within 10 s


def cartons(pieces: int, seed: int) -> Problem:
    """Ten types with sides from 200 to 600 mm, upright, into 40 ft high cubes."""
    random = Random(seed)
    objects = tuple(
        ObjectType(
            tuple(random.randint(200, 600) for _ in range(3)),
            pieces // 10,
            rotation="upright",
            weight=random.randint(2, 20),
        )
        for _ in range(10)
    )
    return Problem((preset("40hc"),), objects, support=Decimal("0.75"), unit="mm", weight_unit="kg")


def floor_counts() -> None:
    pallets = ObjectType((1200, 800, 1800), 40, rotation="upright", floor_only=True, value=1)
    for name, target in FLOOR_TARGETS.items():
        solution = packing.solve(Problem((preset(name),), (pallets,), objective="knapsack"), 1, THREADS)
        print(f"EUR pallets in {name}: {solution.value} in {solution.seconds:.2f} s (target {target})")


def first_plan(problem: Problem, seconds: float) -> None:
    complete_at = []

    def on_improve(solution: Solution) -> None:
        if not solution.unplaced:
            complete_at.append(time.perf_counter() - started)

    started = time.perf_counter()
    solution = packing.solve(problem, seconds, THREADS, on_improve=on_improve)
    returned = time.perf_counter() - started
    first = min(complete_at, default=returned)
    print(
        f"  in Python: first full plan at {first:.2f} s, returned at {returned:.2f} s: {headline(solution)}"
    )


def whole_process(problem: Problem, seconds: float, checker: Path | None) -> None:
    with tempfile.TemporaryDirectory() as folder:
        order, plan = Path(folder, "order.json"), Path(folder, "plan.json")
        packing.write(problem, order)
        command = ["-m", "app", "solve", order, "-o", plan, "--time", str(seconds), "--threads", str(THREADS)]
        started = time.perf_counter()
        with subprocess.Popen([sys.executable, *command], stdout=subprocess.DEVNULL) as process:
            # Read while it runs: the peak that the system reports afterwards includes this parent's.
            peak = 0
            while process.poll() is None:
                peak = max(peak, _peak_megabytes(process.pid))
                time.sleep(0.02)
        taken = time.perf_counter() - started
        print(
            f"  as a command, validated and saved: {taken:.2f} s, peak {peak} MB, status {process.returncode}"
        )
        solution = packing.read_solution(plan)
        print(f"  saved: {headline(solution)}; {'; '.join(packing.check(solution)) or 'valid'}", flush=True)
        if checker:
            subprocess.run([sys.executable, checker, plan], check=True)


def _peak_megabytes(pid: int) -> int:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return max((int(line.split()[1]) // 1024 for line in lines if line.startswith("VmHWM")), default=0)


@click.command()
@click.option("--seed", default=0, help="Of the cartons' sizes.")
@click.option("--checker", type=click.Path(exists=True, path_type=Path), help="A second validator's script.")
def main(seed: int, checker: Path | None) -> None:
    """Measure on two threads, with the kernels compiled."""
    compile_kernels()
    packing.solve(cartons(1000, seed), 0.5, THREADS)  # loads them from the cache
    floor_counts()
    for pieces, seconds in ORDER_SECONDS.items():
        print(f"{pieces:,} cartons, limit {seconds:g} s")
        first_plan(cartons(pieces, seed), seconds)
        whole_process(cartons(pieces, seed), seconds, checker)


if __name__ == "__main__":
    main()
