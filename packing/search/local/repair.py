"""One attempt to find room in given containers for the pieces that they lack."""

from collections.abc import Sequence
from math import inf

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Load, Plan
from packing.search.local.moves import make_moves
from packing.search.local.state import BIN, TALLY, WAITING, Bins, Pool, State, Tuning
from packing.space.boxes import NONE, Floats, Integers, as_boxes, as_sizes, positions_of
from packing.space.catalogue import Catalogue
from packing.space.random import seeded

WORK_PER_CALL = 100_000  # moves times the pieces in a bin: a few milliseconds


class Repair:
    """The state of the kernels, set up from loads and read back as a plan.

    Args:
        loads: The bins at the start, which may be empty. Copies count.
        pooled: Object rows, one a piece, to find room for at once.
        queue: Pieces to add one by one, each once the pool is empty.
        worth: For each object type, above 0. The pool's total is minimised.
        spare: How many more bins may open, with `tuning.retyping`, while the cost keeps the limit.
    """

    def __init__(
        self,
        instance: Instance,
        catalogue: Catalogue,
        tuning: Tuning,
        seed: int,
        loads: Sequence[Load],
        pooled: Integers,
        queue: Integers,
        worth: Floats,
        lengths: Floats,
        spare: int = 0,
        costs: Sequence[float] | None = None,
        cost_limit: float = inf,
    ) -> None:
        self._instance, self._catalogue, self._tuning = instance, catalogue, tuning
        dtype, types = catalogue.turns.dtype, len(instance.room)
        loads = [load for load in loads for _ in range(load.copies)]
        count = len(loads) + spare
        pieces = sum(len(load.turns) for load in loads) + len(pooled) + len(queue)
        most = min(pieces, max([8 * pieces // max(1, len(loads)), *(len(load.turns) for load in loads)]) + 32)
        most_spaces = 16 + most * 2 ** min(instance.dimension, 6)
        self.moves_per_call = max(1, WORK_PER_CALL // (16 + count + pieces // max(1, len(loads)) * 2))

        bins = Bins(
            facts=np.zeros(2 * count, BIN),
            boxes=np.empty((2 * count, most), dtype),
            turns=np.empty((2 * count, most), np.int64),
            borne=np.zeros((2 * count, most)),
            spaces=np.empty((2 * count, most_spaces), dtype),
            reach=np.empty(2 * count, dtype),
        )
        containers = [load.container for load in loads]
        bins.facts["container"][:count] = containers + [NONE] * spare
        least = _least_sides(instance)
        active = pooled
        if loads:
            sizes = [len(load.turns) for load in loads]
            bins.facts["count"][: len(loads)] = sizes
            turns = np.concatenate([load.turns for load in loads])
            positions = np.concatenate([load.positions for load in loads])
            if instance.stacking:  # supports first
                order = np.lexsort((positions[:, -1], np.arange(len(loads)).repeat(sizes)))
                turns, positions = turns[order], positions[order]
            filled = np.arange(most) < np.array(sizes)[:, None]
            bins.turns[: len(loads)][filled] = turns
            bins.boxes[: len(loads)][filled] = as_boxes(positions, instance.turn_size[turns], dtype)
            active = np.concatenate([pooled, instance.turn_object[turns]])

        room_for_pool = np.empty((2, pieces), np.int64)
        room_for_pool[0, : len(pooled)] = pooled
        pool = Pool(
            pooled=room_for_pool[0],
            refused=room_for_pool[1],
            waiting=np.empty(pieces, WAITING),
            queue=np.ascontiguousarray(queue),
            worth=worth,
            weight=worth.copy(),
            least=as_sizes(least, dtype),
        )
        prices = np.zeros(types) if costs is None else np.array(costs, float)
        self._tally = np.zeros(1, TALLY)
        self._tally[0] = (0, len(pooled), 0, 0, 0, 0, prices[containers].sum(), cost_limit, 0.0)
        scale = np.zeros((types, dtype["lanes"].shape[0] // 2))
        scale[:, : instance.dimension] = 1 / np.maximum(lengths, 1)
        self._state = State(
            bins=bins,
            pool=pool,
            tally=self._tally,
            random=seeded(seed),
            costs=prices,
            stock=instance.stock - np.bincount(containers, minlength=types),
            scale=scale,
            thinnest=as_sizes(least[active].min(axis=0, keepdims=True, initial=instance.room.max()), dtype),
            changed=np.empty(count, np.int64),
            shortlist=np.empty(max(count, most) + 1, np.int64),
            keys=np.empty(most),
            passed=np.empty(most),
            near=np.empty(most_spaces + 1, dtype),
        )

    def advance(self, moves: int, goal: float) -> tuple[bool, int]:
        """Move until the pool is worth less than `goal`. Says whether it is, and how many moves that took."""
        self._tally["goal"] = goal
        before = self.moves
        return make_moves(self._catalogue, self._state, self._tuning, moves), self.moves - before

    @property
    def moves(self) -> int:
        return int(self._tally["moves"][0])

    @property
    def unfed(self) -> int:
        return len(self._state.pool.queue) - int(self._tally["fed"][0])

    @property
    def pooled(self) -> Integers:
        return self._state.pool.pooled[: self._tally["pooled"][0]].copy()

    def plan(self) -> Plan:
        bins, dimension = self._state.bins, self._instance.dimension
        facts = bins.facts[: len(self._state.changed)]
        filled = np.arange(bins.turns.shape[1]) < facts["count"][:, None]
        turns = bins.turns[: len(facts)][filled]
        positions = positions_of(bins.boxes[: len(facts)][filled], dimension)
        loads, start = [], 0
        for container, count in zip(facts["container"].tolist(), facts["count"].tolist(), strict=True):
            if count:
                loads.append(Load(container, turns[start : start + count], positions[start : start + count]))
                start += count
        return tuple(loads)


def _least_sides(instance: Instance) -> Integers:
    least = np.full((len(instance.demand), instance.dimension), instance.room.max())
    np.minimum.at(least, instance.turn_object, instance.turn_size)
    return least
