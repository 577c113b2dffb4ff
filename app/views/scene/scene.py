"""The pieces that are in view, given a plan and the user's choices."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from packing import PackedContainer, Placement, Problem
from packing.model.placement import PotentialContainer
from packing.plans.editing import Piece, locked_pieces
from packing.plans.loads.shipment import Shipment, Spot

from ...drawing.vehicle import Vehicle, vehicle_of
from .boxes import Cuboids, boxes_of, extent_of, joined
from .coloring import BY_TYPE, Scale, piece_colors
from .parts import parts_of

# Side by side, containers come in pages: more than this would be specks.
PAGE = 120


@dataclass(frozen=True)
class Display:
    """What the user has chosen to see."""

    container: int = 0
    together: bool = False
    loaded: int | None = None  # only this many of the container's pieces, in loading order
    hidden: frozenset[int] = frozenset()  # rows of object types
    spots: tuple[Spot, ...] | None = None  # only these of the container are solid, and the rest outlines
    after_stop: int = 0  # what leaves the container up to this stop is gone
    lifted: Piece | None = None
    coloring: str = BY_TYPE
    labels: bool = True
    faded: bool = False  # pieces are mere outlines, to show the space between them
    cut: tuple[int, float] | None = None  # a view axis, and the share of it that is kept
    axes: tuple[int, ...] = (0, 1, 2)  # above 3D, the problem's axes that are drawn
    levels: tuple[float, ...] = ()  # above 3D, where the slice lies on every axis

    def numbers(self, count: int) -> range:
        """The containers in view, out of `count`."""
        if not self.together:
            return range(self.container, self.container + 1)
        first = self.container // PAGE * PAGE
        return range(first, min(first + PAGE, count))

    def flatten(self, boxes: Cuboids) -> tuple[Cuboids, np.ndarray]:
        """Boxes of any dimension on the three view axes, and which of them the slice passes through."""
        count, dimension = boxes.low.shape
        inside = np.ones(count, bool)
        if dimension <= 3:
            spare = np.zeros((count, 3 - dimension))
            return Cuboids(np.hstack([boxes.low, spare]), np.hstack([boxes.high, spare + 1])), inside
        for axis, level in enumerate(self.levels):
            if axis not in self.axes:
                inside &= (boxes.low[:, axis] <= level) & (level < boxes.high[:, axis])
        return Cuboids(boxes.low[:, self.axes], boxes.high[:, self.axes]), inside


class Bay(NamedTuple):
    """A container where it stands in the scene. Flat views lay theirs out in pixels, so all stand at 0."""

    packed: PackedContainer
    origin: np.ndarray
    size: np.ndarray


@dataclass(frozen=True)
class Scene:
    shipment: Shipment
    containers: Sequence[PackedContainer]
    display: Display
    bays: dict[int, Bay]
    scale: Scale | None
    outlines: Cuboids  # of what is not among the display's spots
    # One row for each loose piece, deck and carton in view:
    boxes: Cuboids
    colors: np.ndarray
    objects: np.ndarray
    locked: np.ndarray
    pieces: np.ndarray  # its container, and its number there

    @property
    def problem(self) -> Problem:
        return self.shipment.problem

    def piece(self, row: int) -> Piece:
        return Piece(*self.pieces[row].tolist())

    def placement(self, piece: Piece) -> Placement:
        return self.containers[piece.container].placements[piece.number]

    def rows(self, piece: Piece) -> np.ndarray:
        """One if it is in view, or more for a built pallet."""
        return np.flatnonzero((self.pieces[:, 0] == piece.container) & (self.pieces[:, 1] == piece.number))

    def row(self, piece: Piece | None) -> int | None:
        return None if piece is None else next(iter(self.rows(piece).tolist()), None)

    def box(self, piece: Piece) -> Cuboids:
        """Around all of the piece that is in view."""
        low, high = self.boxes.take(self.rows(piece))
        return Cuboids(low.min(axis=0, keepdims=True), high.max(axis=0, keepdims=True))

    def locate(self, container: int, boxes: Cuboids) -> Cuboids:
        """Those of a container's boxes that are in view, where the scene has them."""
        if container not in self.bays or boxes.low.shape[1] != self.problem.dimension:
            return joined([])
        flat, inside = self.display.flatten(boxes)
        return flat.take(inside).shifted(self.bays[container].origin)

    @cached_property
    def has_stops(self) -> bool:
        return any(kind.stop for kind in self.problem.objects)

    @cached_property
    def obstacles(self) -> Cuboids:
        kinds, found = self.problem.containers, []
        for number, bay in self.bays.items():
            if obstacles := kinds[bay.packed.type].obstacles:
                spaces = [PotentialContainer(each.position, each.size) for each in obstacles]
                found.append(self.locate(number, boxes_of(spaces, self.problem.dimension)))
        return joined(found)

    @cached_property
    def vehicle(self) -> Vehicle | None:
        """Drawn under a container that is shown alone."""
        alone = len(self.bays) == 1
        return vehicle_of(self.problem, self.bays[self.display.container].packed) if alone else None

    @cached_property
    def frames(self) -> Cuboids:
        origins = np.array([bay.origin for bay in self.bays.values()])
        return Cuboids(origins, origins + np.array([bay.size for bay in self.bays.values()]))


def build_scene(shipment: Shipment, containers: Sequence[PackedContainer], display: Display) -> Scene:
    problem, numbers = shipment.problem, display.numbers(len(containers))
    shown = [containers[number] for number in numbers]
    bays = dict(zip(numbers, _bays(problem, shown, display), strict=True))
    colors, scale = piece_colors(shipment, shown, display.coloring)
    drawn, objects, pieces, locked, visible, solid = [], [], [], [], [], []
    for number, bay in bays.items():
        parts, is_chosen = parts_of(shipment, bay.packed), number == display.container
        boxes, keep = display.flatten(parts.boxes)
        if is_chosen and display.loaded is not None:
            keep &= parts.pieces < display.loaded
        if is_chosen and display.after_stop:
            gone = [0 < (kind.stop or 0) <= display.after_stop for kind in problem.objects]
            keep &= ~np.array(gone)[parts.objects]
        if display.lifted is not None and display.lifted.container == number:
            keep &= parts.pieces != display.lifted.number
        if display.cut is not None:
            axis, share = display.cut
            boxes.high[:, axis] = boxes.high[:, axis].clip(max=share * bay.size[axis])
            keep &= boxes.low[:, axis] < boxes.high[:, axis]
        drawn.append(boxes.shifted(bay.origin))
        objects.append(parts.objects)
        pieces.append(np.column_stack([np.full(len(keep), number), parts.pieces]))
        locked.append(np.isin(parts.pieces, list(locked_pieces(problem, number, bay.packed))))
        visible.append(keep & ~np.isin(parts.objects, list(display.hidden)))
        solid.append(parts.among(display.spots) if is_chosen and display.spots else np.ones(len(keep), bool))
    boxes, is_visible, is_solid = joined(drawn), np.concatenate(visible), np.concatenate(solid)
    rows, outlines = np.flatnonzero(is_visible & is_solid), boxes.take(is_visible & ~is_solid)
    per_row = (np.concatenate(column)[rows] for column in (objects, locked, pieces))
    return Scene(
        shipment, containers, display, bays, scale, outlines, boxes.take(rows), colors[rows], *per_row
    )


def _bays(problem: Problem, containers: Sequence[PackedContainer], display: Display) -> list[Bay]:
    extents = np.array([extent_of(problem, packed) for packed in containers])
    sizes = display.flatten(Cuboids(extents, extents))[0].high
    origins = np.zeros_like(sizes)
    if problem.dimension >= 3:
        length, width, height = sizes.max(axis=0)
        aisle = 0.3 * min(length, width) + 0.5 * height
        pitch = np.array([length + aisle, width + aisle])
        in_a_row = len(sizes) if len(sizes) < 4 else ceil(sqrt(len(sizes) * pitch[0] / pitch[1]))
        origins[:, :2] = np.column_stack(np.divmod(np.arange(len(sizes)), in_a_row)) * pitch
    return [Bay(*each) for each in zip(containers, origins, sizes, strict=True)]
