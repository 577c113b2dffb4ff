"""`python -m benchmarks.batch`: orders a second, memory, agreement with a long solve, and py3dbp.

The orders are drawn here by a seed. Run it with nothing else on the machine. It needs psutil.
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from importlib.util import find_spec
from itertools import islice
from math import prod
from pathlib import Path
from typing import NamedTuple

import click
import psutil

import packing
from benchmarks.measuring import rivals_option
from packing import ContainerType, Problem, Solution
from packing.formats import document
from packing.warmup import compile_kernels

CARTONS = """Name,Length,Width,Height,Price,Payload
XS,200,150,100,0.45,5
S,300,200,150,0.70,10
M,400,300,200,1.05,15
L,500,400,300,1.60,25
XL,600,400,400,2.10,30
"""
ARTICLES, MOST_PIECES = 500, 12


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float  # the peak, over the command and its workers


def write_orders(path: Path, count: int, seed: int) -> None:
    """Orders of 1 to 12 pieces, in rows of 1 to 3, from articles of up to 35 × 25 × 18 cm."""
    draw = random.Random(seed)
    sizes = [(draw.randint(60, 350), draw.randint(40, 250), draw.randint(10, 180)) for _ in range(ARTICLES)]
    weights = [round(prod(size) * draw.uniform(1e-7, 5e-7), 2) for size in sizes]
    with path.open("w", encoding="utf-8") as file:
        print("Order,Name,Length,Width,Height,Quantity,Weight", file=file)
        for order in range(count):
            left = draw.randint(1, MOST_PIECES)
            while left:
                article, pieces = draw.randrange(ARTICLES), min(left, draw.choice((1, 1, 1, 2, 3)))
                print(
                    f"O{order}", f"A{article}", *sizes[article], pieces, weights[article], sep=",", file=file
                )
                left -= pieces


def run_command(folder: Path, count: int, seed: int, flags: list[str]) -> Run:
    """Time the whole command, from its start to its end."""
    write_orders(orders := folder / "orders.csv", count, seed)
    (cartons := folder / "cartons.csv").write_text(CARTONS)
    (output := folder / "out.jsonl").unlink(missing_ok=True)
    command = [sys.executable, "-m", "app", "batch", orders, "--containers", cartons, "-o", output, *flags]
    started, peak, cpu = time.perf_counter(), 0, {}
    process = psutil.Popen(command, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children()]
            peak = max(peak, sum(member.memory_info().rss for member in family))
            cpu.update({member.pid: sum(member.cpu_times()[:2]) for member in family})
        time.sleep(0.1)
    seconds = time.perf_counter() - started
    with output.open("rb") as lines:
        if process.returncode or sum(1 for _ in lines) != count:
            raise click.ClickException(f"The batch ended with status {process.returncode}, or lost orders.")
    return Run(seconds, sum(cpu.values()), peak / 1e6)


def solutions(output: Path) -> Iterator[Solution]:
    with output.open(encoding="utf-8") as lines:
        for line in lines:
            solution = document.loads(line)
            if not isinstance(solution, Solution) or packing.check(solution) or solution.unplaced:
                raise click.ClickException(f"Order {json.loads(line)['order']} has no valid, whole plan.")
            yield solution


def py3dbp_cost(problem: Problem) -> Decimal:
    """py3dbp fills given bins and knows no prices, so it is asked about each carton, the cheapest first.

    If none holds the whole order, the largest is filled and the rest is packed in the same way.
    """
    from py3dbp import Bin, Item, Packer

    def left_over(carton: ContainerType, rows: list[int]) -> list[int]:
        packer = Packer()
        packer.add_bin(Bin(carton.name, *carton.size, carton.max_weight))
        for row in rows:
            packer.add_item(Item(row, *problem.objects[row].size, problem.objects[row].weight))
        packer.pack(bigger_first=True)
        return list((Counter(rows) - Counter(item.name for item in packer.bins[0].items)).elements())

    waiting = [row for row, item in enumerate(problem.objects) for _ in range(item.count)]
    cartons, cost = sorted(problem.containers, key=lambda carton: carton.price), Decimal(0)
    while waiting:
        volume = sum(prod(problem.objects[row].size) for row in waiting)
        for carton in cartons:
            if (carton is cartons[-1] or volume <= prod(carton.size)) and not (
                rest := left_over(carton, waiting)
            ):
                break
        waiting, cost = rest, cost + carton.price
    return cost


@click.command()
@click.option("--orders", "counts", type=int, multiple=True, default=(10_000, 100_000), show_default=True)
@click.option("--sample", default=300, show_default=True, help="Orders that are solved again for 1 s each.")
@click.option("--rival-sample", default=2000, show_default=True, help="Orders that py3dbp packs.")
@click.option("--iterations", type=int, help="Instead of the default effort.")
@click.option("--seed", default=0, help="Of the orders.")
@rivals_option
def main(
    counts: tuple[int, ...],
    sample: int,
    rival_sample: int,
    iterations: int | None,
    seed: int,
    rivals: Path | None,
) -> None:
    if rivals:
        sys.path += map(str, rivals.glob("[Ll]ib/**/site-packages"))  # py3dbp is pure Python
    if rival_sample and not find_spec("py3dbp"):
        raise click.ClickException("py3dbp is missing. Install it, or give --rivals or --rival-sample 0.")
    compile_kernels()
    flags = [] if iterations is None else ["--iterations", str(iterations)]
    with tempfile.TemporaryDirectory() as name:
        for count in counts:
            run = run_command(Path(name), count, seed, flags)
            print(
                f"{count:,} orders: {count / run.seconds:.0f} a second, {run.seconds:.1f} s, "
                f"{1000 * run.cpu_seconds / count:.2f} ms of CPU each, {run.megabytes:.0f} MB at most",
                flush=True,
            )
        plans = list(islice(solutions(Path(name, "out.jsonl")), max(sample, rival_sample)))
    if compared := plans[:sample]:
        # A proven plan cannot be bettered, so only the others need the second.
        costs = [(p.value, p.value if p.optimal else packing.solve(p.problem, 1.0).value) for p in compared]
        equal, lower = sum(a == b for a, b in costs), sum(a < b for a, b in costs)
        extra = sum(a for a, _ in costs) / sum(b for _, b in costs) - 1
        print(
            f"Against a 1 s solve, {len(costs)} orders: equal cost in {equal / len(costs):.1%}, "
            f"lower in {lower}, total {extra:+.2%}; "
            f"{sum(p.optimal for p in compared) / len(costs):.0%} proven optimal"
        )
    if compared := plans[:rival_sample]:
        started = time.process_time()
        costs = [(plan.value, py3dbp_cost(plan.problem)) for plan in compared]
        each = (time.process_time() - started) / len(costs)
        extra = sum(b for _, b in costs) / sum(a for a, _ in costs) - 1
        print(
            f"py3dbp, {len(costs)} orders: {1000 * each:.2f} ms of CPU each, without reading or writing; "
            f"total cost {extra:+.1%}, dearer in {sum(b > a for a, b in costs)}, "
            f"cheaper in {sum(b < a for a, b in costs)}"
        )


if __name__ == "__main__":
    main()
