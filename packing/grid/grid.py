"""From a `Problem` to an `Instance`, and from its plans back to exact decimals."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from math import inf, prod

import numpy as np
from numpy.typing import NDArray

from packing.grid.instance import NO_PAYLOAD_LIMIT, Instance
from packing.grid.plan import Load
from packing.grid.scale import Scale, exact_sum
from packing.model.numbers import Number
from packing.model.placement import Lock, PackedContainer, Placement
from packing.model.problem import ContainerType, Problem
from packing.model.turns import turns_of

MOST_TURNS = 120  # of one object type: all of them up to five dimensions
LONGEST = 2**61  # steps; sums of two lengths stay within 64 bits


class Grid:
    """The integer grid of one problem. It also holds the given placements exactly."""

    def __init__(self, problem: Problem, known: Sequence[PackedContainer] = ()) -> None:
        self.problem = problem
        self._known: list[PackedContainer | Lock] = [
            *problem.locked,
            *{id(one): one for one in known}.values(),
        ]
        self._gaps = axis_gaps(problem)
        lengths = [problem.gap, *(side for kind in problem.objects for side in kind.size)]
        for packed in self._known:
            trim = problem.containers[packed.type].trim
            lengths += [exact_sum(x, -trim) for x in {x for one in packed.placements for x in one.position}]
        self.lengths = Scale(lengths)
        self._gap_steps = [self.lengths.steps(gap) for gap in self._gaps]
        # Prices and values matter only to their own objectives, or to break ties.
        prices, worths = [kind.price for kind in problem.containers], [kind.worth for kind in problem.objects]
        self.prices, self.worths = Scale(prices), Scale(worths)
        self.instance = self._instance(
            tuple(map(self.prices.steps, prices)), tuple(map(self.worths.steps, worths))
        )

    def packed_container(self, load: Load) -> PackedContainer:
        """A load in the problem's own numbers, in the same order."""
        trim = self.problem.containers[load.container].trim
        steps = load.positions.ravel().tolist()
        place = {step: exact_sum(self.lengths.number(step), trim) for step in set(steps)}
        positions = zip(*[map(place.__getitem__, steps)] * self.instance.dimension, strict=True)
        turns = load.turns.tolist()
        size = self._true_sizes(list(set(turns)))
        objects = self.instance.turn_object[load.turns].tolist()
        return PackedContainer(
            load.container, tuple(map(Placement, objects, positions, map(size.__getitem__, turns)))
        )

    def load(self, packed: PackedContainer | Lock) -> Load:
        """A valid container, one of those known to the grid, as a load."""
        trim = self.problem.containers[packed.type].trim
        turns = [self._turn_numbers[one.object, one.size] for one in packed.placements]
        positions = [
            self.lengths.steps(exact_sum(x, -trim)) for one in packed.placements for x in one.position
        ]
        shape = (len(turns), self.instance.dimension)
        return Load(packed.type, np.array(turns, np.int64), np.array(positions, np.int64).reshape(shape))

    def objective_number(self, value: int) -> Number:
        """A `Score.value`, or a bound on it, as the objective counts it."""
        axis = self.instance.open_axis
        if axis is not None:
            trim = self.problem.containers[0].trim
            return exact_sum(self.lengths.number(value - self._gap_steps[axis]), trim, trim) if value else 0
        if self.problem.objective == "knapsack":
            return self.worths.number(-value)
        return self.prices.number(value) if self.problem.objective == "cost" else value

    def true_size(self, turn: int) -> tuple[Number, ...]:
        return self._true_sizes([turn])[turn]

    def _true_sizes(self, turns: list[int]) -> dict[int, tuple[Number, ...]]:
        steps = (self.instance.turn_size[turns] - self._gap_steps).ravel().tolist()
        side = {step: self.lengths.number(step) for step in set(steps)}
        sizes = zip(*[map(side.__getitem__, steps)] * self.instance.dimension, strict=True)
        return dict(zip(turns, sizes, strict=True))

    @cached_property
    def _turn_numbers(self) -> dict[tuple[int, tuple[Number, ...]], int]:
        objects = self.instance.turn_object.tolist()
        sizes = self._true_sizes(list(range(len(objects))))
        return {(kind, sizes[turn]): turn for turn, kind in enumerate(objects)}

    def _instance(self, costs: tuple[int, ...], values: tuple[int, ...]) -> Instance:
        problem, objects = self.problem, self.problem.objects
        sizes = [[self.lengths.steps(side) for side in kind.size] for kind in objects]
        pieces = sum(kind.count for kind in objects)
        room = np.array([self._room(kind, sizes) for kind in problem.containers], np.int64)
        stocks = map(problem.stock, range(len(room)))
        stock = np.array([pieces if count is None else min(count, pieces) for count in stocks], np.int64)
        weight, payload = _weights(problem)

        turn_object, turn_size, all_turns = self._turns(sizes, room)
        admits = self._admits(turn_object, turn_size, room) & (stock > 0)[:, None]
        admits &= weight[turn_object] <= payload[:, None]
        usable = admits.any(axis=0)
        turn_object, turn_size = turn_object[usable], turn_size[usable]
        first_turn = turn_object.searchsorted(np.arange(len(objects) + 1))
        demand = np.array([kind.count for kind in objects], np.int64) * (first_turn[1:] > first_turn[:-1])
        # With a gap that is not vertical, turns of one object differ in volume: the least counts.
        volumes = [0] * len(objects)
        for kind, size in zip(turn_object.tolist(), turn_size.tolist(), strict=True):
            volumes[kind] = min(volumes[kind] or prod(size), prod(size))

        wanted = [kind for kind in objects if kind.count]
        stops = sorted({kind.stop for kind in wanted if kind.stop is not None})
        rank = {stop: number for number, stop in enumerate(stops, 1)} if len(stops) > 1 else {}
        restricted = any(kind.floor_only or kind.max_load is not None for kind in wanted)
        open_sides = [axis for axis, side in enumerate(problem.containers[0].size) if side is None]
        return Instance(
            objective=problem.objective,
            load_direction=tuple(axis - 1 for axis in problem.load_direction or range(1, room.shape[1] + 1)),
            open_axis=open_sides[0] if open_sides else None,
            room=room,
            stock=np.minimum(stock, 1) if open_sides else stock,
            costs=costs,
            payload=payload,
            demand=demand,
            volumes=tuple(volumes),
            values=values,
            weight=weight,
            first_turn=first_turn,
            turn_object=turn_object,
            turn_size=turn_size,
            admits=np.ascontiguousarray(admits[:, usable]),
            all_turns=all_turns,
            guillotine=problem.guillotine,
            stacking=bool(problem.support or rank or restricted),
            support=Fraction(problem.support),
            gap=self._gap_steps[0],
            mass=np.array([float(kind.weight) for kind in objects]),
            max_load=np.array([inf if kind.max_load is None else float(kind.max_load) for kind in objects]),
            floor_only=np.array([kind.floor_only for kind in objects], bool),
            stop=np.array([rank.get(kind.stop or 0, 0) for kind in objects], np.int64),
        )

    def _room(self, kind: ContainerType, sizes: list[list[int]]) -> list[int]:
        room = []
        for axis, (side, gap) in enumerate(zip(kind.size, self._gap_steps, strict=True)):
            if side is None:
                ends = [one.position[axis] for packed in self._known for one in packed.placements]
                counts = (one.count for one in self.problem.objects)
                row = sum(count * (max(size) + gap) for count, size in zip(counts, sizes, strict=True))
                room.append(min(row + self.lengths.steps(max(ends, default=0)) + 1, LONGEST))
            else:
                inside = self.lengths.steps(exact_sum(side, -kind.trim, -kind.trim))
                room.append(inside + gap if inside > 0 else 0)
        return room

    def _turns(
        self, sizes: list[list[int]], room: NDArray[np.int64]
    ) -> tuple[NDArray[np.int64], NDArray[np.int64], bool]:
        owners, turns, complete = [], [], True
        for row, (kind, size) in enumerate(zip(self.problem.objects, sizes, strict=True)):
            own = list(islice(turns_of(size, kind.rotation), MOST_TURNS + 1)) if kind.count else []
            if len(own) > MOST_TURNS:
                own, complete = self._sampled_turns(row, size, room), False
            owners += [row] * len(own)
            turns += own
        grown = np.array(turns, np.int64).reshape(len(turns), room.shape[1]) + self._gap_steps
        return np.array(owners, np.int64), grown, complete

    def _sampled_turns(self, row: int, size: list[int], room: NDArray[np.int64]) -> list[tuple[int, ...]]:
        """Some orders of the sides. Matching long sides to long sides fits whenever any order does."""
        matched = np.sort(size)[room.argsort(axis=1).argsort(axis=1)].tolist()
        drawn = np.random.default_rng(0).permuted(np.tile(size, (MOST_TURNS, 1)), axis=1).tolist()
        placed = [one.size for packed in self._known for one in packed.placements if one.object == row]
        known = [list(map(self.lengths.steps, turn)) for turn in placed]
        return list(dict.fromkeys(map(tuple, [size, *matched, *known, *drawn])))

    def _admits(
        self, turn_object: NDArray[np.int64], turn_size: NDArray[np.int64], room: NDArray[np.int64]
    ) -> NDArray[np.bool_]:
        admits = np.empty((len(room), len(turn_object)), bool)
        materials = [kind.material for kind in self.problem.objects]
        for row, kind in enumerate(self.problem.containers):
            limit = room[row].copy()
            for axis, opening in enumerate(kind.door or (), 1):
                limit[axis] = min(int(limit[axis]), self.lengths.steps(opening) + self._gap_steps[axis])
            admits[row] = (turn_size <= limit).all(axis=1)
            if any(materials):
                admits[row] &= np.array([name in ("", kind.material) for name in materials])[turn_object]
        return admits


def axis_gaps(problem: Problem) -> list[Number]:
    """The gap along each axis. Boxes that must rest on each other have none between them."""
    return [0 if axis == 2 and problem.support else problem.gap for axis in range(problem.dimension)]


def _weights(problem: Problem) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    limits = [kind.max_weight for kind in problem.containers]
    weights = [kind.weight if any(limit is not None for limit in limits) else 0 for kind in problem.objects]
    scale = Scale(weights)
    payload = [NO_PAYLOAD_LIMIT if limit is None else scale.steps(limit) for limit in limits]
    return np.array([scale.steps(weight) for weight in weights], np.int64), np.array(payload, np.int64)
