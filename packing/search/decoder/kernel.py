"""The kernels of the paper's decoder (3.2): each object goes to the first potential container that holds it.

The paper takes an object at a time through all containers. Taking a container at a time through the
whole string gives the same packing, and keeps only one container's potential containers in memory.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packing.kernels.compiling import inlined, kernel
from packing.kernels.vectors import fetch, lanewise_max, less, store, with_lane
from packing.rules.capacity import carry, may_carry
from packing.rules.contents import Contents
from packing.rules.cuts import Panels, spaces_between_cuts
from packing.rules.pieces import try_to_add
from packing.rules.stages import Staging, spaces_within_stages
from packing.space.boxes import (
    NONE,
    Box,
    Boxes,
    Integers,
    Size,
    axes,
    contains,
    fits,
    high,
    in_corner,
    overlaps,
    sides,
)
from packing.space.catalogue import Catalogue, Records
from packing.space.multilevel import (
    Multilevel,
    clear,
    first_in_load_order,
    insert,
    next_in_load_order,
    remove,
)
from packing.space.opening import FREE, open_container
from packing.space.potential import divide, set_aside

TALLY = np.dtype(
    [
        ("head", np.int64),  # where the waiting part of the string begins
        ("cursor", np.int64),  # the next entry to try in the open container
        ("passed_over", np.int64),  # entries that it refused; they lie from `head` on
        ("failures", np.int64),  # those of them that were tried in every potential container
        ("is_open", np.int64),
        ("opened", np.int64),  # containers, with those that were given back empty
        ("loads", np.int64),  # containers closed
        ("placed", np.int64),  # pieces in them
        ("count", np.int64),  # pieces in the open container
        ("rank", np.int64),  # in `preference`, from which the next container is sought
        *FREE,
    ]
)
# In a hurry: each piece must cost little, but closing containers half empty would cost more in the end.
HURRIED_SPACES, HURRIED_FAILURES, HURRIED_PASSES = 200, 50, 20_000
LAST_HURRIED_FAILURES = 1000  # in the last container of a type, after which pieces may be left out


class Decoding(NamedTuple):
    """A decode under way. It starts from a zeroed `tally` and `refused`, and a full `stock`."""

    string: Integers  # a turn for each piece: its object's other turns are tried after it
    preference: Integers  # container types in the order in which they are opened
    stock: Integers
    tally: Records  # one TALLY
    refused: Integers  # for each object type, the `_moment` at which it last found no place
    shapes: Boxes  # for each turn, sides in ascending order that no turn of its object goes below; then zeros
    spaces: Boxes
    near: Boxes
    levels: Multilevel
    contents: Contents
    panels: Panels
    staging: Staging
    boxes: Boxes  # the result: every placed piece,
    turns: Integers
    loads: NDArray[np.int64]  # and for each container its type and the end of its pieces


@kernel
def decode_some(catalogue: Catalogue, decoding: Decoding, work: int, hurried: bool) -> bool:
    """Go on for about `work` looks at a potential container, and say whether the string is done.

    When `hurried`, old potential containers are forgotten and containers are closed early.
    """
    tally, string = decoding.tally[0], decoding.string
    while work > 0 and tally.head < len(string):
        if not tally.is_open:
            _open_container(catalogue, decoding)
        elif tally.cursor == len(string) or (hurried and _may_close_early(decoding)):
            _close_container(decoding)
        else:
            if hurried and tally.spaces > 3 * HURRIED_SPACES and not catalogue.rules.guillotine:
                _forget_old_spaces(catalogue, decoding)
            turn = string[tally.cursor]
            tally.cursor += 1
            worth_trying = _may_fit(catalogue, decoding, turn)
            work -= 1 + worth_trying * (tally.spaces + tally.count)
            if not (worth_trying and _place_first_fit(catalogue, decoding, turn)):
                string[tally.head + tally.passed_over] = turn
                tally.passed_over += 1
                tally.failures += worth_trying
                work -= _pass_over_misfits(
                    catalogue, decoding, min(work, HURRIED_PASSES) if hurried else work
                )
    return bool(tally.head == len(string))


@inlined
def _may_close_early(decoding: Decoding) -> bool:
    tally = decoding.tally[0]
    if decoding.stock[decoding.loads[tally.loads, 0]] == 0:
        return bool(tally.failures > LAST_HURRIED_FAILURES)
    return bool(tally.failures > HURRIED_FAILURES or tally.passed_over > HURRIED_PASSES)


@inlined
def _forget_old_spaces(catalogue: Catalogue, decoding: Decoding) -> None:
    """They are mostly holes deep in the load. More are kept that reach the end still to be loaded."""
    tally, axis, kept = decoding.tally[0], decoding.levels.direction[0], 0
    room = fetch(catalogue.rooms, decoding.loads[tally.loads, 0])
    at_end = 0
    for index in range(tally.spaces):
        at_end += high(fetch(decoding.spaces, index), axis) == high(room, axis)
    for index in range(tally.spaces):
        space = fetch(decoding.spaces, index)
        reaches_end = high(space, axis) == high(room, axis)
        at_end -= reaches_end
        is_clear = contains(with_lane(space, axis, 0), room)  # all that lies beyond the load
        if index >= tally.spaces - HURRIED_SPACES or (reaches_end and at_end < HURRIED_SPACES) or is_clear:
            store(decoding.spaces, kept, space)
            kept += 1
        else:
            remove(decoding.levels, space)
    tally.spaces = kept


@inlined
def _open_container(catalogue: Catalogue, decoding: Decoding) -> None:
    """Open the first type in stock that admits the first waiting piece, or else leave that piece out."""
    tally = decoding.tally[0]
    kind = catalogue.objects[catalogue.turn_object[decoding.string[tally.head]]]
    for rank in range(tally.rank, len(decoding.preference)):
        container = decoding.preference[rank]
        for turn in range(kind.first_turn, kind.end_turn):
            if decoding.stock[container] > 0 and catalogue.admits[container, turn]:
                decoding.stock[container] -= 1
                decoding.loads[tally.loads, 0] = container
                tally.is_open, tally.cursor, tally.passed_over = 1, tally.head, 0
                tally.count, tally.failures, tally.rank, tally.opened = 0, 0, rank + 1, tally.opened + 1
                open_container(catalogue, container, tally, decoding.spaces)
                clear(decoding.levels)
                for index in range(tally.spaces):
                    insert(decoding.levels, fetch(decoding.spaces, index))
                return
    tally.head, tally.rank = tally.head + 1, 0


@inlined
def _close_container(decoding: Decoding) -> None:
    tally, string = decoding.tally[0], decoding.string
    tally.is_open = 0
    if not tally.count:  # obstacles left no place with support: the next type is tried
        decoding.stock[decoding.loads[tally.loads, 0]] += 1
        return
    for index in range(tally.count):
        store(decoding.boxes, tally.placed + index, fetch(decoding.contents.boxes, index))
        decoding.turns[tally.placed + index] = decoding.contents.turns[index]
    for index in range(tally.passed_over - 1, -1, -1):
        string[tally.head + tally.count + index] = string[tally.head + index]
    tally.head += tally.count
    tally.placed += tally.count
    decoding.loads[tally.loads, 1] = tally.placed
    tally.loads, tally.rank = tally.loads + 1, 0


@inlined
def _moment(catalogue: Catalogue, decoding: Decoding) -> int:
    """Changes when a refused piece may fit after all: in a new container, or on a new support."""
    tally = decoding.tally[0]
    return tally.opened + tally.placed + (tally.count if catalogue.rules.stacking else 0)


@inlined
def _may_fit(catalogue: Catalogue, decoding: Decoding, turn: int) -> bool:
    tally, row = decoding.tally[0], catalogue.turn_object[turn]
    kind = catalogue.objects[row]
    if kind.volume > tally.volume or not may_carry(tally, kind):
        return False
    return decoding.refused[row] != _moment(catalogue, decoding)


@inlined
def _pass_over_misfits(catalogue: Catalogue, decoding: Decoding, work: int) -> int:
    """Skip to the next entry that some potential container could hold, and return the work that took.

    A nearly full container refuses most of the string. That needs no load order, and so no walk.
    """
    tally, string, shapes = decoding.tally[0], decoding.string, decoding.near
    count, widest = tally.spaces, fetch(decoding.shapes, len(catalogue.turns))
    for index in range(count):
        shape = _shape(sides(fetch(decoding.spaces, index)))
        store(shapes, index, shape)
        widest = lanewise_max(widest, shape)
    cursor, behind, done = tally.cursor, tally.count, count
    end = min(len(string), cursor + work)
    while cursor < end and done < work:
        turn = string[cursor]
        shape = fetch(decoding.shapes, turn)
        if less(widest, shape) == 0 and _may_fit(catalogue, decoding, turn):
            holders = 0
            for index in range(count):
                holders += less(fetch(shapes, index), shape) == 0
            if holders and _has_room(catalogue, decoding, turn):
                break
            decoding.refused[catalogue.turn_object[turn]] = _moment(catalogue, decoding)
            done += count
        string[cursor - behind] = turn
        cursor += 1
    done += cursor - tally.cursor
    tally.passed_over += cursor - tally.cursor
    tally.cursor = cursor
    return done


@inlined
def _shape(size: Size) -> Size:
    """The sides in ascending order. A piece fits in some turn only if its shape fits."""
    for last in range(axes(size) - 1, 0, -1):
        for axis in range(last):
            one, other = size[axis], size[axis + 1]
            size = with_lane(with_lane(size, axis, min(one, other)), axis + 1, max(one, other))
    return size


@inlined
def _has_room(catalogue: Catalogue, decoding: Decoding, any_turn: int) -> bool:
    kind, holders = catalogue.objects[catalogue.turn_object[any_turn]], 0
    for turn in range(kind.first_turn, kind.end_turn):
        for index in range(decoding.tally[0].spaces):
            holders += fits(fetch(catalogue.turns, turn), fetch(decoding.spaces, index))
    return holders > 0


@inlined
def _place_first_fit(catalogue: Catalogue, decoding: Decoding, first_turn: int) -> bool:
    tally, row = decoding.tally[0], catalogue.turn_object[first_turn]
    kind, container = catalogue.objects[row], decoding.loads[tally.loads, 0]
    leaf = first_in_load_order(decoding.levels)
    while leaf != NONE:
        space, turn = fetch(decoding.levels.spaces, leaf), first_turn
        for _ in range(kind.end_turn - kind.first_turn):
            size = fetch(catalogue.turns, turn)
            if fits(size, space) and catalogue.admits[container, turn]:
                box = in_corner(space, size, 0)
                if try_to_add(catalogue, container, decoding.contents, tally.count, box, turn):
                    tally.count += 1
                    carry(tally, kind, 1)
                    tally.volume -= kind.volume
                    _update_spaces(catalogue, decoding, box)
                    return True
            turn = turn + 1 if turn + 1 < kind.end_turn else kind.first_turn
        leaf = next_in_load_order(decoding.levels, leaf)
    decoding.refused[row] = _moment(catalogue, decoding)
    return False


@inlined
def _update_spaces(catalogue: Catalogue, decoding: Decoding, box: Box) -> None:
    tally, spaces, near = decoding.tally[0], decoding.spaces, decoding.near
    thinnest, kept = fetch(catalogue.thinnest, 0), 0
    if catalogue.rules.guillotine:
        boxes, container = decoding.contents.boxes[: tally.count], decoding.loads[tally.loads, 0]
        staging, panels = decoding.staging, decoding.panels
        if staging.limits[0] or staging.limits[1]:
            tally.spaces = spaces_within_stages(catalogue, container, boxes, thinnest, spaces, staging, near)
        else:
            tally.spaces = spaces_between_cuts(catalogue, container, boxes, thinnest, spaces, panels, near)
        clear(decoding.levels)
    else:
        kept, near_count = set_aside(spaces, tally.spaces, box, near)
        tally.spaces = divide(spaces, kept, box, thinnest, near, near_count)
        for index in range(near_count):
            if overlaps(fetch(near, index), box):
                remove(decoding.levels, fetch(near, index))
    for index in range(kept, tally.spaces):
        insert(decoding.levels, fetch(spaces, index))
