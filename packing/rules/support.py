"""What a piece rests on, and whether that is enough: `support`, `support_tolerance` and `floor_only`."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from packing.grid.instance import Instance
from packing.kernels.compiling import inlined
from packing.kernels.vectors import fetch, lanewise_min, with_lane
from packing.rules.obstacles import obstacles_in
from packing.space.boxes import (
    HEIGHT,
    LENGTH,
    WIDTH,
    Box,
    Integers,
    Size,
    axes,
    high,
    in_corner,
    intersection,
    low,
    sides,
)
from packing.space.catalogue import Catalogue, Row, Rules

STEADY = 0.6  # of its base, on which a piece in a tower rests at least, whatever the rules allow


class Footing(NamedTuple):
    """What lies under one base."""

    area: float  # of the tops that it rests on, within the tolerance
    touching: bool  # whether one of them is level with it


@inlined
def base_area(rules: Rules, box: Box) -> float:
    """The true area under a box: on the grid it is grown by the gap."""
    size = sides(box)
    return float(max(size[LENGTH] - rules.gap, 0)) * max(size[WIDTH] - rules.gap, 0)


@inlined
def contact_area(rules: Rules, upper: Box, lower: Box) -> float:
    """The area on which `upper` rests on `lower`. It may be 0."""
    if not 0 <= low(upper, HEIGHT) - high(lower, HEIGHT) <= rules.tolerance:
        return 0.0
    return base_area(rules, intersection(upper, lower))


@inlined
def within_reach(rules: Rules, box: Box) -> Box:
    """A box that touches all that `box` may rest on or carry."""
    lowered = with_lane(box, HEIGHT, low(box, HEIGHT) - rules.tolerance)
    return with_lane(lowered, axes(box) + HEIGHT, -high(box, HEIGHT) - rules.tolerance)


@inlined
def with_contact(footing: Footing, upper: Box, lower: Box, area: float) -> Footing:
    return Footing(
        footing.area + area, footing.touching or (area > 0 and low(upper, HEIGHT) == high(lower, HEIGHT))
    )


@inlined
def as_if_a_piece(rules: Rules, obstacle: Box) -> Box:
    """An obstacle grown by the gap along the floor, as pieces are."""
    for axis in (LENGTH, WIDTH):
        obstacle = with_lane(obstacle, axis, low(obstacle, axis) - rules.gap)
        obstacle = with_lane(obstacle, axes(obstacle) + axis, -high(obstacle, axis) - rules.gap)
    return obstacle


@inlined
def footing_on_obstacles(catalogue: Catalogue, container: int, box: Box) -> Footing:
    footing = Footing(0.0, False)
    for index in obstacles_in(catalogue, container):
        obstacle = as_if_a_piece(catalogue.rules, fetch(catalogue.obstacles, index))
        footing = with_contact(footing, box, obstacle, contact_area(catalogue.rules, box, obstacle))
    return footing


@inlined
def is_supported(rules: Rules, kind: Row, box: Box, footing: Footing) -> bool:
    if low(box, HEIGHT) == 0:
        return True
    return footing.touching and not kind.floor_only and is_enough(rules, footing.area, base_area(rules, box))


@inlined
def is_enough(rules: Rules, area: float, base: float) -> bool:
    return area * rules.support_denominator >= base * rules.support_numerator


@inlined
def stands_flush_on(rules: Rules, kind: Row, size: Size, lower: Size) -> bool:
    """Whether a piece is supported, and steady, on one other with which it shares a corner."""
    origin = size - size
    base, area = (
        base_area(rules, in_corner(origin, size, 0)),
        base_area(rules, in_corner(origin, lanewise_min(size, lower), 0)),
    )
    return not kind.floor_only and area >= STEADY * base and is_enough(rules, area, base)


@inlined
def grid_contact_area(rules: Rules, upper: Box, grid: Box, piece: Size) -> float:
    """The area on which `upper` rests on a grid of pieces that it is known to lie on: not on their gaps."""
    area = 1.0
    for axis in (LENGTH, WIDTH):
        start = max(low(upper, axis), low(grid, axis)) - low(grid, axis)
        end = min(high(upper, axis) - rules.gap, high(grid, axis)) - low(grid, axis)
        if end <= start or rules.gap == 0:
            area *= max(end - start, 0)
        else:
            pitch, solid = piece[axis], piece[axis] - rules.gap
            area *= (
                (end // pitch - start // pitch) * solid + min(end % pitch, solid) - min(start % pitch, solid)
            )
    return area


def finder_of_resting(instance: Instance, lows: Integers, highs: Integers) -> Callable[[int], list[int]]:
    """For a load, given by its pieces' corners: a function that lists the pieces that rest on one of them."""
    order = lows[:, HEIGHT].argsort(kind="stable")
    bottoms = lows[order, HEIGHT]
    firsts = bottoms.searchsorted(highs[:, HEIGHT])
    ends = bottoms.searchsorted(highs[:, HEIGHT] + instance.tolerance, "right")

    @cache
    def resting_on(piece: int) -> list[int]:
        level = order[firsts[piece] : ends[piece]]
        if len(level):
            shared = np.minimum(highs[level], highs[piece]) - np.maximum(lows[level], lows[piece])
            level = level[(shared[:, LENGTH] > instance.gap) & (shared[:, WIDTH] > instance.gap)]
        return level.tolist()

    return resting_on
