"""Filters for a list of potential containers."""

import heapq
from collections.abc import Sequence
from math import prod
from operator import le

from packing.model.placement import PotentialContainer
from packing.model.problem import Problem
from packing.model.turns import placed_turns


def largest(spaces: Sequence[PotentialContainer], count: int) -> list[PotentialContainer]:
    """By volume, largest first."""
    return heapq.nlargest(count, spaces, key=lambda space: prod(space.size))


def holding(spaces: Sequence[PotentialContainer], problem: Problem, row: int) -> list[PotentialContainer]:
    """Those that are large enough for an object as it is cut, in some allowed turn."""
    if problem.rotation(row) == "any":  # sorting spares the thousands of turns of many dimensions
        sides = sorted(problem.cut_size(row))
        return [space for space in spaces if all(map(le, sides, sorted(space.size)))]
    turns = list(placed_turns(problem, row))
    return [space for space in spaces if any(all(map(le, turn, space.size)) for turn in turns)]
