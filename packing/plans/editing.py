"""Changing a plan by hand. Each edit returns a new, valid solution or raises `Refusal` with the reason."""

from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from decimal import localcontext
from itertools import product
from typing import NamedTuple

from packing.model.errors import show
from packing.model.numbers import EXACT, plain
from packing.model.placement import PackedContainer, Placement
from packing.model.problem import Problem
from packing.model.solution import Solution, Unplaced
from packing.plans.fitting import (
    Refusal,
    changed,
    end_to_end,
    first_valid,
    fitted,
    labels_of,
    leaving_with,
    tied_to,
    tries_allowed,
    without,
)
from packing.plans.openings import Openings, turns_for
from packing.plans.pallets import lock_of, rows_in, without_unloaded_pallets
from packing.plans.summary import container_noun
from packing.plans.supports import Supports
from packing.validation.objective import plan_value, weakest_bound

BY_HAND = "taken out by hand"


class Piece(NamedTuple):
    """Which piece: its container, and its place in that one's loading order. Both count from 0."""

    container: int
    number: int


def take_out(solution: Solution, piece: Piece, *, with_load: bool = False) -> Solution:
    """Move a piece to the unplaced list, with its group, and `with_load` all that rests on them too."""
    packed = solution.containers[piece.container]
    gone = tied_to(solution, packed.objects, [piece.number])
    gone = leaving_with(solution, packed, gone) if with_load else gone
    _must_be_free(solution, piece.container, gone)
    unplaced = solution.unplaced
    for number in sorted(gone):
        for row in rows_in(solution, packed.placements[number].object):
            unplaced = _recounted(unplaced, row, +1)
    return _rebuilt(solution, {piece.container: changed(solution, packed, gone)}, unplaced)


def put(solution: Solution, container: int, placement: Placement, source: Piece | None = None) -> Solution:
    """Move the piece `source`, or else an unplaced one, to `placement` in a container.

    Parts whose grain matches move as one. The rest of a group follows to the first valid places.
    """
    if source and solution.containers[source.container].placements[source.number].object != placement.object:
        raise Refusal("A piece cannot become another object.")
    move = _lifted(solution, container, placement.object if source is None else source)
    return _rebuilt(
        solution, {**move.changes, container: _receiving(solution, move, placement)}, move.unplaced
    )


def turn(solution: Solution, piece: Piece) -> Solution:
    """Give a piece its next allowed turn that is valid where it stands, pivoting on any corner."""
    packed = solution.containers[piece.container]
    now = packed.placements[piece.number]
    turns = turns_for(solution, now.object)
    after = turns.index(now.size) + 1 if now.size in turns else 0
    others = [size for size in turns[after:] + turns[:after] if size != now.size]
    if labels_of(solution, now.object, groups=False):
        raise Refusal("A part whose grain is matched cannot turn.")
    if not others:
        raise Refusal("Its rotation allows no other turn.")
    _must_be_free(solution, piece.container, {piece.number})
    tries = []
    with localcontext(EXACT):
        for size in others:
            ends = [
                (at, plain(at + old - new)) for at, old, new in zip(now.position, now.size, size, strict=True)
            ]
            corners = dict.fromkeys(product(*ends[:2]))
            tries += [[Placement(now.object, corner + now.position[2:], size)] for corner in corners]
    turned = first_valid(solution, packed, {piece.number}, tries)
    return _rebuilt(solution, {piece.container: turned}, solution.unplaced)


def put_anywhere(solution: Solution, container: int, source: Piece | int) -> Solution:
    """Put a piece, or one of the unplaced object row `source`, at a container's first valid place."""
    move = _lifted(solution, container, source)
    preferred = (
        solution.containers[source.container].placements[source.number].size
        if isinstance(source, Piece)
        else None
    )
    filled = fitted(solution, move.into, move.gone, move.rows, preferred=preferred)
    return _rebuilt(solution, {**move.changes, container: filled}, move.unplaced)


def put_in_new(solution: Solution, container_type: int, source: Piece | int) -> Solution:
    """As `put_anywhere`, into one more container of this type."""
    stock = solution.problem.stock(container_type)
    if stock is not None and sum(packed.type == container_type for packed in solution.containers) >= stock:
        raise Refusal(f"No {container_noun(solution.problem)} of this type is left.")
    opened = replace(solution, containers=(*solution.containers, PackedContainer(container_type, ())))
    return put_anywhere(opened, len(solution.containers), source)


def openings_for(solution: Solution, container: int, source: Piece | int) -> Openings:
    """The free space for a piece that has been lifted, or for one of an unplaced object row."""
    packed = solution.containers[container]
    if not isinstance(source, Piece):
        return Openings(solution, packed, source)
    lifted = solution.containers[source.container].placements[source.number]
    if source.container == container:
        packed = without(packed, tied_to(solution, packed.objects, [source.number], groups=False))
    return Openings(solution, packed, lifted.object, lifted.size)


def places(solution: Solution, container: int, openings: Openings, source: Piece | None) -> list[int]:
    """Rows of `openings.anchors` that are valid and do not overlap: a picture of where the piece may go."""
    try:
        move = _lifted(solution, container, openings.row if source is None else source)
    except Refusal:
        return []
    found = []
    untried = openings.anchors.rests.copy()
    for _ in range(tries_allowed(move.into) // (4 * len(move.rows) ** 2) or 1):
        if not untried.any():
            break
        number = int(untried.argmax())
        untried[number] = False
        with suppress(Refusal):
            _receiving(solution, move, openings.placement(openings.anchors, number))
            found.append(number)
            untried &= ~openings.overlapping(number)
    return found


def objection(solution: Solution, container: int, placement: Placement, source: Piece | None) -> str:
    """Why the container cannot take this placement. Empty if it can."""
    try:
        _receiving(
            solution, _lifted(solution, container, placement.object if source is None else source), placement
        )
    except Refusal as refusal:
        return str(refusal)
    return ""


def locked_pieces(problem: Problem, container: int, packed: PackedContainer) -> set[int]:
    """They are known by their places, since a lock numbers its pallets apart."""
    if container >= len(problem.locked):
        return set()
    held = {piece.position for piece in problem.locked[container].placements}
    return {number for number, piece in enumerate(packed.placements) if piece.position in held}


def is_closed(problem: Problem, container: int) -> bool:
    return container < len(problem.locked) and problem.locked[container].closed


def has_half_locked_load(problem: Problem) -> bool:
    """Whether a lock may be valid only with further pieces: the rest of a group, or a counterweight.

    A search does not always find those again, so it should start from the plan in which they were locked.
    """
    opened = [problem.containers[held.type] for held in problem.locked if not held.closed]
    has_groups = any(kind.group for kind in problem.objects) if opened else False
    return has_groups or any(kind.axles or kind.balance for kind in opened)


def lock(solution: Solution, piece: Piece) -> Solution:
    """Lock a piece with all that it rests on, or with the parts whose grain it matches."""
    problem, packed = solution.problem, solution.containers[piece.container]
    run = tied_to(solution, packed.objects, [piece.number], groups=False)
    held = locked_pieces(problem, piece.container, packed) | Supports(problem, packed).below(*run)
    return _with_lock(solution, piece.container, held, closed=is_closed(problem, piece.container))


def unlock(solution: Solution, piece: Piece) -> Solution:
    """Unlock a piece with all that rests on it, or with the parts whose grain it matches."""
    problem, packed = solution.problem, solution.containers[piece.container]
    run = tied_to(solution, packed.objects, [piece.number], groups=False)
    held = locked_pieces(problem, piece.container, packed) - Supports(problem, packed).above(*run)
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
    after = lock_of(solution, without(packed, set(range(packed.pieces)) - set(held)), closed)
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


class _Move(NamedTuple):
    """A piece on its way into a container, with those that must come along."""

    into: PackedContainer
    gone: set[int]  # from that same container
    rows: list[int]  # the piece's own first
    lead: int  # how many parts of matched grain lie before it
    changes: dict[int, PackedContainer]  # to another container, which they leave
    unplaced: tuple[Unplaced, ...]


def _lifted(solution: Solution, container: int, source: Piece | int) -> _Move:
    problem, into = solution.problem, solution.containers[container]
    if is_closed(problem, container):
        raise Refusal(f"{container_noun(problem).title()} {container + 1} is locked. Unlock it first.")
    if not isinstance(source, Piece):
        rows, unplaced = _from_unplaced(solution, source), solution.unplaced
        for row in rows:
            unplaced = _recounted(unplaced, row, -1)
        return _Move(into, set(), rows, _run(solution, rows).index(source), {}, unplaced)
    origin, stays = solution.containers[source.container], source.container == container
    gone = tied_to(solution, origin.objects, [source.number], groups=not stays)
    _must_be_free(solution, source.container, gone)
    rows = [origin.placements[number].object for number in (source.number, *sorted(gone - {source.number}))]
    run = tied_to(solution, origin.objects, [source.number], groups=False)
    lead = sum(
        origin.placements[number].position < origin.placements[source.number].position for number in run
    )
    changes = {} if stays else {source.container: changed(solution, origin, gone)}
    return _Move(into, gone if stays else set(), rows, lead, changes, solution.unplaced)


def _from_unplaced(solution: Solution, row: int) -> list[int]:
    """A piece of this row, then the others of its group."""
    if not any(each.object == row and each.count for each in solution.unplaced):
        raise Refusal("Every piece of this object is placed already.")
    rows = [row]
    if labels_of(solution, row):
        waiting = [each.object for each in solution.unplaced for _ in range(each.count)]
        first = waiting.index(row)
        rows += [waiting[at] for at in sorted(tied_to(solution, waiting, [first]) - {first})]
    for kind in (solution.problem.objects[each] for each in rows):
        if kind.pallet is not None:
            raise Refusal(
                f"{show(kind.name) if kind.name else 'It'} travels on a pallet, which only a search builds."
            )
    return rows


def _run(solution: Solution, rows: list[int]) -> list[int]:
    """The first of `rows` with those whose grain it matches, in the order in which they lie."""
    return sorted(rows[at] for at in tied_to(solution, rows, [0], groups=False))


def _receiving(solution: Solution, move: _Move, placement: Placement) -> PackedContainer:
    problem, run, new = solution.problem, _run(solution, move.rows), [placement]
    if len(run) > 1:
        before = sum(problem.cut_size(row)[0] + problem.gap for row in run[: move.lead])
        new = end_to_end(problem, run, (placement.position[0] - before, placement.position[1]))
    rest = list((Counter(move.rows) - Counter(run)).elements())
    return fitted(solution, changed(solution, move.into, move.gone, new, finished=not rest), (), rest)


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
    result = without_unloaded_pallets(result)
    value = plan_value(result)
    whole = solution.problem.objective == "knapsack" or not unplaced
    optimal = value == solution.bound and (whole or (solution.optimal and unplaced == solution.unplaced))
    return replace(result, value=value, optimal=optimal)
