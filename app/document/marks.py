"""A part keeps its letter when its row moves, so that printed labels stay true."""

from collections.abc import Sequence

from packing.plans.marks import assigned_marks, letters

from .row import Row


def with_their_marks(before: Sequence[Row], after: Sequence[Row], moved: dict[int, int]) -> tuple[Row, ...]:
    """The rows `after` a change that `moved` some from `before`. Those away from their place state a mark."""
    marks = assigned_marks([str(row.cells.get("mark", "")) for row in before])
    rows = list(after)
    for old, new in moved.items():
        stated = None if marks[old] == letters(new) else marks[old]
        if rows[new].cells.get("mark") != stated:
            rows[new] = rows[new].changed({"mark": stated}) if stated else rows[new].without(["mark"])
    return tuple(rows)
