"""Many containers of boxes: rounds of replanning, with an ever wider beam."""

from collections.abc import Iterator
from math import inf

import numpy as np

from packing.search.patterns.boxes import Boxes
from packing.search.patterns.diving import Effort
from packing.search.patterns.replanning import Replanner
from packing.search.run import Run

PROGRAM_TYPES = 40  # up to this many object types, column generation pays
WHOLE_LOADS = 30  # a plan of more distinct loads is replanned in parts only
ALL_TYPES = 2**62
WIDEST = 512
SMOOTHING = 0.3
FAILURES, NODES = 3, 100
LAST_CONTAINER_ITERATIONS = 30_000  # spent on the last container of a plan that is proven best


def improve_loads(run: Run) -> None:
    boxes = Boxes(run.instance, run.seed, run.threads)
    planner = Replanner(run, boxes, SMOOTHING)
    while run.goes_on(1):
        for _ in _round(planner, boxes):
            if not run.goes_on(1):
                break
        else:
            boxes.width = min(2 * boxes.width or 1, WIDEST)

    planner = Replanner(run.part(1.0, LAST_CONTAINER_ITERATIONS), boxes, SMOOTHING)
    for boxes.width, containers in ((1, 2), (1, 4), (2, 3), (4, 2)):
        if planner.run.budget.spend() and not planner.is_last_emptiest():
            planner.squeeze(ALL_TYPES, containers, None)


def _round(planner: Replanner, boxes: Boxes) -> Iterator[None]:
    """Each step at the present width, cheapest first."""
    planner.start()
    types, loads = int(np.count_nonzero(planner.instance.demand)), len(planner.usage)
    containers = sum(copies for _, copies in planner.usage)
    effort = Effort(FAILURES, NODES, root_rounds=5 * types + 10, step_rounds=types + 2)
    if loads <= WHOLE_LOADS:
        yield boxes.correct(planner.repack(inf))
    if types <= min(PROGRAM_TYPES, 3 * containers) and containers > 1:
        yield planner.replan(ALL_TYPES, inf, effort)
        yield planner.squeeze(ALL_TYPES, inf, effort._replace(failures=0, nodes=0))
    for turn in range(max(2, loads // 2)):
        part = 2 + turn % 5
        if containers > part:
            yield boxes.correct(planner.repack(part))
        if containers > 1 and len(planner.instance.stock) > 1:
            yield planner.squeeze(ALL_TYPES, part, None)
    if loads <= WHOLE_LOADS and containers > 1:
        yield boxes.correct(planner.repack(inf))
