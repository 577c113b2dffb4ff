"""The kernel that slides boxes, or whole stacks, toward the origin."""

from typing import NamedTuple

from packing.kernels.compiling import inlined, kernel
from packing.kernels.vectors import fetch, lanewise_max, store
from packing.search.finishing.sweeps import lies_before
from packing.space.boxes import (
    HEIGHT,
    LENGTH,
    WIDTH,
    Boxes,
    Integers,
    axes,
    high,
    low,
    moved_to,
    overlaps_off_axis,
    sides,
)

MOST_STACKED = 1000  # boxes in a load whose stacks are pushed together; the work grows with their square


class Scratch(NamedTuple):
    """Each at least as long as the largest load."""

    sorted_boxes: Boxes
    order: Integers
    across: Integers
    ranks: Integers
    reach: Integers
    stacks: Integers


@kernel
def slide_loads(
    boxes: Boxes, starts: Integers, along: Integers, rounds: int, by_stacks: bool, scratch: Scratch
) -> None:
    """Slide each load along each axis in turn until it rests. If the rounds run out, the first axis ends."""
    for number in range(len(starts) - 1):
        own, idle = boxes[starts[number] : starts[number + 1]], 0
        for step in range(rounds * len(along) + 1 if len(own) <= MOST_STACKED or not by_stacks else 0):
            axis = along[step % len(along)]
            _sort(own, scratch.order, axis)
            moved = _slide_stacks(own, scratch, axis) if by_stacks else _slide_boxes(own, scratch, axis)
            idle = 1 if moved else idle + 1
            if idle == len(along):
                break


@inlined
def _sort(boxes: Boxes, order: Integers, axis: int) -> None:
    """Write the boxes' order along `axis`, by Shell's method."""
    for index in range(len(boxes)):
        order[index] = index
    stride = len(boxes) // 4 + 1
    while stride:
        for rank in range(stride, len(boxes)):
            index, place = order[rank], rank
            while place >= stride and low(fetch(boxes, order[place - stride]), axis) > low(
                fetch(boxes, index), axis
            ):
                order[place] = order[place - stride]
                place -= stride
            order[place] = index
        stride = stride * 5 // 11 + (stride == 2)


@inlined
def _slide_boxes(boxes: Boxes, scratch: Scratch, axis: int) -> bool:
    """Slide each box, the nearest first, until it meets another or the wall. Says whether any moved.

    Only boxes that are near it along the most sliced axis are looked at.
    """
    sweep, nearby, moved = _most_sliced(boxes), scratch.sorted_boxes, False
    if sweep == axis:
        return _slide_along(boxes, scratch, axis)
    _sort(boxes, scratch.across, sweep)
    for rank in range(len(boxes)):
        box = fetch(boxes, scratch.across[rank])
        store(nearby, rank, box)
        scratch.ranks[scratch.across[rank]] = rank
        scratch.reach[rank] = max(high(box, sweep), scratch.reach[rank - 1] if rank else 0)
    for index in scratch.order[: len(boxes)]:
        box, rest, neighbour = fetch(boxes, index), 0, scratch.ranks[index]
        while neighbour and scratch.reach[neighbour - 1] > low(box, sweep):
            neighbour -= 1
        while neighbour < len(boxes) and low(fetch(nearby, neighbour), sweep) < high(box, sweep):
            other = fetch(nearby, neighbour)
            rest, neighbour = max(rest, high(other, axis) * lies_before(other, box, axis)), neighbour + 1
        moved |= rest < low(box, axis)
        store(boxes, index, moved_to(box, axis, rest))
        store(nearby, scratch.ranks[index], moved_to(box, axis, rest))
    return moved


@inlined
def _slide_along(boxes: Boxes, scratch: Scratch, axis: int) -> bool:
    """The same along that axis itself: look back from each box until no earlier one could stop it sooner."""
    earlier, moved = scratch.sorted_boxes, False
    for rank in range(len(boxes)):
        box, rest, neighbour = fetch(boxes, scratch.order[rank]), 0, rank
        while neighbour and scratch.reach[neighbour - 1] > rest:
            other = fetch(earlier, neighbour - 1)
            rest, neighbour = max(rest, high(other, axis) * lies_before(other, box, axis)), neighbour - 1
        moved |= rest < low(box, axis)
        box = moved_to(box, axis, rest)
        store(boxes, scratch.order[rank], box)
        store(earlier, rank, box)
        scratch.reach[rank] = max(high(box, axis), scratch.reach[rank - 1] if rank else 0)
    return moved


@inlined
def _most_sliced(boxes: Boxes) -> int:
    """The axis along which most boxes lie one after another."""
    furthest, longest = fetch(boxes, 0), sides(fetch(boxes, 0))
    for index in range(len(boxes)):
        furthest, longest = (
            lanewise_max(furthest, fetch(boxes, index)),
            lanewise_max(longest, sides(fetch(boxes, index))),
        )
    best = 0
    for other in range(axes(longest)):
        if furthest[other] / longest[other] > furthest[best] / longest[best]:
            best = other
    return best


@inlined
def _slide_stacks(boxes: Boxes, scratch: Scratch, axis: int) -> bool:
    """Slide whole stacks, the nearest first. Says whether any moved.

    A stack is all boxes that lie over or under each other, and none slides over another, so support and
    weights stay as they are.
    """
    ordered, stacks, moved = scratch.sorted_boxes[: len(boxes)], scratch.stacks, False
    for rank in range(len(boxes)):
        store(ordered, rank, fetch(boxes, scratch.order[rank]))
    _find_stacks(ordered, stacks)
    for stack in range(len(boxes)):
        distance = _free_run(ordered, stacks, stack, axis) if stacks[stack] == stack else 0
        for rank in range(stack, len(boxes) if distance else 0):
            if stacks[rank] == stack:
                box = moved_to(fetch(ordered, rank), axis, low(fetch(ordered, rank), axis) - distance)
                store(ordered, rank, box)
                store(boxes, scratch.order[rank], box)
        moved |= distance > 0
    return moved


@inlined
def _free_run(boxes: Boxes, stacks: Integers, stack: int, axis: int) -> int:
    """How far a stack can slide."""
    distance, across = low(fetch(boxes, stack), axis), WIDTH if axis == LENGTH else LENGTH
    for index in range(stack, len(boxes)):
        box = fetch(boxes, index)
        for neighbour in range(index - 1 if stacks[index] == stack else -1, -1, -1):
            other = fetch(boxes, neighbour)
            in_line = low(other, across) < high(box, across) and low(box, across) < high(other, across)
            if in_line and stacks[neighbour] != stack:
                distance = min(distance, low(box, axis) - high(other, axis))
            if not distance:
                return 0
    return distance


@inlined
def _find_stacks(boxes: Boxes, stacks: Integers) -> None:
    """Name each box's stack by its first box."""
    for index in range(len(boxes)):
        box, own = fetch(boxes, index), index
        stacks[index] = index
        for neighbour in range(index):
            if overlaps_off_axis(box, fetch(boxes, neighbour), HEIGHT):
                other = neighbour
                while stacks[other] != other:
                    other = stacks[other]
                stacks[max(own, other)] = own = min(own, other)
    for index in range(len(boxes)):
        stacks[index] = stacks[stacks[index]]
