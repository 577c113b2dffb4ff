"""A table of potential containers that shows them in a picture, and lights up the selected one."""

from collections.abc import Sequence

from packing import Problem
from packing.model.placement import PotentialContainer

from ..controls.tones import SELECTED, SPACE
from ..drawing.words import length_text
from .parts.table import NUMBER, Column, Table
from .viewer import Viewer

MOST_DRAWN = 3000  # more would be a solid tangle; any row can still be selected


class SpaceTable(Table):
    def __init__(self, viewer: Viewer) -> None:
        super().__init__("Potential containers")
        self.spaces: Sequence[PotentialContainer] = ()
        self._viewer, self._container = viewer, 0
        self.setToolTip("x is the origin on each axis, and p the size")
        self.chosen.connect(self._highlight)

    def show_spaces(self, problem: Problem, container: int, spaces: Sequence[PotentialContainer]) -> None:
        self.spaces, self._container = spaces, container

        def figure(title: str, part: int, axis: int) -> Column:
            return Column(
                f"{title}{axis + 1}", lambda row: length_text(spaces[row][part][axis], problem.unit)
            )

        axes = range(problem.dimension)
        self.show_rows(
            len(spaces), [NUMBER, *(figure(*each, axis) for each in (("x", 0), ("p", 1)) for axis in axes)]
        )
        self._viewer.set_glass([self._viewer.mark(container, spaces[:MOST_DRAWN], SPACE)])
        self._viewer.set_marks([])

    def _highlight(self, row: int) -> None:
        chosen = self.spaces[row : row + 1] if row >= 0 else ()
        for space in chosen:
            self._viewer.reveal(space)
        self._viewer.set_marks([self._viewer.mark(self._container, chosen, SELECTED)])
