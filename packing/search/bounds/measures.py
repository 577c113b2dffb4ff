"""Measures: a share for each shape, such that whatever fits in the container sums to 1 at most.

A product of one conservative scale for each axis is a measure (Fekete and Schepers). So are the share of
the payload, and the members of a set of which no two fit together.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from math import isqrt

import numpy as np

from packing.search.bounds.dual_feasible import scale_family
from packing.search.bounds.lines import Floats, Ints, improve_scale, new_program
from packing.search.bounds.shapes import Shapes

CLIMB_WORK = 1_000_000  # multiplications in one step of the climb over families of scales
MOST_SCALES = 120  # in one axis's family
MOST_PROGRAM_SIZES = 160  # distinct sizes in the linear program of one axis; more are rounded down
MOST_PROGRAM_CELLS = 30_000  # in its knapsack table; a finer grid is rounded down
PIVOTS_PER_SIZE = 12
MOST_CLIQUE_SHAPES = 600


class Axis:
    """The distinct sides along one axis, and their scales."""

    def __init__(self, shapes: Shapes, axis: int, most_scales: int) -> None:
        self.shapes, self.room = shapes, shapes.room[axis]
        self.sides = shapes.sides[:, axis]
        self.is_open = axis == shapes.open_axis
        if self.is_open:  # the measure of a strip is a length
            self.family = self.sides[None, :].astype(np.float64)
            return
        sizes, index, limits = self._group(self.sides)
        self.family = scale_family(sizes, limits, self.room, most_scales)[:, index]
        if axis == 2 and shapes.on_floor.any():
            self.family = np.vstack([self.family, shapes.on_floor])

    def _group(self, sides: Ints) -> tuple[Ints, Ints, Ints]:
        """The distinct sides, which of them each shape has, and how many pieces can show each."""
        sizes, index = np.unique(sides, return_inverse=True)
        objects = len(self.shapes.counts)
        pairs = np.unique(index * objects + self.shapes.owner)
        limits = np.bincount(pairs // objects, self.shapes.counts[pairs % objects], len(sizes))
        return sizes, index, limits.astype(np.int64)

    @cached_property
    def _coarse(self) -> tuple[int, Ints, Ints, Ints]:
        """The row on a grid small enough for the program. Rounding sides down keeps every scale valid."""
        kinds = min(len(np.unique(self.sides)), MOST_PROGRAM_SIZES)
        unit = int(np.gcd.reduce(self.sides))
        unit *= -(-(self.room // unit) * kinds // MOST_PROGRAM_CELLS)
        sides = self.sides // unit
        sizes = np.unique(sides)
        if len(sizes) > kinds:
            sizes = sizes[np.linspace(0, len(sizes) - 1, kinds).astype(np.int64)]
            sides = sizes[np.searchsorted(sizes, sides, side="right") - 1]
        return self.room // unit, *self._group(sides)

    def better_scale(self, demand: Floats, beat: float) -> Floats | None:
        """A scale whose sum over `demand` passes `beat`, found by linear programming."""
        if self.is_open:
            return None
        room, sizes, index, limits = self._coarse
        grouped = np.bincount(index, demand, len(sizes)).astype(np.float64)
        used = np.flatnonzero((grouped > 0) & (sizes > 0))
        if not len(used):
            return None
        found, program = np.zeros(len(used)), new_program(sizes[used], limits[used], room)
        pivots = PIVOTS_PER_SIZE * len(used) + 20
        if improve_scale(program, grouped[used], beat, pivots, found) <= beat:
            return None
        scale = np.zeros(len(sizes))
        scale[used] = found
        return scale[index]


class Measures:
    """Finds measures of one container under which given amounts of its shapes weigh much."""

    def __init__(self, shapes: Shapes) -> None:
        self.shapes = shapes
        self._most_scales = max(4, min(MOST_SCALES, isqrt(CLIMB_WORK // len(shapes.owner))))
        self._axes = [Axis(shapes, axis, self._most_scales) for axis in range(len(shapes.room))]
        self._random = np.random.default_rng(0)

    def plain(self) -> list[Floats]:
        """Volume, and weight where there is a payload."""
        volume = np.prod([axis.family[0] for axis in self._axes], axis=0)
        return [volume, self.shapes.weight_share] if self.shapes.weight_share.any() else [volume]

    def search(self, amounts: Floats, tries: int, running: Callable[[], bool]) -> Iterator[Floats]:
        """Promising measures, the cheapest to find first. `tries` of them are refined by programs."""
        peaks = self._climb(amounts, max(tries, 3))
        for scales in peaks:
            yield scales.prod(axis=0)
        if self.shapes.open_axis is None:
            yield self._clique(amounts)
        plain = np.array([axis.family[0] for axis in self._axes])
        for attempt, scales in enumerate([peaks[0], plain, *peaks[1:]][:tries]):
            yield from self._refine(scales, amounts, attempt, running)

    def _climb(self, amounts: Floats, keep: int) -> list[Floats]:
        """The best distinct products of family scales, reached by changing one axis at a time."""
        used = np.flatnonzero(amounts)
        families = [axis.family[:, used] for axis in self._axes]
        starts = max(self._most_scales, 2)
        choices = np.array([self._random.permutation(np.arange(starts) % len(f)) for f in families])
        choices[:, 0], choices[:, 1] = 0, [min(1, len(family) - 1) for family in families]
        for step in range(2 * len(families)):
            axis = step % len(families)
            demand = np.tile(amounts[used], (choices.shape[1], 1))
            for other, family in enumerate(families):
                if other != axis:
                    demand *= family[choices[other]]
            # einsum, since a matrix product would wake BLAS threads that compete with the search.
            sums = np.einsum("st,kt->sk", demand, families[axis])
            choices[axis] = sums.argmax(axis=1)
            _, distinct = np.unique(-sums.max(axis=1), return_index=True)
            choices = choices[:, distinct]
        return [
            np.array([axis.family[scale] for axis, scale in zip(self._axes, choice, strict=True)])
            for choice in choices.T[:keep]
        ]

    def _refine(
        self, scales: Floats, amounts: Floats, first: int, running: Callable[[], bool]
    ) -> Iterator[Floats]:
        """Caprara and Monaci's method: optimise each axis's scale in turn, with the others fixed."""
        scales, dimension, settled = scales.copy(), len(scales), 0
        for step in range(first, first + 3 * dimension):
            if settled == dimension or not running():
                return
            axis = step % dimension
            demand = amounts * np.delete(scales, axis, axis=0).prod(axis=0)
            scale = self._axes[axis].better_scale(demand, float((demand * scales[axis]).sum()))
            settled += 1
            if scale is not None:
                scales[axis], settled = scale, 1
                yield scales.prod(axis=0)

    def _clique(self, amounts: Floats) -> Floats:
        """1 for each shape of a heavy set in which no two pieces fit together, grown greedily."""
        shapes = self.shapes
        bulk = (shapes.sides / np.array(shapes.room, dtype=np.float64)).prod(axis=1)
        members = np.argsort(-bulk, kind="stable")[:MOST_CLIQUE_SHAPES]
        clash = np.ones((len(members), len(members)), dtype=bool)
        for sides, room in zip(shapes.sides[members].T, shapes.room, strict=True):
            clash &= sides[:, None] + sides > room
        owner = shapes.owner[members]
        clash |= (owner[:, None] == owner) & (shapes.counts[owner] == 1)
        measure = np.zeros(len(amounts))
        candidates = np.flatnonzero(clash.diagonal())
        kept = np.einsum("ij,j->i", clash[:, candidates], amounts[members[candidates]])
        while len(candidates):
            chosen = candidates[kept[candidates].argmax()]
            measure[members[chosen]] = 1.0
            staying = clash[chosen, candidates] & (candidates != chosen)
            leaving = candidates[~staying]
            kept -= np.einsum("ij,j->i", clash[:, leaving], amounts[members[leaving]])
            candidates = candidates[staying]
        return measure
