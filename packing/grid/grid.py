"""The integer grid of one problem: its `Instance`, and the way between loads and exact decimals."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, chain, pairwise

import numpy as np

from packing.grid.building import InstanceBuilder, obstacle_coordinates
from packing.grid.instance import Integers
from packing.grid.kinds import deal_rows, merged, row_by_row
from packing.grid.plan import Load, Plan
from packing.grid.scale import Scale, exact_sum
from packing.grid.weighing import standing_lengths
from packing.model.numbers import EXACT, Number, decimal_places
from packing.model.placement import Lock, PackedContainer, PlacementArrays
from packing.model.problem import Problem


class Grid:
    """It holds the problem's locks and the `known` containers exactly.

    Object types are the problem's rows or, with `merge`, what no rule tells apart.
    """

    def __init__(
        self, problem: Problem, known: Sequence[PackedContainer] = (), *, merge: bool = False
    ) -> None:
        self.problem = problem
        given: list[PackedContainer | Lock] = [*problem.locked, *{id(one): one for one in known}.values()]
        sides = list(chain.from_iterable(map(problem.cut_size, range(len(problem.objects)))))
        coordinates = [*map(obstacle_coordinates, problem.containers), *map(self._coordinates, given)]
        self.lengths = Scale(chain([problem.gap], sides, standing_lengths(problem), *coordinates))
        self._gap_steps = self.lengths.all_steps(problem.gaps)
        sizes = np.array(self.lengths.all_steps(sides), np.int64).reshape(-1, problem.dimension)
        self.kinds = (merged if merge else row_by_row)(problem, sizes)

        prices, knapsack = [kind.price for kind in problem.containers], problem.objective == "knapsack"
        worths = list(map(problem.worth, self.kinds.first_row.tolist())) if knapsack else []
        self.prices, self.worths = Scale(prices), Scale(worths)
        self.instance = InstanceBuilder(problem, self.kinds, self.lengths, given).instance(
            tuple(self.prices.all_steps(prices)), tuple(self.worths.all_steps(worths)) if knapsack else None
        )

    def packed_containers(self, plan: Plan) -> list[PackedContainer]:
        """One for each copy of each load. The plan begins with the problem's locks, which keep their rows."""
        if not plan:
            return []
        if len(self.kinds.first_row) == len(self.problem.objects):
            rows = [self.kinds.first_row[self.instance.turn_object[load.turns]] for load in plan]
            packed = self._packed(plan, rows)
            return [one for one, load in zip(packed, plan, strict=True) for _ in range(load.copies)]
        # Copies of a load stay one container as long as they are dealt the same rows.
        numbers = [number for number, load in enumerate(plan) for _ in range(load.copies)]
        rows = self._dealt([plan[number] for number in numbers])
        keys = [(number, own.tobytes()) for number, own in zip(numbers, rows, strict=True)]
        distinct = dict(zip(keys, rows, strict=True))
        packed = self._packed([plan[number] for number, _ in distinct], list(distinct.values()))
        return list(map(dict(zip(distinct, packed, strict=True)).__getitem__, keys))

    def load_of(self, packed: PackedContainer | Lock) -> Load:
        """A valid container, one of those known to the grid, as a load."""
        kinds = self.kinds.of_row[[one.object for one in packed.placements]].tolist()
        turns = [
            self._turn_numbers[kind, one.size] for kind, one in zip(kinds, packed.placements, strict=True)
        ]
        positions = np.array(self.lengths.all_steps(self._coordinates(packed)), np.int64)
        return Load(packed.type, np.array(turns, np.int64), positions.reshape(-1, self.problem.dimension))

    def objective_number(self, value: int) -> Number:
        """A `Score.value`, or a bound on it, as the objective counts it."""
        axis = self.instance.open_axis
        if axis is not None:
            trims = self.problem.containers[0].trims[axis]
            return exact_sum(self.lengths.number(value - self._gap_steps[axis]), *trims) if value else 0
        if self.problem.objective == "knapsack":
            return self.worths.number(-value)
        return self.prices.number(value) if self.problem.objective == "cost" else value

    def true_size(self, turn: int) -> tuple[Number, ...]:
        return self._true_sizes(np.array([turn]))[0]

    def _coordinates(self, packed: PackedContainer | Lock) -> list[Number]:
        """Those of every position, measured from the trim."""
        trims = [low for low, _ in self.problem.containers[packed.type].trims]
        return [
            exact_sum(x, -trim) if trim else x
            for one in packed.placements
            for x, trim in zip(one.position, trims, strict=True)
        ]

    def _dealt(self, loads: list[Load]) -> list[Integers]:
        """The rows of each load's pieces."""
        starts = np.cumsum([0, *(len(load.turns) for load in loads)]).tolist()
        pieces = self.instance.turn_object[np.concatenate([load.turns for load in loads])]
        rows = np.full(len(pieces), -1)
        for lock, load, start in zip(self.problem.locked, loads, starts, strict=False):
            places = {tuple(position): at for at, position in enumerate(load.positions.tolist(), start)}
            for position, one in zip(self.load_of(lock).positions.tolist(), lock.placements, strict=True):
                rows[places[tuple(position)]] = one.object
        free, counts = rows < 0, np.array([kind.count for kind in self.problem.objects])
        rows[free] = deal_rows(
            self.kinds, counts - np.bincount(rows[~free], minlength=len(counts)), pieces[free]
        )
        return [rows[start:end] for start, end in pairwise(starts)]

    def _packed(self, loads: Sequence[Load], rows: Sequence[Integers]) -> list[PackedContainer]:
        """All at once, since a plan may have thousands of small loads."""
        counts, containers = [len(load.turns) for load in loads], [load.container for load in loads]
        positions = np.concatenate([load.positions for load in loads])
        sizes = self.instance.turn_size[np.concatenate([load.turns for load in loads])] - self._gap_steps
        places, step, trims = self._decimals
        wide = int((positions + sizes).max()) * step >= 2**62  # as the far end of a very long strip may be
        if wide:
            positions, sizes = positions.astype(object), sizes.astype(object)
        positions, sizes = positions * step + trims[containers].repeat(counts, axis=0), sizes * step
        make = _listed if wide else PackedContainer.of_arrays
        return [
            make(container, PlacementArrays(own, positions[start:end], sizes[start:end], places))
            for container, own, (start, end) in zip(
                containers, rows, pairwise(accumulate([0, *counts])), strict=True
            )
        ]

    @cached_property
    def _decimals(self) -> tuple[int, int, Integers]:
        """The decimal places of positions, and in units of the last: a step, and each type's low trims."""
        step, trims = (
            self.lengths.number(1),
            [[low for low, _ in kind.trims] for kind in self.problem.containers],
        )
        places = max(map(decimal_places, {step, *chain(*trims)}))
        units = {number: int(EXACT.scaleb(number, places)) for number in {step, *chain(*trims)}}
        return places, units[step], np.array([[units[trim] for trim in own] for own in trims], np.int64)

    def _true_sizes(self, turns: Integers) -> list[tuple[Number, ...]]:
        steps = (self.instance.turn_size[turns] - self._gap_steps).ravel().tolist()
        side = {step: self.lengths.number(step) for step in set(steps)}
        return list(zip(*[map(side.__getitem__, steps)] * self.instance.dimension, strict=True))

    @cached_property
    def _turn_numbers(self) -> dict[tuple[int, tuple[Number, ...]], int]:
        objects = self.instance.turn_object.tolist()
        sizes = self._true_sizes(np.arange(len(objects)))
        return {key: turn for turn, key in enumerate(zip(objects, sizes, strict=True))}


def _listed(container: int, arrays: PlacementArrays) -> PackedContainer:
    return PackedContainer(container, arrays.placements())
