"""A problem in whole numbers."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from packing.model.problem import Objective

NO_PAYLOAD_LIMIT = 2**62


@dataclass(frozen=True, eq=False)
class Instance:
    """What the searches see. Rows are those of the `Problem`, and axes count from 0.

    Objects and containers are grown by the gap, and containers shrunk by the trim, so neither is a
    rule here. A *turn* is one allowed size of one object type. Arrays are never written to:
    `dataclasses.replace` makes a variant with other demand, stock or room.
    """

    objective: Objective
    load_direction: tuple[int, ...]
    open_axis: int | None  # of a strip; its room there is enough for every piece in a row

    # Container types
    room: NDArray[np.int64]  # type × axis; 0 where the trim leaves nothing
    stock: NDArray[np.int64]  # unlimited stock is the number of pieces
    costs: tuple[int, ...]  # exact, and may pass 64 bits
    payload: NDArray[np.int64]

    # Object types
    demand: NDArray[np.int64]  # 0 for a row that no container admits
    volumes: tuple[int, ...]  # exact, and may pass 64 bits
    values: tuple[int, ...]  # likewise
    weight: NDArray[np.int64]  # on the grid of `payload`; all 0 when no container has a payload
    first_turn: NDArray[np.int64]  # object i owns the turns from first_turn[i] up to first_turn[i + 1]

    # Turns; some container type admits each
    turn_object: NDArray[np.int64]
    turn_size: NDArray[np.int64]  # turn × axis
    admits: NDArray[np.bool_]  # container type × turn: size, door, material and one piece's weight
    all_turns: bool  # false when, in many dimensions, only a sample is listed; bounds must then allow any

    # Rules of place. Without `stacking` boxes may float during a search, and are settled afterwards.
    guillotine: bool
    stacking: bool  # support, a load limit, floor_only or several stops
    support: Fraction
    gap: int
    mass: NDArray[np.float64]  # of one piece, in the problem's unit
    max_load: NDArray[np.float64]  # in the same unit, or infinity
    floor_only: NDArray[np.bool_]
    stop: NDArray[np.int64]  # rank of the stop from 1, or 0 for none

    @property
    def dimension(self) -> int:
        return self.room.shape[1]

    @cached_property
    def pieces(self) -> int:
        return int(self.demand.sum())

    @cached_property
    def room_volumes(self) -> tuple[int, ...]:
        return tuple(self.room.prod(axis=1, dtype=object))

    @cached_property
    def total_volume(self) -> int:
        return sum(count * volume for count, volume in zip(self.demand.tolist(), self.volumes, strict=True))

    def as_strip(self, container: int, axis: int, demand: NDArray[np.int64]) -> "Instance":
        """The task of packing `demand` into as little as possible of one container's length."""
        one = slice(container, container + 1)
        return replace(
            self,
            objective="strip",
            open_axis=axis,
            room=self.room[one],
            stock=np.ones(1, np.int64),
            costs=self.costs[one],
            payload=self.payload[one],
            admits=self.admits[one],
            demand=demand,
        )
