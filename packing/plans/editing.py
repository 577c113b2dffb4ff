"""Changing a plan by hand. Each edit returns a new, valid solution or raises `Refusal` with the reason."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from decimal import localcontext
from itertools import islice, product
from typing import NamedTuple

from packing.model.errors import InputError
from packing.model.numbers import EXACT, plain
from packing.model.placement import Lock, PackedContainer, Placement
from packing.model.problem import Problem
from packing.model.solution import Solution, Unplaced
from packing.model.turns import allowed_turns
from packing.plans.room import MOST_TURNS, Room
from packing.plans.stack import Stack
from packing.plans.summary import container_noun
from packing.validation import container_faults
from packing.validation.objective import plan_value, weakest_bound

BY_HAND = "taken out by hand"

# Each place that is tried validates the whole container. This many pieces in all take about two seconds.
_EFFORT = 300_000


class Refusal(InputError):
    """An edit that would break a rule."""


class Piece(NamedTuple):
    """Which piece: its container, and its place in that one's loading order. Both count from 0."""

    container: int
    number: int


def take_out(solution: Solution, piece: Piece, *, with_load: bool = False) -> Solution:
    """Move a piece to the unplaced list, and `with_load` all that rests on it too."""
    packed = solution.containers[piece.container]
    gone = Stack(solution.problem, packed.placements).above(piece.number) if with_load else {piece.number}
    _must_be_free(solution, piece.container, gone)
    unplaced = solution.unplaced
    for number in gone:
        unplaced = _recounted(unplaced, packed.placements[number].object, +1)
    return _rebuilt(solution, {piece.container: _changed(solution.problem, packed, gone)}, unplaced)


def put(solution: Solution, container: int, placement: Placement, source: Piece | None = None) -> Solution:
    """Move the piece `source`, or else an unplaced one, to `placement` in a container."""
    problem = solution.problem
    changes, unplaced = {}, solution.unplaced
    if source is None:
        if not any(row.object == placement.object and row.count for row in unplaced):
            raise Refusal("Every piece of this object is placed already.")
        unplaced = _recounted(unplaced, placement.object, -1)
    else:
        _must_be_free(solution, source.container, {source.number})
        origin = solution.containers[source.container]
        if origin.placements[source.number].object != placement.object:
            raise Refusal("A piece cannot become another object.")
        if source.container != container:
            changes[source.container] = _changed(problem, origin, {source.number})
    changes[container] = _receiving(solution, container, placement, source)
    return _rebuilt(solution, changes, unplaced)


def turn(solution: Solution, piece: Piece) -> Solution:
    """Give a piece its next allowed turn that is valid where it stands, pivoting on any corner."""
    now = solution.containers[piece.container].placements[piece.number]
    turns = list(islice(allowed_turns(solution.problem.objects[now.object]), MOST_TURNS))
    after = turns.index(now.size) + 1 if now.size in turns else 0
    others = [size for size in turns[after:] + turns[:after] if size != now.size]
    if not others:
        raise Refusal("Its rotation allows no other turn.")
    tries = []
    with localcontext(EXACT):
        for size in others:
            ends = [
                (at, plain(at + old - new)) for at, old, new in zip(now.position, now.size, size, strict=True)
            ]
            corners = dict.fromkeys(product(*ends[:2]))
            tries += [Placement(now.object, corner + now.position[2:], size) for corner in corners]
    return _first_valid(solution, piece.container, iter(tries), piece)


def put_anywhere(solution: Solution, container: int, source: Piece | int) -> Solution:
    """Put a piece, or one of the unplaced object row `source`, at a container's first valid place."""
    room = room_for(solution, container, source)
    tries = (room.placement(room.anchors, number) for number in range(len(room.anchors.low)))
    return _first_valid(solution, container, tries, source if isinstance(source, Piece) else None)


def put_in_new(solution: Solution, container_type: int, source: Piece | int) -> Solution:
    """As `put_anywhere`, into one more container of this type."""
    stock = solution.problem.stock(container_type)
    if stock is not None and sum(packed.type == container_type for packed in solution.containers) >= stock:
        raise Refusal(f"No {container_noun(solution.problem)} of this type is left.")
    opened = replace(solution, containers=(*solution.containers, PackedContainer(container_type, ())))
    return put_anywhere(opened, len(solution.containers), source)


def room_for(solution: Solution, container: int, source: Piece | int) -> Room:
    """The free space for a piece that has been lifted, or for one of an unplaced object row."""
    packed = solution.containers[container]
    if not isinstance(source, Piece):
        return Room(solution.problem, packed, source)
    lifted = solution.containers[source.container].placements[source.number]
    if source.container == container:
        packed = PackedContainer(packed.type, tuple(p for p in packed.placements if p is not lifted))
    return Room(solution.problem, packed, lifted.object, lifted.size)


def places(solution: Solution, container: int, room: Room, source: Piece | None) -> list[int]:
    """Rows of `room.anchors` that are valid and do not overlap: a picture of where the piece may go."""
    found = []
    untried = room.anchors.rests.copy()
    for _ in range(_tries(solution, container) // 4):
        if not untried.any():
            break
        number = int(untried.argmax())
        untried[number] = False
        placement = room.placement(room.anchors, number)
        if not objection(solution, container, placement, source):
            found.append(number)
            untried &= ~room.overlapping(number)
    return found


def objection(solution: Solution, container: int, placement: Placement, source: Piece | None) -> str:
    """Why the container cannot take this placement. Empty if it can."""
    try:
        _receiving(solution, container, placement, source)
    except Refusal as refusal:
        return str(refusal)
    return ""


def locked_pieces(problem: Problem, container: int, packed: PackedContainer) -> set[int]:
    if container >= len(problem.locked):
        return set()
    held = set(problem.locked[container].placements)
    return {number for number, placement in enumerate(packed.placements) if placement in held}


def is_closed(problem: Problem, container: int) -> bool:
    return container < len(problem.locked) and problem.locked[container].closed


def lock(solution: Solution, piece: Piece) -> Solution:
    """Lock a piece and all that it rests on."""
    problem, packed = solution.problem, solution.containers[piece.container]
    held = locked_pieces(problem, piece.container, packed) | Stack(problem, packed.placements).below(
        piece.number
    )
    return _with_lock(solution, piece.container, held, closed=is_closed(problem, piece.container))


def unlock(solution: Solution, piece: Piece) -> Solution:
    """Unlock a piece and all that rests on it."""
    problem, packed = solution.problem, solution.containers[piece.container]
    held = locked_pieces(problem, piece.container, packed) - Stack(problem, packed.placements).above(
        piece.number
    )
    return _with_lock(solution, piece.container, held, closed=False)


def lock_container(solution: Solution, container: int, *, closed: bool) -> Solution:
    """Lock every piece. Unless it is `closed`, the next search may still top the container up."""
    return _with_lock(
        solution, container, range(len(solution.containers[container].placements)), closed=closed
    )


def unlock_container(solution: Solution, container: int) -> Solution:
    return _with_lock(solution, container, (), closed=False)


def _with_lock(solution: Solution, container: int, held: Collection[int], *, closed: bool) -> Solution:
    """Lock N is container N, so one that joins or leaves the locked ones moves to their end."""
    locks, containers = list(solution.problem.locked), list(solution.containers)
    packed, before = containers[container], locks[container] if container < len(locks) else None
    after = Lock(packed.type, tuple(packed.placements[number] for number in sorted(held)), closed)
    if before and held:
        locks[container] = after
    elif before:
        del locks[container]
        containers.insert(len(locks), containers.pop(container))
    elif held:
        containers.insert(len(locks), containers.pop(container))
        locks.append(after)
    problem = replace(solution.problem, locked=tuple(locks))
    solution = replace(solution, problem=problem, containers=tuple(containers))
    if before and (len(held) < len(before.placements) or before.closed > closed):
        # The bound may have been proven with those pieces fixed.
        return replace(solution, bound=weakest_bound(problem), optimal=False)
    return solution


def _must_be_free(solution: Solution, container: int, numbers: set[int]) -> None:
    if held := numbers & locked_pieces(solution.problem, container, solution.containers[container]):
        raise Refusal(f"Piece {min(held) + 1} is locked. Unlock it first.")


def _receiving(solution: Solution, container: int, new: Placement, source: Piece | None) -> PackedContainer:
    problem = solution.problem
    if is_closed(problem, container):
        raise Refusal(f"{container_noun(problem).title()} {container + 1} is locked. Unlock it first.")
    gone = {source.number} if source is not None and source.container == container else set()
    return _changed(problem, solution.containers[container], gone, new)


def _changed(
    problem: Problem, packed: PackedContainer, gone: set[int], new: Placement | None = None
) -> PackedContainer:
    """The container without some pieces and with a new one, in loading order, if the validator agrees."""
    everything = packed.placements if new is None else (*packed.placements, new)
    order = [number for number in range(len(everything)) if number not in gone]
    if new is not None:
        order = [order[at] for at in Stack(problem, [everything[n] for n in order]).order_with_last()]
    result = PackedContainer(packed.type, tuple(everything[number] for number in order))
    if faults := container_faults(problem, result):
        raise Refusal(f"That would break a rule: {_renumbered(faults[0], order, len(packed.placements))}")
    return result


def _renumbered(fault: str, order: Sequence[int], newcomer: int) -> str:
    """The validator counts pieces in the plan that was refused; the user still sees the old one."""

    def old_name(match: re.Match[str]) -> str:
        if not 0 < int(match[1]) <= len(order):
            return match[0]
        number = order[int(match[1]) - 1]
        return "this piece (" if number == newcomer else f"piece {number + 1} ("

    return re.sub(r"\bpiece (\d+) \(", old_name, fault[0].lower() + fault[1:])


def _tries(solution: Solution, container: int) -> int:
    return max(8, _EFFORT // (len(solution.containers[container].placements) + 100))


def _first_valid(
    solution: Solution, container: int, tries: Iterator[Placement], source: Piece | None
) -> Solution:
    first = None
    for placement in islice(tries, _tries(solution, container)):
        try:
            return put(solution, container, placement, source)
        except Refusal as refusal:
            first = first or refusal
    noun = container_noun(solution.problem)
    raise first or Refusal(f"No free space in {noun} {container + 1} holds it, in any allowed turn.")


def _recounted(unplaced: tuple[Unplaced, ...], row: int, change: int) -> tuple[Unplaced, ...]:
    """Pieces that were taken out by hand have a row of their own, which is also the first to be used up."""
    rows = list(unplaced)
    if not any(each.object == row and each.reason == BY_HAND for each in rows) and change > 0:
        rows.append(Unplaced(row, 0, BY_HAND))
    own = [at for at, each in enumerate(rows) if each.object == row and each.count + change >= 0]
    at = max(own, key=lambda at: rows[at].reason == BY_HAND)
    rows[at] = rows[at]._replace(count=rows[at].count + change)
    return tuple(each for each in rows if each.count)


def _rebuilt(
    solution: Solution, changes: dict[int, PackedContainer], unplaced: tuple[Unplaced, ...]
) -> Solution:
    """The plan with these containers replaced. One that is now empty leaves it."""
    containers = (changes.get(number, packed) for number, packed in enumerate(solution.containers))
    result = replace(solution, containers=tuple(c for c in containers if c.placements), unplaced=unplaced)
    value = plan_value(result)
    whole = solution.problem.objective == "knapsack" or not unplaced
    optimal = value == solution.bound and (whole or (solution.optimal and unplaced == solution.unplaced))
    return replace(result, value=value, optimal=optimal)
