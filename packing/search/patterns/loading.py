"""Many containers of boxes: rounds of replanning, with an ever wider beam."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle, islice
from math import inf

import numpy as np

from packing.search.patterns.beam_source import BeamSource
from packing.search.patterns.diving import Effort
from packing.search.patterns.replanning import Replanner
from packing.search.run import Run

PROGRAM_TYPES, TYPES_A_CONTAINER = 40, 3  # up to so many object types, column generation pays
PARTS = (2, 3, 4, 5, 6)  # containers packed again at once
FLEET_PARTS = (2, 4, 10)  # and those that are tried in a cheaper set of types
FEW_LOADS = 30  # distinct ones; for more, a round takes long
ALL_TYPES = 2**62
WIDEST = 512
SMOOTHING = 0.3  # the pull of prices toward volume, which is what the beam does best
FAILURES, NODES = 3, 100
LAST_CONTAINER_STEPS = ((1, 2), (1, 4), (2, 3), (4, 2))  # beam width, containers
LAST_CONTAINER_ITERATIONS = 30_000  # spent on the last container of a plan that is proven best


def improve_loads(run: Run) -> None:
    # Taken out of the record, so that no two threads share it.
    source = run.record.learnt.pop(BeamSource, None) or BeamSource(run.instance, run.seed)
    source.threads = run.threads
    planner = Replanner(run, source, SMOOTHING)
    while run.goes_on(1):
        for step in _round(planner, source):
            step()
            if not run.goes_on(1):
                break
        else:
            source.width = min(2 * source.width or 1, WIDEST)
    if not run.record.proven:
        run.record.learnt[BeamSource] = source
        return

    planner = Replanner(run.part(1.0, LAST_CONTAINER_ITERATIONS), source, SMOOTHING)
    for width, containers in LAST_CONTAINER_STEPS:
        source.width = width
        if planner.run.budget.spend() and not planner.is_last_emptiest():
            planner.squeeze(ALL_TYPES, containers, None)


def _round(planner: Replanner, source: BeamSource) -> Iterator[Callable[[], None]]:
    """The steps to take at one width."""

    def repack(most_containers: float) -> None:
        source.correct(planner.repack(most_containers))

    planner.start()
    types, loads = int(np.count_nonzero(planner.instance.demand)), len(planner.usage)
    containers = sum(copies for _, copies in planner.usage)
    before = planner.run.record.score
    yield partial(repack, inf)
    if planner.instance.objective == "cost" and len(planner.instance.stock) > 1:
        for part in sorted({min(part, containers) for part in FLEET_PARTS}):
            yield partial(planner.change_fleet, part)
    if loads > FEW_LOADS and (not source.width or planner.run.record.score < before):
        return  # a wider beam over the whole order gains more than mending its parts
    if containers > 1 and types <= min(PROGRAM_TYPES, TYPES_A_CONTAINER * containers):
        # Pricing by beam search never proves that no pattern is left, so its rounds are counted.
        effort = Effort(FAILURES, NODES, root_rounds=5 * types + 10, step_rounds=types + 2)
        yield partial(planner.replan, ALL_TYPES, effort)
        yield partial(planner.squeeze, ALL_TYPES, inf, effort._replace(failures=0, nodes=0))
    for part in islice(cycle(PARTS), max(2, loads // 2)):
        if containers > part:
            yield partial(repack, part)
        if containers > 1 and len(planner.instance.stock) > 1:
            yield partial(planner.squeeze, ALL_TYPES, part, None)
    if containers > 1 and loads <= FEW_LOADS:
        yield partial(repack, inf)
