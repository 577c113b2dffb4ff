"""Exact placements as arrays of floats, which is all that drawing and picking need."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from packing import PackedContainer, Placement, Problem
from packing.model.placement import PotentialContainer

from .facts import Kept

# NumPy holds the interpreter while it reads a list, so long ones go in parts.
_PART = 4096


class Cuboids(NamedTuple):
    """The near and far corners of boxes, one row each."""

    low: np.ndarray
    high: np.ndarray

    def take(self, rows: np.ndarray | Sequence[int] | slice) -> "Cuboids":
        return Cuboids(self.low[rows], self.high[rows])

    def shifted(self, offset: np.ndarray) -> "Cuboids":
        return Cuboids(self.low + offset, self.high + offset)

    @property
    def centres(self) -> np.ndarray:
        return (self.low + self.high) / 2

    @property
    def sizes(self) -> np.ndarray:
        return self.high - self.low


def joined(parts: Sequence[Cuboids]) -> Cuboids:
    empty = np.empty((0, 3))
    return Cuboids(*map(np.concatenate, zip(*parts, strict=True))) if parts else Cuboids(empty, empty)


def boxes_of(items: Sequence[Placement] | Sequence[PotentialContainer], dimension: int) -> Cuboids:
    numbers = np.empty((len(items), 2 * dimension))
    for start in range(0, len(items), _PART):
        part = chain.from_iterable([item.position + item.size for item in items[start : start + _PART]])
        numbers[start : start + _PART] = np.fromiter(part, float).reshape(-1, 2 * dimension)
    low = numbers[:, :dimension]
    return Cuboids(low, low + numbers[:, dimension:])


class Pieces(NamedTuple):
    boxes: Cuboids
    objects: np.ndarray


@Kept
def pieces_of(problem: Problem, packed: PackedContainer) -> Pieces:
    objects = np.array([placement.object for placement in packed.placements], int)
    return Pieces(boxes_of(packed.placements, problem.dimension), objects)


def extent_of(problem: Problem, packed: PackedContainer) -> np.ndarray:
    """The container's size. A strip ends where its load does."""
    kind = problem.containers[packed.type]
    high = pieces_of(problem, packed).boxes.high
    longest = max((float(side) for side in kind.size if side is not None), default=1.0)
    reach = (
        high.max(axis=0) + np.array(kind.trims, float)[:, 1]
        if len(high)
        else np.full(problem.dimension, longest)
    )
    return np.array([reach[axis] if side is None else float(side) for axis, side in enumerate(kind.size)])
