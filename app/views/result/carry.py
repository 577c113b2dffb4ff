"""A piece on its way: the place that the pointer means, snapped to the potential containers."""

from collections.abc import Iterator, Sequence
from time import monotonic
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF

from packing import Placement, Solution
from packing.plans.editing import Piece, is_closed, openings_for, places
from packing.plans.openings import Openings, Spots

from ..canvas import Canvas
from ..scene.boxes import Cuboids

# A place is scored by its distance from the pointer, in pixels, and these are added to that.
_NOT_SNAPPED = 20
_OTHER_TURN = 120  # the piece keeps its turn, except to go into a place that is lit
_LIT_IN_OTHER_TURN = 30
_OUT_OF_SIGHT = 60
_UNSUPPORTED = 90
_CONTENDERS = 6  # the best few are tested for being out of sight
_LIGHTING_SECONDS = 1.5  # side by side, the containers that are not reached in this time stay dark


class Target(NamedTuple):
    container: int
    placement: Placement


class Carry:
    """`source` is the lifted piece, or the row of an unplaced object."""

    def __init__(self, solution: Solution, source: Piece | int, grip: QPointF) -> None:
        self.solution, self.source, self.grip = solution, source, grip
        self.piece = source if isinstance(source, Piece) else None
        self.rooms: dict[int, Openings] = {}
        self.lit: dict[int, list[int]] = {}  # the valid places, as rows of each room's anchors
        self.turn = 0  # the row of `Openings.turns` that the user wants

    def find_rooms(self, containers: Sequence[int]) -> dict[int, Openings]:
        return {number: openings_for(self.solution, number, self.source) for number in containers}

    def find_places(self) -> dict[int, list[int]]:
        deadline = monotonic() + _LIGHTING_SECONDS
        return {
            number: places(self.solution, number, room, self.piece)
            for number, room in self.rooms.items()
            if monotonic() < deadline and not is_closed(self.solution.problem, number)
        }

    def lit_places(self) -> Iterator[tuple[int, list[Placement]]]:
        for number, rows in self.lit.items():
            room = self.rooms[number]
            yield number, [room.placement(room.anchors, row) for row in rows]

    def next_turn(self) -> None:
        for room in list(self.rooms.values())[:1]:
            self.turn = (self.turn + 1) % len(room.turns)

    def target(self, canvas: Canvas, pointer: QPointF) -> Target | None:
        at, scene = pointer + self.grip, canvas.scene
        if scene is None:
            return None
        container = canvas.container_at(pointer)
        container = scene.display.container if container is None else container
        if container not in self.rooms:
            return None
        room = self.rooms[container]
        wanted = room.centres
        axes = list(scene.display.axes[: wanted.shape[1]])
        near = scene.display.flatten(Cuboids(wanted, wanted))[0].centres
        wanted[:, axes] = canvas.points_under(container, at, near)[:, : len(axes)]
        spots = Spots(*map(np.concatenate, zip(room.anchors, room.slid(wanted), strict=True)))
        boxes, in_slice = scene.display.flatten(Cuboids(spots.low, spots.low + room.sizes[spots.turn]))
        score = np.hypot(*(canvas.to_pixels(container, boxes.centres) - (at.x(), at.y())).T)
        score[len(room.anchors.low) :] += _NOT_SNAPPED
        turning = np.full(len(score), _OTHER_TURN)
        turning[self.lit.get(container, [])] = _LIT_IN_OTHER_TURN
        score += turning * (spots.turn != self.turn) + _UNSUPPORTED * ~spots.rests
        rows = np.flatnonzero(in_slice)
        best = rows[np.argsort(score[rows], kind="stable")[:_CONTENDERS]]
        if not len(best):
            return None
        hidden = [canvas.conceals(container, centre) for centre in boxes.centres[best]]
        return Target(
            container, room.placement(spots, best[np.argmin(score[best] + _OUT_OF_SIGHT * np.array(hidden))])
        )
