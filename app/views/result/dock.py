"""What a dispatcher checks before a load goes out: its warnings, axle loads, gaps, and cartons on pallets."""

from typing import NamedTuple

from PySide6.QtCore import QObject, QRectF, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from packing import PackedContainer, Placement, Problem
from packing.plans.loads.axles import Leg, axle_names, legs
from packing.plans.loads.cargo import Cargo
from packing.plans.loads.findings import Finding
from packing.plans.loads.gaps import Gap, gaps
from packing.plans.loads.shipment import WHOLE, Shipment, Spot

from ...controls.tones import Tones
from ...controls.widgets import column
from ...drawing.distribution import draw_distribution
from ...drawing.loads import gap_place, gap_size, gap_way, leg_name
from ...drawing.words import object_name, one_line, position_text, rounded
from ..parts.background import Latest
from ..parts.table import Column, Table, object_column
from ..scene.boxes import Cuboids
from ..scene.facts import judge
from .lists import Card, CardList


class Focus(NamedTuple):
    """What the chosen row asks of the picture."""

    spots: tuple[Spot, ...] | None = None
    caption: str = ""
    voids: Cuboids | None = None
    leg: Leg | None = None


class _Facts(NamedTuple):
    findings: list[Finding]
    legs: list[Leg]
    gaps: list[Gap]
    cartons: list[Spot]


def _facts_of(shipment: Shipment, packed: PackedContainer) -> _Facts:
    problem = shipment.problem
    if problem.dimension != 3 or not packed.placements:
        return _Facts([], [], [], [])
    return _Facts(
        judge(shipment, packed),
        legs(problem, packed) if problem.containers[packed.type].axles else [],
        gaps(Cargo(problem, packed)),
        [spot for spot, _ in shipment.parts(packed) if spot.carton != WHOLE] if shipment.pallets else [],
    )


class _FindingList(CardList):
    def __init__(self) -> None:
        super().__init__("Warnings", lines=3)
        self.findings: list[Finding] = []

    def card(self, row: int) -> Card:
        each = self.findings[row]
        count = f"× {len(each.spots):,}" if each.spots else ""
        title = each.title if each.is_warning else f"Note: {each.title}"
        return Card(title, each.advice, count, warned=each.is_warning)


class _Diagram(QWidget):
    load: tuple[Problem, PackedContainer, list[Leg]] | None = None
    chosen = 0

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.load is not None:
            with QPainter(self) as painter:
                tones = Tones.current()
                painter.fillRect(self.rect(), tones.paper)
                rect = QRectF(self.rect()).adjusted(6, 6, -2, -4)
                draw_distribution(painter, rect, *self.load, tones.style, self.chosen)


class DockPages(QObject):
    """Pages beside the table of placements. Each is there only when it has something to say."""

    focused = Signal()

    def __init__(self, tabs: QTabWidget) -> None:
        super().__init__(tabs)
        self.focus = Focus()
        self.warnings, self.diagram = _FindingList(), _Diagram()
        self.legs, self.gaps, self.cartons = Table("Axle loads"), Table("Gaps"), Table("Cartons")
        self.diagram.setAccessibleName("Load distribution diagram")
        self.axles = column((self.diagram, 1), self.legs, spacing=0)
        self._tabs, self._job = tabs, Latest(self)
        self._facts = _Facts([], [], [], [])
        self._user_chose = False
        pages = {"Warnings": self.warnings, "Axles": self.axles, "Gaps": self.gaps, "Cartons": self.cartons}
        for title, page in pages.items():
            tabs.setTabVisible(tabs.addTab(page, title), False)
        tabs.setTabToolTip(tabs.indexOf(self.gaps), "Gaps on the floor that need blocking")
        tabs.tabBar().setStyleSheet("QTabBar::tab { padding-left: 8px; padding-right: 8px; }")
        for rows in (self.warnings, self.legs, self.gaps, self.cartons):
            rows.chosen.connect(self._follow)
        tabs.currentChanged.connect(self.clear)
        tabs.tabBarClicked.connect(lambda: setattr(self, "_user_chose", True))

    def show_load(self, shipment: Shipment, packed: PackedContainer) -> None:
        """The pages keep their rows until the new ones are ready, so that a search makes none flicker."""
        self.focus = Focus()
        self._job.run(
            lambda: _facts_of(shipment, packed),
            lambda facts: self._show(shipment, packed, facts),
            quick=shipment.problem.dimension != 3,
        )

    def cancel(self) -> None:
        self._job.cancel()

    def clear(self) -> None:
        """Show the whole load again."""
        for rows in (self.warnings, self.legs, self.gaps, self.cartons):
            rows.select(-1)
        self._follow()

    def _show(self, shipment: Shipment, packed: PackedContainer, facts: _Facts) -> None:
        problem, tabs, self._facts = shipment.problem, self._tabs, facts
        self.warnings.show_rows(0)
        self.warnings.findings = facts.findings
        self.warnings.show_rows(len(facts.findings))
        self._show_legs(problem, packed, facts.legs)
        self._show_cartons(shipment, packed, facts.cartons)
        self.gaps.show_rows(
            len(facts.gaps),
            [
                Column("Where", lambda row: gap_place(problem, facts.gaps[row]), words=True),
                Column("Runs", lambda row: gap_way(facts.gaps[row])),
                Column("Size", lambda row: gap_size(problem, facts.gaps[row])),
            ],
        )
        for page, rows in zip((self.warnings, self.axles, self.gaps, self.cartons), facts, strict=True):
            if not rows and tabs.currentWidget() is page:
                tabs.setCurrentIndex(0)
            tabs.setTabVisible(tabs.indexOf(page), bool(rows))
        count, tab = sum(each.is_warning for each in facts.findings), tabs.indexOf(self.warnings)
        tabs.setTabText(tab, f"Warnings ({count})" if count else "Notes")
        if not self._user_chose and problem.dimension == 3:
            tabs.setCurrentIndex(tab if count else 0)
        self.clear()

    def _show_legs(self, problem: Problem, packed: PackedContainer, rows: list[Leg]) -> None:
        def axle(number: int, name: str) -> Column:
            return Column(one_line(name), lambda row: rounded(rows[row].loads[number]))

        names = axle_names(problem.containers[packed.type])
        self.legs.show_rows(
            len(rows),
            [
                Column(problem.weight_unit, lambda row: leg_name(rows[row])),
                Column("Cargo", lambda row: rounded(rows[row].weight)),
                *(axle(number, name) for number, name in enumerate(names)),
            ],
        )
        self.legs.setFixedHeight(self.legs.height_for(min(len(rows), 3)))
        self.diagram.load = (problem, packed, rows) if rows else None

    def _show_cartons(self, shipment: Shipment, packed: PackedContainer, spots: list[Spot]) -> None:
        problem = shipment.problem

        def carton(row: int) -> Placement:
            pallet = shipment.pallet(packed.placements[spots[row].piece].object)
            assert pallet is not None
            return pallet.placements[spots[row].carton]

        self.cartons.show_rows(
            len(spots),
            [
                Column("On", lambda row: object_name(problem, packed.placements[spots[row].piece].object)),
                object_column(problem, lambda row: carton(row).object),
                Column("On the deck at", lambda row: position_text(carton(row).position, problem.unit)),
            ],
        )

    def _follow(self) -> None:
        if self._job.busy:  # the rows are those of an earlier plan
            return
        facts, leg = self._facts, max(0, self.legs.selected)
        focus = Focus(leg=facts.legs[leg] if facts.legs else None)
        if leg:
            focus = focus._replace(caption=leg_name(facts.legs[leg]))
        elif self.warnings.selected >= 0 and (finding := facts.findings[self.warnings.selected]).spots:
            focus = focus._replace(spots=finding.spots, caption=finding.headline)
        elif self.gaps.selected >= 0:
            gap = facts.gaps[self.gaps.selected]
            focus = focus._replace(voids=Cuboids(gap.low, gap.high))
        elif self.cartons.selected >= 0:
            piece, last = facts.cartons[self.cartons.selected]
            so_far = tuple(Spot(piece, carton) for carton in range(last + 1))
            focus = focus._replace(spots=so_far, caption=f"The pallet up to its carton {last + 1:,}")
        self.focus, self.diagram.chosen = focus, leg
        self.diagram.update()
        self.focused.emit()
