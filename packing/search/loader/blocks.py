"""Keeping a bay's blocks valid and close together."""

from packing.kernels.compiling import inlined
from packing.kernels.vectors import fetch, lanewise_min, store
from packing.rules.bearing import grids_can_be_borne
from packing.rules.capacity import carry, copies_carried
from packing.rules.contents import Stack
from packing.rules.grids import stack_grid
from packing.rules.obstacles import meets_obstacle, obstacles_in
from packing.rules.support import footing_on_obstacles
from packing.search.loader.state import Job, Yard
from packing.space.boxes import (
    HEIGHT,
    LENGTH,
    NONE,
    Box,
    Integers,
    high,
    low,
    moved_to,
    overlaps_off_axis,
    sides,
    touches,
    volume,
)
from packing.space.catalogue import Row
from packing.space.opening import open_container


@inlined
def pieces_in(job: Job, box: Box, turn: int) -> int:
    return int(volume(sides(box)) / volume(fetch(job.catalogue.turns, turn)) + 0.5)


@inlined
def first_contact(stack: Stack, block: int) -> int:
    return stack.grids[block - 1].end_contact if block else 0


@inlined
def room_for(job: Job, bay: Row, kind: int, wanted: int) -> int:
    """How many of the `wanted` pieces of an object type the bay may take, wherever they go."""
    if job.articles[kind].home not in (NONE, bay.hold):
        return 0
    return copies_carried(bay, job.catalogue.objects[kind], wanted)


@inlined
def may_stack(job: Job, stack: Stack, bay: Row, box: Box, turn: int) -> bool:
    """Whether the rules of place allow one more block. It is left after the others, but not counted."""
    catalogue = job.catalogue
    allowed, compared = stack_grid(catalogue, bay.container, stack, bay.blocks, box, turn)
    bay.effort += (
        50 + (2 + 2 * bool(catalogue.rules.routed) + 8 * bool(catalogue.rules.limits_bearing)) * compared
    )
    return allowed and (
        not catalogue.rules.limits_bearing or grids_can_be_borne(catalogue, stack, bay.blocks + 1)
    )


@inlined
def count_in(job: Job, bay: Row, kind: int, pieces: int) -> None:
    bay.blocks += 1
    carry(bay, job.catalogue.objects[kind], pieces)


@inlined
def restack(job: Job, yard: Yard, bay: Row, stack: Stack) -> None:
    """Enter the blocks again from the floor up. Those that now break a rule are left out."""
    catalogue, blocks = job.catalogue, bay.blocks
    _sort_upward(stack, bay.fixed, blocks)
    bay.blocks = 0
    open_container(catalogue, bay.container, bay, yard.scratch.spaces)
    for block in range(blocks):
        box, turn = fetch(stack.boxes, block), stack.turns[block]
        kind, pieces = job.catalogue.turn_object[turn], pieces_in(job, box, turn)
        stands = may_stack(job, stack, bay, box, turn)
        stands = (
            stands
            and catalogue.admits[bay.container, turn]
            and not meets_obstacle(catalogue, bay.container, box)
        )
        if block < bay.fixed or (stands and room_for(job, bay, kind, pieces) == pieces):
            count_in(job, bay, kind, pieces)
        else:
            yard.left[kind] += pieces
            bay.start, bay.end = min(bay.start, low(box, LENGTH)), max(bay.end, high(box, LENGTH))


@inlined
def _sort_upward(stack: Stack, first: int, end: int) -> None:
    """By insertion: they are nearly in order."""
    for block in range(first + 1, end):
        box, turn, place = fetch(stack.boxes, block), stack.turns[block], block
        while place > first and _comes_before(box, fetch(stack.boxes, place - 1)):
            store(stack.boxes, place, fetch(stack.boxes, place - 1))
            stack.turns[place] = stack.turns[place - 1]
            place -= 1
        store(stack.boxes, place, box)
        stack.turns[place] = turn


@inlined
def _comes_before(box: Box, other: Box) -> bool:
    if low(box, HEIGHT) != low(other, HEIGHT):
        return low(box, HEIGHT) < low(other, HEIGHT)
    return low(box, LENGTH) < low(other, LENGTH)


@inlined
def drop(stack: Stack, bay: Row, block: int) -> None:
    """The last block takes its place."""
    bay.blocks -= 1
    store(stack.boxes, block, fetch(stack.boxes, bay.blocks))
    stack.turns[block] = stack.turns[bay.blocks]


@inlined
def join_alike(stack: Stack, bay: Row, first: int) -> None:
    """Make one block of any two that form a grid together."""
    for block in range(bay.blocks - 1, first, -1):
        box = fetch(stack.boxes, block)
        for index in range(first, block):
            other = fetch(stack.boxes, index)
            if stack.turns[index] == stack.turns[block] and touches(box, other):
                both = lanewise_min(box, other)
                if volume(sides(both)) <= (volume(sides(box)) + volume(sides(other))) * (1 + 1e-12):
                    store(stack.boxes, index, both)
                    drop(stack, bay, block)
                    break


@inlined
def root(parents: Integers, block: int) -> int:
    """The first block of its set."""
    while parents[block] != block:
        parents[block] = parents[parents[block]]
        block = parents[block]
    return block


@inlined
def unite(parents: Integers, one: int, other: int) -> bool:
    """Says whether they were in two sets."""
    one, other = root(parents, one), root(parents, other)
    parents[max(one, other)] = min(one, other)
    return one != other


@inlined
def close_up(job: Job, yard: Yard, bay: Row, stack: Stack) -> bool:
    """Push each stack toward the front as one. Says whether any moved."""
    parents, members = yard.scratch.parents, yard.scratch.members
    for block in range(bay.blocks):
        parents[block], members[block] = block, NONE
        for contact in range(first_contact(stack, block), stack.grids[block].end_contact):
            unite(parents, block, stack.contacts[contact].lower)
    for block in range(bay.blocks):
        first = parents[block] = root(parents, block)
        if first != block:
            members[block], members[first] = members[first], block
    moved = False
    for first in range(bay.fixed, bay.blocks):
        distance = _clearance(job, stack, bay, parents, members, first) if parents[first] == first else 0
        block = first if distance > 0 else NONE
        while block != NONE:
            box = fetch(stack.boxes, block)
            store(stack.boxes, block, moved_to(box, LENGTH, low(box, LENGTH) - distance))
            block, moved = members[block], True
    return moved


@inlined
def _clearance(job: Job, stack: Stack, bay: Row, parents: Integers, members: Integers, first: int) -> int:
    block, distance = first, low(fetch(stack.boxes, first), LENGTH)
    while block != NONE and distance > 0:
        box = fetch(stack.boxes, block)
        distance = min(distance, low(box, LENGTH) - bay.front, -way_clear(job, bay, box, LENGTH)[0])
        for index in range(bay.blocks):
            other = fetch(stack.boxes, index)
            ahead = overlaps_off_axis(box, other, LENGTH) and low(other, LENGTH) < low(box, LENGTH)
            if ahead and parents[index] != first:
                distance = min(distance, low(box, LENGTH) - high(other, LENGTH))
        bay.effort += bay.blocks
        block = members[block]
    return distance


@inlined
def way_clear(job: Job, bay: Row, box: Box, axis: int) -> tuple[int, int]:
    """How far back and on a block may slide, for all that walls and obstacles care."""
    catalogue = job.catalogue
    back, on = -low(box, axis), high(fetch(catalogue.rooms, bay.container), axis) - high(box, axis)
    for index in obstacles_in(catalogue, bay.container):
        obstacle = fetch(catalogue.obstacles, index)
        if overlaps_off_axis(box, obstacle, axis):
            if high(obstacle, axis) <= low(box, axis):
                back = max(back, high(obstacle, axis) - low(box, axis))
            else:
                on = min(on, low(obstacle, axis) - high(box, axis))
    return (0, 0) if footing_on_obstacles(catalogue, bay.container, box).area else (back, on)


@inlined
def outline(stack: Stack, first: int, end: int) -> Box:
    """Of one block or more."""
    around = fetch(stack.boxes, first)
    for block in range(first + 1, end):
        around = lanewise_min(around, fetch(stack.boxes, block))
    return around


@inlined
def shift(stack: Stack, first: int, end: int, axis: int, distance: int) -> None:
    for block in range(first, end):
        box = fetch(stack.boxes, block)
        store(stack.boxes, block, moved_to(box, axis, low(box, axis) + distance))
