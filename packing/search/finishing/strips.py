"""Settling a guillotine layout. Whole strips move, since sliding single parts could spoil a cut."""

import numpy as np

from packing.space.boxes import Integers

ROUNDS = 3  # a strip that shrinks lets its neighbours close up only in the next round


def gather_strips(positions: Integers, sizes: Integers, direction: list[int]) -> Integers:
    """Push the strips between cuts toward the origin, the longest first, so that the waste gathers."""
    places, sides = positions.T.tolist(), sizes.T.tolist()
    for _ in range(ROUNDS):
        before = [row.copy() for row in places]
        panels = [(list(range(len(sizes))), [0, 0])]
        while panels:
            panels += _gather(places, sides, *panels.pop(), direction)
        if places == before:
            break
    return np.array(places, np.int64).T.copy()


def _gather(
    places: list[list[int]], sides: list[list[int]], parts: list[int], corner: list[int], direction: list[int]
) -> list[tuple[list[int], list[int]]]:
    """Cut one panel into strips, and return each with the corner where it now belongs."""
    if len(parts) == 1:
        places[0][parts[0]], places[1][parts[0]] = corner
        return []

    def span(strip: list[int], axis: int) -> int:
        start = min(places[axis][part] for part in strip)
        return max(places[axis][part] + sides[axis][part] for part in strip) - start

    for axis in direction:
        strips = _strips(places[axis], sides[axis], parts)
        if len(strips) > 1:
            break
    else:
        raise AssertionError("a search returned a layout that edge-to-edge cuts cannot separate")
    panels = []
    for strip in sorted(strips, key=lambda strip: (-span(strip, 1 - axis), -span(strip, axis))):
        panels.append((strip, corner.copy()))
        corner[axis] += span(strip, axis)
    return panels


def _strips(starts: list[int], lengths: list[int], parts: list[int]) -> list[list[int]]:
    strips: list[list[int]] = []
    end = 0
    for part in sorted(parts, key=starts.__getitem__):
        if not strips or starts[part] >= end:
            strips.append([])
        strips[-1].append(part)
        end = max(end, starts[part] + lengths[part])
    return strips
