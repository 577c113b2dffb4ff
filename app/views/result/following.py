"""Keeping the user's place when one plan replaces another."""

from packing import Solution
from packing.plans.editing import Piece

Place = tuple[int, Piece | None]  # the chosen container, and the selected piece


def same_place(before: Solution, after: Solution, container: int, selected: Piece | None) -> Place:
    """The container of the same number. The selection stays if the same piece still has its number."""
    number = max(0, min(container, len(after.containers) - 1))
    if selected is None or number != container or not after.containers:
        return number, None
    old, new = (plan.containers[number].placements[selected.number :][:1] for plan in (before, after))
    return number, selected if old == new else None


def edited_place(before: Solution, after: Solution, container: int, selected: Piece | None) -> Place:
    """Where an edit took the piece or container. The two plans share all else, so identity tells."""
    locks = len(before.problem.locked), len(after.problem.locked)
    if locks[0] != locks[1]:  # the container has moved to the end of the locked ones
        return min(locks), selected and Piece(min(locks), selected.number)
    known = set(map(id, before.containers))
    for number, packed in enumerate(after.containers):
        if id(packed) not in known:
            old = {
                id(placement)
                for each in before.containers[number : number + 2]
                for placement in each.placements
            }
            for at, placement in enumerate(packed.placements):
                if id(placement) not in old:
                    return number, Piece(number, at)
    return same_place(before, after, container, selected if after.unplaced == before.unplaced else None)
