"""The tables of one container: its pieces, and for a sheet or bar its cuts and offcuts."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from packing import PackedContainer, Problem
from packing.cuts import CutPlan
from packing.model.placement import PotentialContainer
from packing.plans.cuts import is_sawn

from ...drawing.sawing import fence_of, gives_of, strip_number, way_of
from ...drawing.words import position_text, sides_text, size_text
from ..parts.table import NUMBER, Column, Table, object_column


class Details(QTabWidget):
    pointed = Signal(object)  # the box that a selected offcut covers, or None

    def __init__(self) -> None:
        super().__init__()
        self.pieces, self.cuts, self.offcuts = Table("Placements"), Table("Cuts"), Table("Offcuts")
        self.setDocumentMode(True)
        self.tabBar().setDrawBase(False)
        for table in (self.pieces, self.cuts, self.offcuts):
            self.addTab(table, table.accessibleName())
        self._plan: CutPlan | None = None
        self.offcuts.chosen.connect(self._point_at_offcut)
        self.currentChanged.connect(self._point_at_nothing)

    def show_pieces(self, problem: Problem, packed: PackedContainer) -> None:
        pieces = packed.placements
        self.pieces.show_rows(
            len(pieces),
            [
                NUMBER,
                object_column(problem, lambda row: pieces[row].object),
                Column("Position", lambda row: position_text(pieces[row].position, problem.unit)),
                Column("Size", lambda row: sides_text(pieces[row].size, problem.unit).replace(" × ", "×")),
            ],
        )
        for tab in (1, 2):
            self.setTabVisible(tab, is_sawn(problem))

    def show_cuts(self, problem: Problem, packed: PackedContainer, plan: CutPlan | None) -> None:
        self._plan = plan
        cuts, offcuts = (plan.cuts, plan.offcuts) if plan else ((), ())

        strip = Column("Strip", lambda row: strip_number(cuts[row].strip))
        way = Column("Cut", lambda row: way_of(problem, cuts[row]))
        fence = Column("Fence", lambda row: fence_of(problem, cuts[row]))
        gives = Column(
            "Gives", lambda row: gives_of(problem, packed, plan, cuts[row]) if plan else "", words=True
        )
        self.cuts.show_rows(len(cuts), [NUMBER, *[strip, way] * (problem.dimension == 2), fence, gives])
        size = Column("Size", lambda row: size_text(offcuts[row].size, problem.unit), words=True)
        position = Column("Position", lambda row: position_text(offcuts[row].position, problem.unit))
        self.offcuts.show_rows(len(offcuts), [NUMBER, size, position])

    def _point_at_offcut(self, row: int) -> None:
        self.pointed.emit(PotentialContainer(*self._plan.offcuts[row]) if self._plan and row >= 0 else None)

    def _point_at_nothing(self) -> None:
        self.cuts.clearSelection()
        self.offcuts.clearSelection()
