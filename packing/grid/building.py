"""From a `Problem` to an `Instance`."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from math import inf

import numpy as np
from numpy.typing import NDArray

from packing.grid.columns import column_of
from packing.grid.handling import handling_of
from packing.grid.instance import NO_PAYLOAD_LIMIT, NO_PIECE_LIMIT, Instance, Integers
from packing.grid.kinds import Kinds
from packing.grid.obstacles import empty_spaces
from packing.grid.scale import Scale, exact_sum
from packing.grid.turns import MOST_TURNS, list_turns
from packing.grid.weighing import heaviest_cargo, limits_of
from packing.model.numbers import EXACT, Number
from packing.model.placement import Lock, PackedContainer
from packing.model.problem import ContainerType, Problem

LONGEST = 2**61  # steps; sums of two lengths stay within 64 bits
CATEGORY_BITS = 63  # further categories share bits, which keeps more pieces apart than need be


class InstanceBuilder:
    """Puts a problem on the grid of `lengths`. The placements of `known` keep their turns and their room."""

    def __init__(
        self, problem: Problem, kinds: Kinds, lengths: Scale, known: Sequence[PackedContainer | Lock]
    ) -> None:
        self._problem, self._kinds, self._lengths, self._known = problem, kinds, lengths, known
        self._gaps = np.array(lengths.all_steps(problem.gaps))

    def instance(self, costs: tuple[int, ...], values: tuple[int, ...] | None) -> Instance:
        problem, kinds, containers = self._problem, self._kinds, self._problem.containers
        columns, pieces = kinds.columns, int(kinds.counts.sum())
        room = np.array([self._room(kind) for kind in containers], np.int64)
        obstacles = tuple(map(self._obstacles, containers, room))
        stocks = map(problem.stock, range(len(room)))
        stock = np.array([pieces if count is None else min(count, pieces) for count in stocks], np.int64)
        weight, payload = self._weights()
        floor_only = columns["floor_only"].array(bool)

        turn_object, sizes, all_turns = list_turns(kinds.sizes, kinds.rotations, partial(self._sample, room))
        turn_size = sizes + self._gaps
        admits = self._admits(turn_object, turn_size, room, obstacles, floor_only[turn_object])
        admits &= (stock > 0)[:, None] & (weight[turn_object] <= payload[:, None])
        usable = admits.any(axis=0) & (kinds.counts > 0)[turn_object]
        turn_object, turn_size = turn_object[usable], turn_size[usable]
        first_turn = turn_object.searchsorted(np.arange(len(kinds.counts) + 1))
        volumes = _least_volumes(turn_size, first_turn)

        demand, group = kinds.counts * (first_turn[1:] > first_turn[:-1]), columns["group"].numbered()
        if group.any():
            demand[np.isin(group, group[demand < kinds.counts]) & (group > 0)] = 0

        max_load, leaves = self._max_loads(), self._stops()
        stop = leaves if leaves.max(initial=0) > 1 else np.zeros_like(leaves)
        step = self._lengths.number(1)
        limits = tuple(limits_of(kind, step) for kind in containers)
        masses = columns["weight"].array(object).tolist() if any(limits) else []
        mass_scale = Scale(masses)
        heaviness, least_under = self._heaviness()
        categories, shunned = self._categories()
        limited = (floor_only | (max_load < inf) | (least_under > 0) | (stop > 0))[kinds.counts > 0].any()
        # Settling knows no obstacles, and could leave a box lying on nothing but the gap beside another.
        unsettled = problem.dimension == 3 and (problem.gap or any(map(len, obstacles)))
        unsettled = unsettled or any(limits)  # it would move weight, too
        open_sides = [axis for axis, side in enumerate(containers[0].size) if side is None]
        return Instance(
            objective=problem.objective,
            load_direction=problem.load_axes,
            open_axis=open_sides[0] if open_sides else None,
            room=room,
            stock=stock,
            costs=costs,
            payload=payload,
            most_pieces=np.array([kind.max_pieces or NO_PIECE_LIMIT for kind in containers], np.int64),
            obstacles=obstacles,
            limits=limits,
            header=np.array(list(map(self._header, containers, room)), np.int64),
            admits=np.ascontiguousarray(admits[:, usable]),
            demand=demand,
            volumes=volumes,
            values=volumes if values is None else values,
            weight=weight,
            categories=categories,
            shunned=shunned,
            group=group,
            grain_match=columns["grain_match"].numbered() * (kinds.counts > 0),
            joined=np.ones(len(kinds.counts), np.int64),
            first_turn=first_turn,
            turn_object=np.ascontiguousarray(turn_object),  # any other layout would be compiled apart
            turn_size=turn_size,
            all_turns=all_turns,
            gap=int(self._gaps[0]),
            guillotine=problem.guillotine,
            stages=problem.stages,
            first_cut=problem.first_cut and problem.first_cut - 1,
            stacking=bool(problem.support or limited or unsettled),
            support=Fraction(problem.support),
            tolerance=self._lengths.steps(problem.support_tolerance),
            mass=columns["weight"].array(float),
            max_load=max_load,
            heaviness=heaviness,
            least_under=least_under,
            floor_only=floor_only,
            stop=stop,
            exact_mass=np.array(mass_scale.all_steps(masses), object),
            mass_step=Fraction(mass_scale.number(1)),
            leaves=leaves,
            handling=handling_of(problem, step),
        )

    def _room(self, kind: ContainerType) -> list[int]:
        room, steps = [], self._lengths.steps
        for axis, (side, gap, trims) in enumerate(
            zip(kind.size, self._gaps.tolist(), kind.trims, strict=True)
        ):
            if side is None:
                ends = [one.position[axis] for packed in self._known for one in packed.placements]
                ends += [exact_sum(one.position[axis], one.size[axis]) for one in kind.obstacles]
                ends += [
                    axle.position for axle in kind.axles if axle.position > 0
                ]  # a load may stand off the wall
                row = self._kinds.counts.astype(object) @ (self._kinds.sizes.max(axis=1) + gap).astype(object)
                room.append(min(row + steps(max(ends, default=0)) + 1, LONGEST))
            else:
                inside = steps(exact_sum(side, -trims[0], -trims[1]) if kind.trim else side)
                room.append(inside + gap if inside > 0 else 0)
        return room

    def _header(self, kind: ContainerType, room: Integers) -> int:
        opening = self._lengths.steps(kind.door[1]) + int(self._gaps[-1]) if kind.door else LONGEST
        return min(opening, int(room[-1]))

    def _obstacles(self, kind: ContainerType, room: Integers) -> Integers:
        steps = self._lengths.all_steps(obstacle_coordinates(kind)) if kind.obstacles else ()
        boxes = np.array(steps, np.int64).reshape(-1, 2, len(room))
        if len(boxes):
            boxes[:, 0] += self._gaps
            boxes = boxes.clip(-1, room + 1)  # what lies in the trim must not overflow a narrow box
        return boxes

    def _sample(self, room: Integers, kind: int) -> list[tuple[int, ...]]:
        """Some orders of the sides. Matching long sides to long sides fits whenever any order does."""
        size = self._kinds.sizes[kind]
        matched = np.sort(size)[room.argsort(axis=1).argsort(axis=1)].tolist()
        drawn = np.random.default_rng(0).permuted(np.tile(size, (MOST_TURNS, 1)), axis=1).tolist()
        placed = [one for packed in self._known for one in packed.placements]
        known = [
            self._lengths.all_steps(one.size) for one in placed if self._kinds.of_row[one.object] == kind
        ]
        return list(dict.fromkeys(map(tuple, [size.tolist(), *matched, *known, *drawn])))

    def _admits(
        self,
        turn_object: Integers,
        turn_size: Integers,
        room: Integers,
        obstacles: tuple[Integers, ...],
        on_floor: NDArray[np.bool_],
    ) -> NDArray[np.bool_]:
        admits = np.empty((len(room), len(turn_object)), bool)
        containers = self._problem.containers
        materials = self._kinds.columns["material"].at(turn_object)
        for row, kind in enumerate(containers):
            limit = room[row].copy() if kind.door else room[row]
            for axis, opening in enumerate(kind.door or (), 1):
                limit[axis] = min(int(limit[axis]), self._lengths.steps(opening) + int(self._gaps[axis]))
            admits[row] = (turn_size <= limit).all(axis=1)
            if any(materials.values):
                admits[row] &= materials.array(bool, ("", kind.material).__contains__)
            if len(obstacles[row]):
                fitting = np.zeros(len(turn_size), bool)
                for low, high in empty_spaces(room[row], obstacles[row]):
                    fitting |= (turn_size <= high - low).all(axis=1) & ~(on_floor & (low[-1] > 0))
                admits[row] &= fitting
        return admits

    def _weights(self) -> tuple[Integers, Integers]:
        limits = list(map(heaviest_cargo, self._problem.containers))
        if limits.count(None) == len(limits):
            return np.zeros(len(self._kinds.counts), np.int64), np.full(len(limits), NO_PAYLOAD_LIMIT)
        weights = self._kinds.columns["weight"]
        scale = Scale(weights.values)
        payload = [NO_PAYLOAD_LIMIT if limit is None else scale.steps(limit) for limit in limits]
        return weights.array(np.int64, scale.steps), np.array(payload, np.int64)

    def _max_loads(self) -> NDArray[np.float64]:
        limits = self._kinds.columns["max_load"]
        if self._problem.max_load_factor is not None:
            limits = column_of(list(map(self._problem.load_limit, self._kinds.first_row.tolist())))
        return limits.array(float, lambda limit: inf if limit is None else limit)

    def _stops(self) -> Integers:
        """Ranked among those of the pieces that are wanted."""
        stops = self._kinds.columns["stop"].numbered() * (self._kinds.counts > 0)
        return np.unique(np.append(stops, 0), return_inverse=True)[1][:-1] if stops.any() else stops

    def _heaviness(self) -> tuple[Integers, Integers]:
        """Ranks, so that kernels compare weights exactly."""
        share, weights = self._problem.heavy_below, self._kinds.columns["weight"]
        if not share:
            return np.zeros_like(weights.codes), np.zeros_like(weights.codes)
        return weights.codes, weights.array(
            np.int64, lambda own: bisect_left(weights.values, EXACT.multiply(share, own))
        )

    def _categories(self) -> tuple[Integers, Integers]:
        labels = self._kinds.columns["category"]
        pairs = [pair for pair in self._problem.apart if set(labels.values).issuperset(pair)]
        named = sorted({label for pair in pairs for label in pair})
        bits = defaultdict(int, {label: 1 << number % CATEGORY_BITS for number, label in enumerate(named)})
        shunned: defaultdict[str, int] = defaultdict(int)
        for one, other in pairs:
            shunned[one] |= bits[other]
            shunned[other] |= bits[one]
        return labels.array(np.int64, bits.__getitem__), labels.array(np.int64, shunned.__getitem__)


def obstacle_coordinates(kind: ContainerType) -> list[Number]:
    """The low and then the high corner of each obstacle, measured from the trim."""
    return [
        exact_sum(start, side * far, -trim)
        for obstacle in kind.obstacles
        for far in (0, 1)
        for start, side, (trim, _) in zip(obstacle.position, obstacle.size, kind.trims, strict=True)
    ]


def _least_volumes(turn_size: Integers, first_turn: Integers) -> tuple[int, ...]:
    """With a gap that is not vertical, turns of one object differ in volume: the least counts."""
    overflows = turn_size.prod(axis=1, dtype=float).max(initial=0) >= 2**62
    of_turns = turn_size.prod(axis=1, dtype=object if overflows else np.int64)
    volumes, listed = np.zeros(len(first_turn) - 1, of_turns.dtype), first_turn[1:] > first_turn[:-1]
    if listed.any():
        volumes[listed] = np.minimum.reduceat(of_turns, first_turn[:-1][listed])
    return tuple(volumes.tolist())
