"""Hunts for shapes of problem on which `solve` does clearly worse than it could.

python -m benchmarks.cliffs [--first 0] [--shapes 500] [--seconds 0.5 | --iterations N]
"""

import time
from collections import Counter
from collections.abc import Iterator
from math import prod
from random import Random
from typing import NamedTuple

import click

import packing
from benchmarks.shapes import rewritten, shape, stricter
from packing import Problem, Solution
from packing.grid.grid import Grid
from packing.plans.assemble import assemble
from packing.search.decoder import decode, largest_first
from packing.search.route import load_route, suits_route
from packing.search.run import Budget, Record, Run, Search
from packing.search.towers import suits_towers
from packing.solving import strategy
from packing.solving.samples import samples

CLEARLY = 0.05  # worse by this share
MOST_REWRITTEN = 20_000  # pieces
PATIENCE = 5  # seconds for the plain decoder


class Effort(NamedTuple):
    seconds: float | None
    iterations: int | None
    threads: int

    def solve(self, problem: Problem, share: float = 1.0) -> Solution:
        seconds, iterations = (
            self.seconds and self.seconds * share,
            self.iterations and int(self.iterations * share),
        )
        return packing.solve(problem, seconds, self.threads, iterations=iterations)


def shortfall(solution: Solution, other: Solution) -> float:
    """The share by which `solution` is worse: in volume left out, or else in its value."""
    if solution.problem.objective == "knapsack":
        return 1 - float(solution.value) / float(other.value) if other.value else 0.0
    packed, its_packed = (sum(_volumes(one)) for one in (solution, other))
    if packed != its_packed:
        return 1 - packed / its_packed if its_packed else 0.0
    if solution.value <= other.value:
        return 0.0
    if solution.problem.objective == "bins":  # a nearly empty last container is a near miss
        last = min(_volumes(solution)) / max(_volumes(solution))
        return (float(solution.value) - 1 + last) / float(other.value) - 1
    return float(solution.value) / float(other.value) - 1


def _volumes(solution: Solution) -> list[int]:
    volumes = [prod(map(int, kind.size)) for kind in solution.problem.objects]
    return [sum(map(volumes.__getitem__, packed.objects)) for packed in solution.containers]


def rivals(problem: Problem, effort: Effort, seed: int) -> Iterator[tuple[str, Solution]]:
    if decoded := _decoded(problem, effort):
        yield "the plain decoder", decoded
    yield "a tenth of the time", effort.solve(problem, 0.1)
    if strict := stricter(problem):
        yield "a stricter rule", effort.solve(strict)
    if sum(kind.count for kind in problem.objects) <= MOST_REWRITTEN:
        yield "another spelling", effort.solve(rewritten(problem))
    yield _one_search(problem, effort, seed)


def _decoded(problem: Problem, effort: Effort) -> Solution | None:
    """As by `method="decode"`, but given up where that takes far too long, as in a crowded container."""
    grid, patience = Grid(problem), Budget(PATIENCE)
    string, budget = largest_first(grid.instance), Budget(effort.seconds or float("inf"))
    plan = decode(grid.instance, string, budget, abandoned=lambda: not patience.spend())
    return assemble(problem, grid.packed_containers(plan), 0, 0.0) if plan else None


def _one_search(problem: Problem, effort: Effort, seed: int) -> tuple[str, Solution]:
    """One of our searches, drawn at random, with all the time whatever the table says."""
    grid = Grid(problem, merge=True)
    instance, strip = grid.instance, problem.objective == "strip"
    searches: dict[str, Search] = {"beam": strategy.beam_strip if strip else strategy.pack_patterns}
    if instance.pieces <= 5000:
        searches["local search"] = strategy.move_pieces
    if suits_towers(instance):
        searches["towers"] = strategy.stack_towers
    if suits_route(instance):
        searches["route"] = load_route
    name = Random(seed).choice(sorted(searches))
    run = Run(
        Record(instance),
        Budget(effort.seconds or float("inf"), effort.iterations or float("inf")),
        0,
        effort.threads,
    )
    if name == "local search":
        strategy.decode_by_volume(run)
    searches[name](run)
    return f"{name} alone", assemble(problem, grid.packed_containers(run.record.plan), 0, 0.0)


@click.command()
@click.option("--first", default=0, help="The seed of the first shape.")
@click.option("--shapes", default=500)
@click.option("--most-pieces", default=100_000)
@click.option("--seconds", default=0.5)
@click.option("--iterations", type=int, help="In place of seconds, for a machine that is busy.")
@click.option("--threads", default=2)
def main(
    first: int, shapes: int, most_pieces: int, seconds: float, iterations: int | None, threads: int
) -> None:
    """Print each shape on which some rival plan is clearly better, or the time limit is overrun."""
    effort, flags = Effort(None if iterations else seconds, iterations, threads), Counter[str]()
    for sample in samples():  # so that no shape pays for loading kernels
        sample()
    for seed in range(first, first + shapes):
        problem, started = shape(seed, most_pieces), time.process_time()
        solution = effort.solve(problem)
        found = {}
        if effort.seconds and solution.seconds > 1.1 * effort.seconds + 0.2:
            found["late"] = f"{solution.seconds:.2f} s"
        others = {} if solution.optimal else dict(rivals(problem, effort, seed))
        respelt = others.pop("another spelling", solution)
        if (share := max(shortfall(solution, respelt), shortfall(respelt, solution))) > CLEARLY:
            found["another spelling"] = f"{share:.0%}"
        for name, other in others.items():
            if (share := shortfall(solution, other)) > CLEARLY:
                found[name] = f"{share:.0%} ({other.value})"
        flags.update(found.keys())
        if found:
            cpu = time.process_time() - started
            print(
                f"{seed}: {problem.name}: {solution.value}, bound {solution.bound}: {found} [{cpu:.0f} s]",
                flush=True,
            )
    print(f"{shapes} shapes; flags: {dict(flags)}")


if __name__ == "__main__":
    main()
