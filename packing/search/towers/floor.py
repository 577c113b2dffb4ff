"""Towers as the pieces of a problem in two dimensions, and its plans as loads of boxes."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Load, Plan
from packing.search.towers.building import Towers, swivelled
from packing.space.boxes import HEIGHT, LENGTH, NONE, WIDTH


class Floor:
    def __init__(self, instance: Instance, towers: Towers) -> None:
        self._towers, objects = towers, instance.turn_object[towers.turns]
        twins = swivelled(instance)[towers.turns]
        self._piece_turns = np.array([towers.turns, twins])  # as built, and swivelled
        heights = instance.turn_size[towers.turns, HEIGHT]
        bases = heights.cumsum() - heights
        self._bases = bases - bases[towers.starts[:-1]].repeat(np.diff(towers.starts))

        sizes = np.stack([towers.sizes, towers.sizes[:, [WIDTH, LENGTH, HEIGHT]]], axis=1)
        weight = towers.totals(instance.weight[objects])
        admitted = instance.admits.T[self._piece_turns.T] & (self._piece_turns.T != NONE)[..., None]
        admits = towers.totals(admitted, np.logical_and)  # tower × way round × container
        admits &= (sizes[:, :, None] <= instance.room).all(axis=3) & (
            weight[:, None, None] <= instance.payload
        )
        pieces = towers.totals(instance.joined[objects])
        admits &= pieces[:, None, None] <= instance.most_pieces
        admits[:, 1] &= (towers.sizes[:, LENGTH] != towers.sizes[:, WIDTH])[:, None]
        self._turn_tower, self._turn_swivelled = np.nonzero(admits.any(axis=2))
        first_turn = self._turn_tower.searchsorted(np.arange(len(sizes) + 1))
        areas, none = (
            tuple(towers.sizes[:, :HEIGHT].prod(axis=1, dtype=object)),
            np.zeros(len(sizes), np.int64),
        )
        values = towers.totals(instance.value_array[objects]).tolist()
        self.instance = replace(
            instance,
            load_direction=tuple(axis for axis in instance.load_direction if axis != HEIGHT),
            room=instance.room[:, :HEIGHT].copy(),
            obstacles=tuple(own[..., :HEIGHT] for own in instance.obstacles),
            admits=np.ascontiguousarray(admits[self._turn_tower, self._turn_swivelled].T),
            demand=towers.copies * (np.diff(first_turn) > 0),
            volumes=areas,
            values=tuple(values) if instance.objective == "knapsack" else areas,
            weight=weight,
            categories=towers.totals(instance.categories[objects], np.bitwise_or),
            shunned=towers.totals(instance.shunned[objects], np.bitwise_or),
            group=none,
            grain_match=none,
            first_turn=first_turn,
            turn_object=np.ascontiguousarray(self._turn_tower),
            turn_size=np.ascontiguousarray(sizes[self._turn_tower, self._turn_swivelled, :HEIGHT]),
            stacking=False,
            support=Fraction(0),
            tolerance=0,
            mass=towers.totals(instance.mass[objects]),
            max_load=np.full(len(sizes), np.inf),
            heaviness=none,
            least_under=none,
            floor_only=none.astype(bool),
            stop=none,
            leaves=none,
            joined=pieces,
            handling=None,
        )

    def boxes(self, plan: Plan) -> Plan:
        return tuple(map(self._boxes, plan))

    def _boxes(self, load: Load) -> Load:
        towers, starts = self._turn_tower[load.turns], self._towers.starts
        counts = starts[towers + 1] - starts[towers]
        pieces = np.arange(counts.sum()) + (starts[towers] - counts.cumsum() + counts).repeat(counts)
        turns = self._piece_turns[self._turn_swivelled[load.turns].repeat(counts), pieces]
        positions = np.column_stack([load.positions.repeat(counts, axis=0), self._bases[pieces]])
        return Load(load.container, turns, positions, load.copies)
