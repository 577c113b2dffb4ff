"""A beam search that loads piece by piece, from the last stop to the first.

A node's merit is the volume that it has placed and what its tops promise. It may take any of the next
few object types of one stop, so nodes of one level differ in their pieces as well as in their places.
"""

import numpy as np

from packing.kernels.compiling import inlined, kernel
from packing.kernels.vectors import fetch, store
from packing.rules.capacity import carry
from packing.rules.obstacles import obstacles_in
from packing.rules.pieces import note_added
from packing.search.route.proposing import expand
from packing.search.route.state import CONTAINER, SKIP, Beam, Task, contents_of, room_above
from packing.search.route.tops import add_top, is_hidden, remains, shadow
from packing.space.boxes import (
    HEIGHT,
    LENGTH,
    Box,
    contains,
    high,
    intersection,
    low,
)
from packing.space.catalogue import Catalogue
from packing.space.opening import open_container

FRONT_SPEED = 0.2  # at which `TALLY.front` follows the pieces
MOST_IDLE = 60  # levels, after which a full container is closed


@kernel
def load_some(catalogue: Catalogue, task: Task, beam: Beam, work: int, choice: int) -> bool:
    """Go on for about `work`, and say whether the beam has ended. It starts from a zeroed tally.

    No more than `choice` object types are tried as the next.
    """
    tally = beam.tally[0]
    if not tally.steps:
        _open(catalogue, task, beam)
    tally.work = 0
    while tally.nodes and tally.idle < MOST_IDLE and tally.work < work:
        if tally.expanded < tally.nodes:
            expand(catalogue, task, beam, tally.first + tally.expanded, choice)
            tally.expanded += 1
        else:
            tally.first, tally.idle = len(beam.moves) - tally.first, tally.idle + 1
            for move in range(tally.moves):
                _make_move(catalogue, task, beam, move, tally.first + move)
            tally.nodes, tally.moves, tally.expanded = tally.moves, 0, 0
    return not (tally.nodes and tally.idle < MOST_IDLE)


@inlined
def _open(catalogue: Catalogue, task: Task, beam: Beam) -> None:
    """The first node. The floor is one top; where it parts round obstacles, pieces find their own way."""
    tally, node, tops, room = beam.tally[0], beam.nodes[0], beam.tops[0], fetch(catalogue.rooms, CONTAINER)
    open_container(catalogue, CONTAINER, node, tops)
    node.count, node.wall, node.head, node.reach, node.value, node.merit, node.key, node.step = (
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
    )
    for ahead in range(beam.taken.shape[1]):
        beam.taken[0, ahead] = 0
    store(tops, 0, room)
    node.spaces = 1
    for index in obstacles_in(catalogue, CONTAINER):
        obstacle = intersection(fetch(catalogue.obstacles, index), room)
        if high(obstacle, HEIGHT) < high(room, HEIGHT):
            node.spaces = add_top(task.promise, tops, node.spaces, room_above(room, obstacle, np.inf))
    tally.nodes, tally.steps = 1, 1


@inlined
def _make_move(catalogue: Catalogue, task: Task, beam: Beam, index: int, number: int) -> None:
    """Make node `number` of the next level."""
    tally, move, box = beam.tally[0], beam.moves[index], fetch(beam.move_boxes, index)
    parent, node, taken = beam.nodes[move.node], beam.nodes[number], beam.taken[number]
    beam.nodes[number] = parent
    node.merit, node.key = move.merit, move.key
    for ahead in range(len(taken)):
        taken[ahead] = beam.taken[move.node, ahead]
    taken[move.ahead] = task.counts[node.head] if move.turn == SKIP else taken[move.ahead] + 1
    while node.head < len(task.string) and taken[0] == task.counts[node.head]:
        node.head += 1
        for ahead in range(len(taken)):
            taken[ahead] = taken[ahead + 1] if ahead + 1 < len(taken) else 0
    hiding = shadow(box) if move.turn != SKIP else box - box
    _inherit_boxes(catalogue, beam, move.node, number, hiding)
    tops, node.spaces = beam.tops[number], 0
    for top in range(parent.spaces):
        other = fetch(beam.tops[move.node], top)
        store(tops, node.spaces, other)
        node.spaces += not is_hidden(other, hiding) and high(other, LENGTH) > node.wall
    for top in range(parent.spaces):
        other = fetch(beam.tops[move.node], top)
        if is_hidden(other, hiding):
            left, right, front, _ = remains(task.promise, other, hiding)
            for part in (left, right, front):
                node.spaces = add_top(task.promise, tops, node.spaces, part)
    tally.work += 100 + 3 * (parent.count + parent.spaces)
    if move.turn == SKIP:
        return
    row, room = catalogue.turn_object[move.turn], fetch(catalogue.rooms, CONTAINER)
    node.spaces = add_top(task.promise, tops, node.spaces, room_above(room, box, task.bearable[row]))
    note_added(catalogue, CONTAINER, contents_of(beam, number), node.count, box, move.turn)
    carry(node, catalogue.objects[row], 1)
    node.count, node.value = node.count + 1, node.value + task.values[row]
    node.reach, node.step = max(node.reach, high(box, LENGTH)), tally.steps
    beam.trail[tally.steps, 0], beam.trail[tally.steps, 1] = move.turn, parent.step
    store(beam.trail_boxes, tally.steps, box)
    tally.steps += 1
    tally.front += (low(box, LENGTH) - tally.front) * FRONT_SPEED / len(beam.moves)
    if (node.count + 1 == len(beam.passed) and catalogue.rules.limits_bearing) or tally.steps + 2 * len(
        beam.moves
    ) > len(beam.trail):
        node.head = len(task.string)  # out of memory: the container is closed
    gain = node.value - tally.best_value * (1 + 1e-12)
    if gain > 0 or (gain > -2e-12 * node.value and node.reach < tally.best_reach):
        tally.best_value, tally.best_reach, tally.best_step, tally.idle = node.value, node.reach, node.step, 0


@inlined
def _inherit_boxes(catalogue: Catalogue, beam: Beam, source: int, number: int, hiding: Box) -> None:
    """Keep the boxes that a later piece could meet or, where weights are handed down, all."""
    node, count, rules = beam.nodes[number], beam.nodes[source].count, catalogue.rules
    if count + 2 >= len(beam.passed) and not rules.limits_bearing:
        farthest = 2**62
        for index in range(count):
            farthest = min(farthest, high(fetch(beam.boxes[source], index), LENGTH))
        node.wall = max(node.wall, farthest)
    node.count = 0
    for index in range(count):
        box = fetch(beam.boxes[source], index)
        store(beam.boxes[number], node.count, box)
        beam.turns[number, node.count], beam.borne[number, node.count] = (
            beam.turns[source, index],
            beam.borne[source, index],
        )
        buried = contains(hiding, box) and high(box, HEIGHT) + rules.tolerance < high(hiding, HEIGHT)
        node.count += rules.limits_bearing or not (buried or high(box, LENGTH) <= node.wall)
