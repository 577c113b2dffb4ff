"""Boxes as quadrilaterals, ready for OpenGL."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..scene.boxes import Cuboids

# `place` is where a vertex lies on its face (or in the sheet of labels), then 1 for a hatched face.
VERTEX = np.dtype([("position", "f4", 3), ("color", "u1", 4), ("place", "f4", 3)])
QUAD = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
X, Y, Z = np.eye(3)


class Side(NamedTuple):
    """One of a box's six sides. `right` and `up` are as seen from outside."""

    axis: int
    far: int
    right: np.ndarray
    up: np.ndarray
    light: float

    @property
    def normal(self) -> np.ndarray:
        return np.eye(3)[self.axis] * (1 if self.far else -1)

    def centres(self, boxes: Cuboids) -> np.ndarray:
        return boxes.centres + boxes.sizes * self.normal / 2


# The light is fixed above the load, so tops show a type's true colour and each side keeps its shade.
SIDES = (
    Side(2, 1, X, Y, 1.0),
    Side(0, 1, Y, Z, 0.74),
    Side(0, 0, -Y, Z, 0.74),
    Side(1, 1, -X, Z, 0.87),
    Side(1, 0, X, Z, 0.87),
    Side(2, 0, X, -Y, 0.62),
)


class Batch(NamedTuple):
    """Quadrilaterals that are drawn only while the eye is on the side of `normal`.

    The eye must be past `plane`; with none, the camera need only be turned that way.
    """

    vertices: np.ndarray
    normal: np.ndarray
    plane: float | None


def quads(centres: np.ndarray, right: np.ndarray, up: np.ndarray, colors: np.ndarray) -> np.ndarray:
    """Shape (quadrilaterals, 4). `right` and `up` are each one's whole sides."""
    vertices = np.zeros((len(centres), 4), VERTEX)
    for corner, (along, above) in enumerate(QUAD):
        vertices["position"][:, corner] = centres + right * (along - 0.5) + up * (above - 0.5)
    vertices["color"] = colors[:, None]
    vertices["place"][..., :2] = QUAD
    return vertices


def box_batches(
    boxes: Cuboids, colors: np.ndarray, is_open: np.ndarray | None = None, hatched: np.ndarray | None = None
) -> list[Batch]:
    """The lit faces of boxes. `colors` is RGBA in bytes, one row a box."""
    batches = []
    for side in SIDES:
        rows = np.arange(len(colors)) if is_open is None else np.flatnonzero(is_open[:, side.axis, side.far])
        if not len(rows):
            continue
        # Outermost first: the depth test then spares the pixels of those behind.
        rows = rows[np.argsort(-side.centres(boxes.take(rows)) @ side.normal, kind="stable")]
        part = boxes.take(rows)
        centres, lit = side.centres(part), colors[rows] * (side.light, side.light, side.light, 1)
        vertices = quads(centres, part.sizes * side.right, part.sizes * side.up, lit)
        if hatched is not None:
            vertices["place"][..., 2] = hatched[rows, None]
        batches.append(Batch(vertices, side.normal, float(centres[-1] @ side.normal)))
    return batches


def wall_batches(frames: Cuboids, wall: Sequence[int], floor: Sequence[int]) -> list[Batch]:
    """The insides of containers. Only the walls behind the load face the eye, and no roof is drawn."""
    batches = []
    for side in SIDES[1:]:
        colors = np.tile(floor if side.axis == 2 else wall, (len(frames.low), 1))
        # A hair outside, so that lines on the floor win the depth test.
        centres = side.centres(frames) + side.normal * frames.sizes.max() / 2000
        vertices = quads(centres, frames.sizes * -side.right, frames.sizes * side.up, colors)
        batches.append(Batch(vertices, -side.normal, -np.inf))
    return batches


class Mesh(NamedTuple):
    """Batches in one array, two triangles to a quadrilateral."""

    batches: Sequence[Batch]
    vertices: np.ndarray
    indices: np.ndarray

    @classmethod
    def of(cls, batches: Sequence[Batch]) -> "Mesh":
        parts = [batch.vertices.reshape(-1).view(np.uint8) for batch in batches]
        vertices = np.concatenate([np.empty(0, np.uint8), *parts])
        firsts = np.arange(0, len(vertices) // VERTEX.itemsize, 4, dtype=np.uint32)
        return cls(batches, vertices, firsts[:, None] + np.array([0, 1, 2, 0, 2, 3], np.uint32))
