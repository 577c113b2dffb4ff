"""How a budget is spent: narrow beams try every tactic, and ever wider ones the best of them."""

from collections.abc import Callable
from math import ceil

from packing.search.beam.beam import Beam
from packing.search.beam.tactics import Tactic
from packing.search.run import Budget

GROWTH = 2.0  # of the width from round to round
BRANCHING_POWER = 0.8  # children a node are the width to this power
WIDEST = 2000  # bounds memory; it takes millions of greedy passes a level


def branching(width: float) -> int:
    return ceil(width**BRANCHING_POWER) + 1


def widen(
    beam_of: Callable[[Tactic], Beam], tactics: list[Tactic], widest: float, budget: Budget, seed: int
) -> None:
    beam = beam_of(tactics[0])
    width = 1
    while True:
        beam.run(width, branching(width), budget)
        if beam.is_unbeatable or not budget.spend() or width >= min(widest, WIDEST) or beam.exhausted:
            return
        width = int(min(width * GROWTH, widest, WIDEST))
