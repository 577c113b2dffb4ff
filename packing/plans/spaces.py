"""Filters for a list of potential containers."""

import heapq
from collections.abc import Sequence
from math import prod
from operator import le

from packing.model.placement import PotentialContainer
from packing.model.problem import ObjectType
from packing.model.turns import allowed_turns


def largest(spaces: Sequence[PotentialContainer], count: int) -> list[PotentialContainer]:
    """By volume, largest first."""
    return heapq.nlargest(count, spaces, key=lambda space: prod(space.size))


def holding(spaces: Sequence[PotentialContainer], kind: ObjectType) -> list[PotentialContainer]:
    """Those that are large enough for the object, in some allowed turn."""
    if kind.rotation == "any":  # sorting spares the thousands of turns of many dimensions
        return [space for space in spaces if all(map(le, sorted(kind.size), sorted(space.size)))]
    turns = list(allowed_turns(kind))
    return [space for space in spaces if any(all(map(le, turn, space.size)) for turn in turns)]
