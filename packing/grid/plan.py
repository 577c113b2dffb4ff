"""Plans on the grid, and which of two is better."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packing.grid.instance import Instance


class Load(NamedTuple):
    """The contents of `copies` identical containers, in any order. Never empty."""

    container: int
    turns: NDArray[np.int64]
    positions: NDArray[np.int64]  # piece × axis
    copies: int = 1


Plan = tuple[Load, ...]


class Score(NamedTuple):
    """Less is better, field by field."""

    left_out: int  # volume; always 0 for a knapsack
    value: int  # containers, cost, strip length or, negated, packed value
    tie: tuple[int, ...]


def packed_counts(instance: Instance, plan: Plan) -> NDArray[np.int64]:
    """How many pieces of each object type the plan holds."""
    counts = np.zeros(len(instance.demand), np.int64)
    for load in plan:
        np.add.at(counts, instance.turn_object[load.turns], load.copies)
    return counts


def singly(plan: Plan) -> list[Load]:
    """One load for each container."""
    return [
        single
        for load in plan
        for single in [load._replace(copies=1) if load.copies > 1 else load] * load.copies
    ]


def load_volume(instance: Instance, load: Load) -> int:
    return _total(instance, load, instance.volumes)


def load_value(instance: Instance, load: Load) -> int:
    return _total(instance, load, instance.values)


def load_extent(instance: Instance, load: Load) -> NDArray[np.int64]:
    """How far the load reaches along each axis."""
    return (load.positions + instance.turn_size[load.turns]).max(axis=0)


def score(instance: Instance, plan: Plan) -> Score:
    volumes = [load_volume(instance, load) for load in plan]
    packed = sum(volume * load.copies for volume, load in zip(volumes, plan, strict=True))
    used = sum(load.copies for load in plan)
    cost = sum(instance.costs[load.container] * load.copies for load in plan)
    if instance.objective == "knapsack":
        return Score(
            0, -sum(load_value(instance, load) * load.copies for load in plan), (used, cost, -packed)
        )
    left_out, emptiest = instance.total_volume - packed, min(volumes, default=0)
    if instance.objective == "strip":
        return Score(left_out, int(load_extent(instance, plan[0])[instance.open_axis]) if plan else 0, ())
    if instance.objective == "cost":
        return Score(left_out, cost, (used, emptiest))
    return Score(left_out, used, (emptiest, cost))


def _total(instance: Instance, load: Load, per_object: tuple[int, ...]) -> int:
    return sum(map(per_object.__getitem__, instance.turn_object[load.turns].tolist()))
