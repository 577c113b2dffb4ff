"""Boxes as vectors, so that "contains", "overlaps" and "fits" are each one comparison.

A box holds its low corner in the first half of its lanes and its negated high corner in the second.
A size holds the sides in both halves. Axes past the problem's dimension span 0 to 1, so one compiled
form serves 1 to 4 dimensions; more dimensions, or a grid past 32 bits, take a wider form.
"""

from functools import cache
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from packing.kernels.compiling import inlined
from packing.kernels.vectors import Vector, blend, lanewise_max, less, swap_halves, with_lane

Box = Vector
Size = Vector
Boxes = NDArray[Any]  # boxes or sizes, one a row; kernels use `fetch` and `store`
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

NONE = -1
LENGTH, WIDTH, HEIGHT = 0, 1, 2
# Axes, the type of a coordinate, and the length that is past it. Kernels are compiled for each form.
FORMS = ((4, np.int32, 2**30), (4, np.int64, inf), (8, np.int32, 2**30), (16, np.int64, inf))


def box_dtype(dimension: int, longest: int) -> np.dtype[Any]:
    """The narrowest form for this many axes and coordinates up to `longest`."""
    return next(
        _dtype(axes, integer) for axes, integer, past in FORMS if dimension <= axes and longest < past
    )


@cache
def _dtype(axes: int, integer: type) -> np.dtype[Any]:
    return np.dtype([("lanes", integer, (2 * axes,))], align=True)


def as_boxes(positions: Integers | int, sizes: Integers, dtype: np.dtype[Any]) -> Boxes:
    """Boxes from rows of positions (or 0 for the origin) and rows of sizes."""
    boxes = np.zeros(len(sizes), dtype)
    lanes, dimension = boxes["lanes"], sizes.shape[1]
    half = lanes.shape[1] // 2
    lanes[:, :dimension] = positions
    lanes[:, half:] = -1
    lanes[:, half : half + dimension] = -(positions + sizes)
    return boxes


def as_sizes(sizes: Integers, dtype: np.dtype[Any]) -> Boxes:
    vectors = np.ones(len(sizes), dtype)
    vectors["lanes"].reshape(len(sizes), 2, dtype["lanes"].shape[0] // 2)[:, :, : sizes.shape[1]] = sizes[
        :, None
    ]
    return vectors


def positions_of(boxes: Boxes, dimension: int) -> Integers:
    return boxes["lanes"][:, :dimension].astype(np.int64)


def sizes_of(boxes: Boxes, dimension: int) -> Integers:
    half = boxes["lanes"].shape[1] // 2
    return -boxes["lanes"][:, half : half + dimension] - positions_of(boxes, dimension)


@inlined
def axes(box: Box) -> int:
    """How many axes this form has room for: a constant, so loops over it unroll."""
    return len(box) // 2


@inlined
def low(box: Box, axis: int) -> int:
    return box[axis]


@inlined
def high(box: Box, axis: int) -> int:
    return -box[axes(box) + axis]


@inlined
def facing(box: Box) -> Vector:
    """Lane by lane, where a neighbour that touches the box would begin."""
    return box - box - swap_halves(box)


@inlined
def sides(box: Box) -> Size:
    return facing(box) - box


@inlined
def volume(size: Size) -> float:
    product = 1.0
    for axis in range(axes(size)):
        product *= size[axis]
    return product


@inlined
def fits(size: Size, space: Box) -> bool:
    return less(sides(space), size) == 0


@inlined
def contains(outer: Box, inner: Box) -> bool:
    return less(inner, outer) == 0


@inlined
def touches(one: Box, other: Box) -> bool:
    """Whether the boxes overlap or meet."""
    return less(facing(other), one) == 0


@inlined
def overlaps_off_axis(one: Box, other: Box, axis: int) -> bool:
    """Whether the boxes' shadows along `axis` overlap."""
    ignored = (1 << axis) | (1 << (axis + axes(one)))
    return less(one, facing(other)) | ignored == (1 << len(one)) - 1


@inlined
def overlaps(one: Box, other: Box) -> bool:
    return less(one, facing(other)) == (1 << len(one)) - 1


@inlined
def intersection(one: Box, other: Box) -> Box:
    return lanewise_max(one, other)


@inlined
def in_corner(space: Box, size: Size, far_axes: int) -> Box:
    """A box of `size` in a corner of `space`: at the far end of each axis whose bit is set."""
    near_axes = ~far_axes & ((1 << axes(space)) - 1)
    return blend(near_axes | (far_axes << axes(space)), space, facing(space) - size)


@inlined
def moved_to(box: Box, axis: int, position: int) -> Box:
    end = position + high(box, axis) - low(box, axis)
    return with_lane(with_lane(box, axis, position), axes(box) + axis, -end)
