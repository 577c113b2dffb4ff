"""A load as steps that each fit one picture: a wall or a layer, one box deep. No Qt.

Steps keep the plan's loading order. One ends where the next box would hide a box of the same step.
"""

from collections import Counter
from collections.abc import Sequence
from decimal import localcontext
from typing import NamedTuple

import numpy as np

from packing import PackedContainer, Placement
from packing.model.numbers import EXACT, Number
from packing.plans.contacts import Floats, corners

WALLS, LAYERS = 0, 2  # the axis along which steps follow each other
MOST_ROWS = 13  # of a step's table, which stands beside its picture

Turn = tuple[int, tuple[Number, ...]]  # an object type and its size as placed


class Step(NamedTuple):
    """Placements `start` to `stop`, built `times` times: the following placements repeat them."""

    start: int
    stop: int
    times: int = 1

    @property
    def end(self) -> int:
        return self.start + (self.stop - self.start) * self.times


def loading_steps(packed: PackedContainer) -> tuple[int, list[Step]]:
    """WALLS or LAYERS, whichever the loading order follows more closely, and the steps."""
    low, high = corners(packed.placements, 3)
    splits = {axis: _split(packed.placements, low, high, axis) for axis in (WALLS, LAYERS)}
    axis = min(splits, key=lambda axis: len(splits[axis]))
    steps: list[Step] = []
    for step in splits[axis]:
        if steps and _repeats(packed.placements, steps[-1], step, axis):
            steps[-1] = steps[-1]._replace(times=steps[-1].times + 1)
        else:
            steps.append(step)
    return axis, steps


def pick_list(placements: Sequence[Placement]) -> Counter[Turn]:
    """What to fetch, in the order in which it is first needed."""
    return Counter((placement.object, placement.size) for placement in placements)


def turn_words(listed: Sequence[Number], placed: Sequence[Number]) -> str:
    """How a box of the `listed` size stands. Lengthwise: its longer level side runs along axis 1."""
    stands = (
        "Right way up" if placed[2] == listed[2] else "On end" if placed[2] == max(listed) else "On its side"
    )
    if placed[0] == placed[1]:
        return stands
    return f"{stands}, {'lengthwise' if placed[0] > placed[1] else 'crosswise'}"


def _split(placements: Sequence[Placement], low: Floats, high: Floats, axis: int) -> list[Step]:
    across = [other for other in range(3) if other != axis]
    middle, reach = (low + high)[:, across] / 2, (high - low)[:, across] / 2
    steps = []
    start = 0
    rows: set[Turn] = set()
    for box, (index, _, size) in enumerate(placements):
        rows.add((index, size))
        covers_a_middle = (np.abs(middle[start:box] - middle[box]) < reach[box]).all(axis=1).any()
        if covers_a_middle or len(rows) > MOST_ROWS:
            steps.append(Step(start, box))
            start, rows = box, {(index, size)}
    return [*steps, Step(start, len(placements))] if placements else []


def _repeats(placements: Sequence[Placement], earlier: Step, step: Step, axis: int) -> bool:
    """Whether `step` is the last build of `earlier` again, set squarely against it."""
    count = earlier.stop - earlier.start
    if step.stop - step.start != count:
        return False
    with localcontext(EXACT):
        moved = {
            (index, tuple(at + size[axis] * (on == axis) for on, at in enumerate(position)), size)
            for index, position, size in placements[step.start - count : step.start]
        }
    return moved == set(placements[step.start : step.stop])
