"""Cutting bars: column generation on the whole order where it is small enough, and on parts of it."""

from itertools import count
from math import inf

import numpy as np

from packing.search.patterns.bars import Bars
from packing.search.patterns.diving import Effort
from packing.search.patterns.replanning import Replanner
from packing.search.run import Run

WHOLE_TYPES = 400  # up to this many lengths, one program takes the whole order
PART_TYPES = 60  # in a part of it
SMOOTHING = 0.7  # more steadies the duals, and takes more rounds of pricing
FAILURES, NODES = 40, 200
LAST_BAR_ROUNDS, LAST_BAR_ITERATIONS = 4, 12_000  # spent on the last bar of a plan that is proven best


def improve_cuts(run: Run) -> None:
    bars = Bars(run.instance)
    planner = Replanner(run, bars, SMOOTHING)
    types = np.count_nonzero(run.instance.demand)
    # Parts come first where the whole takes long, so that a short run gains something too.
    for turn in count(0 if types <= 2 * PART_TYPES else 2):
        if not run.goes_on(1):
            break
        if types <= WHOLE_TYPES and turn % 4 == 0:
            planner.replan(WHOLE_TYPES, Effort(FAILURES, NODES))
        elif turn % 2 == 0:
            planner.replan(PART_TYPES, Effort(FAILURES // 4))
        else:
            planner.squeeze(PART_TYPES, inf, Effort(2))

    planner = Replanner(run.part(1.0, LAST_BAR_ITERATIONS), bars, SMOOTHING)
    for _ in range(LAST_BAR_ROUNDS):
        if planner.run.budget.spend() and not planner.is_last_emptiest():
            planner.squeeze(PART_TYPES, inf, Effort(2))
