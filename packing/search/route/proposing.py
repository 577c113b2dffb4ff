"""Expanding a node: the places worth trying for its next pieces, and the best moves of a level."""

import numpy as np

from packing.kernels.compiling import inlined
from packing.kernels.random import mixed
from packing.kernels.vectors import fetch, store
from packing.rules.capacity import may_carry
from packing.rules.contents import kind_of
from packing.rules.obstacles import meets_obstacle, obstacles_in
from packing.rules.pieces import may_add
from packing.rules.support import base_area, is_enough
from packing.search.route.state import CONTAINER, SKIP, Beam, Task, contents_of, room_above
from packing.search.route.tops import is_hidden, promise_of, remains, shadow
from packing.space.boxes import (
    HEIGHT,
    LENGTH,
    WIDTH,
    Box,
    Size,
    contains,
    high,
    in_corner,
    intersection,
    low,
    moved_to,
    overlaps,
    overlaps_off_axis,
    sides,
)
from packing.space.catalogue import Catalogue

LEAST_FOOTING = 0.5  # of the support needed, that the top which a piece is put on must give by itself


@inlined
def expand(catalogue: Catalogue, task: Task, beam: Beam, number: int, choice: int) -> None:
    node, room = beam.nodes[number], fetch(catalogue.rooms, CONTAINER)
    if node.head == len(task.string):
        return
    first = catalogue.objects[task.string[node.head]]
    skipped = first.volume * (task.counts[node.head] - beam.taken[number, 0])
    _propose(
        beam,
        node.merit - task.loss * skipped,
        number,
        0,
        SKIP,
        room,
        node.key + mixed(np.uint64(1), node.head),
    )
    for ahead in range(min(choice, len(task.string) - node.head)):
        kind = catalogue.objects[task.string[node.head + ahead]]
        if kind.stop != first.stop:
            break
        if beam.taken[number, ahead] < task.counts[node.head + ahead] and may_carry(node, kind):
            for turn in range(kind.first_turn, kind.end_turn):
                for top in range(node.spaces if catalogue.admits[CONTAINER, turn] else 0):
                    _try_on(catalogue, task, beam, number, ahead, turn, fetch(beam.tops[number], top))
                beam.tally[0].work += 4 * node.spaces


@inlined
def _try_on(
    catalogue: Catalogue, task: Task, beam: Beam, number: int, ahead: int, turn: int, top: Box
) -> None:
    """Propose the piece in either back corner of a top."""
    rules, room, size = catalogue.rules, fetch(catalogue.rooms, CONTAINER), fetch(catalogue.turns, turn)
    node, kind, raised = beam.nodes[number], kind_of(catalogue, turn), low(top, HEIGHT) > 0
    box = in_corner(top, size, 0)
    if high(box, HEIGHT) > high(room, HEIGHT) or high(box, LENGTH) > high(room, LENGTH):
        return
    if raised and not is_enough(
        rules, base_area(rules, intersection(top, box)) / LEAST_FOOTING, base_area(rules, box)
    ):
        return
    placed = node.merit + kind.volume * (task.gain - task.pull * (low(top, LENGTH) - beam.tally[0].front))
    placed += promise_of(task.promise, room_above(room, box, task.bearable[catalogue.turn_object[turn]]))
    for side in range(1 + (size[WIDTH] != sides(top)[WIDTH])):
        across = high(top, WIDTH) - size[WIDTH] if side else low(top, WIDTH)
        box = moved_to(in_corner(top, size, 0), WIDTH, max(min(across, high(room, WIDTH) - size[WIDTH]), 0))
        # Its own top alone often rules it out; hiding others only loses more.
        if placed + remains(task.promise, top, shadow(box))[3] - promise_of(task.promise, top) <= _bar(beam):
            continue
        box = _cleared(catalogue, beam, number, box, size)
        if not contains(room, box) or not overlaps(box, top):
            continue
        merit = placed - kind.volume * task.pull * (low(box, LENGTH) - low(top, LENGTH))
        hiding, footing = shadow(box), 0.0
        for index in range(node.spaces):
            other = fetch(beam.tops[number], index)
            if is_hidden(other, hiding):
                merit += remains(task.promise, other, hiding)[3] - promise_of(task.promise, other)
                if low(box, HEIGHT) - low(other, HEIGHT) <= rules.tolerance:
                    footing += base_area(rules, intersection(other, box))
        beam.tally[0].work += 60 + 2 * (node.spaces + node.count)
        if merit <= _bar(beam) or (raised and not is_enough(rules, footing, base_area(rules, box))):
            continue
        key = mixed(mixed(mixed(mixed(np.uint64(1), turn), box[LENGTH]), box[WIDTH]), box[HEIGHT]) + node.key
        if beam.seen[key & np.uint64(len(beam.seen) - 1)] == key or meets_obstacle(catalogue, CONTAINER, box):
            continue
        beam.tally[0].work += 60 + node.count * (3 + 12 * bool(rules.limits_bearing))
        if may_add(catalogue, CONTAINER, contents_of(beam, number), node.count, box, turn):
            _propose(beam, merit, number, ahead, turn, box, key)


@inlined
def _cleared(catalogue: Catalogue, beam: Beam, number: int, box: Box, size: Size) -> Box:
    """The box moved toward the door until nothing hides it, and round an obstacle if it then meets one."""
    node, room = beam.nodes[number], fetch(catalogue.rooms, CONTAINER)
    start = max(low(box, LENGTH), node.wall)
    for index in range(node.count):
        other = fetch(beam.boxes[number], index)
        start = max(start, high(other, LENGTH) * overlaps_off_axis(box, shadow(other), LENGTH))
    box = moved_to(box, LENGTH, start)
    for index in obstacles_in(catalogue, CONTAINER):
        obstacle = fetch(catalogue.obstacles, index)
        if overlaps(box, obstacle):
            near_left = low(obstacle, WIDTH) + high(obstacle, WIDTH) < high(room, WIDTH)
            beside = moved_to(
                box, WIDTH, high(obstacle, WIDTH) if near_left else low(obstacle, WIDTH) - size[WIDTH]
            )
            free = contains(room, beside)
            for other in range(node.count):
                free &= not overlaps(beside, shadow(fetch(beam.boxes[number], other)))
            box = beside if free else moved_to(box, LENGTH, high(obstacle, LENGTH))
    return box


@inlined
def _bar(beam: Beam) -> float:
    """The merit that a move must beat."""
    return beam.moves[0].merit if beam.tally[0].moves == len(beam.moves) else -np.inf


@inlined
def _propose(beam: Beam, merit: float, number: int, ahead: int, turn: int, box: Box, key: np.uint64) -> None:
    tally, moves, slot = beam.tally[0], beam.moves, key & np.uint64(len(beam.seen) - 1)
    if merit <= _bar(beam) or beam.seen[slot] == key:
        return
    beam.seen[slot] = key
    place = 0 if tally.moves == len(moves) else tally.moves
    sinking, tally.moves = tally.moves == len(moves), min(tally.moves + 1, len(moves))
    while True:
        other = 2 * place + 1 if sinking else (place - 1) // 2
        other += sinking and other + 1 < tally.moves and moves[other + 1].merit < moves[other].merit
        if not 0 <= other < tally.moves or (moves[other].merit < merit) != sinking:
            break
        moves[place] = moves[other]
        store(beam.move_boxes, place, fetch(beam.move_boxes, other))
        place = other
    move = moves[place]
    move.merit, move.node, move.ahead, move.turn, move.key = merit, number, ahead, turn, key
    store(beam.move_boxes, place, box)
