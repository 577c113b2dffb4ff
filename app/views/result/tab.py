"""The Result tab: the used containers, and the chosen one with its figures, tables and picture."""

import numpy as np
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QSplitter

from packing import PackedContainer, Solution
from packing.model.placement import PotentialContainer
from packing.plans.cuts import is_sawn
from packing.plans.editing import Piece
from packing.plans.summary import container_noun, counted

from ...controls.tones import ALLOWED, SELECTED, SPACE
from ...controls.widgets import STRETCH, EmptyState, Rule, Tool, append, column, label, local_action, row
from ..canvas import Mark
from ..page import Page
from ..parts.background import FEW_PIECES, Latest
from ..parts.player import Player
from ..scene.facts import cuts_of, shipment_of, spaces_of, summary_of
from .commands import Commands
from .details import Details
from .dock import DockPages
from .figures import Figure, FigureStrip, figures_of
from .following import Place, edited_place, same_place
from .hand import Hand
from .legend import Legend
from .lists import ContainerList, UnplacedList
from .sawing import Sawing

_JUDGED_IN_A_SEARCH = 3000  # pieces; the warnings of a fuller container wait for the final plan
_MOST_SPACES = 3000  # drawn over a load; the Potential containers tab can filter more than these


class ResultTab(Page):
    edited = Signal(object, str)  # the new Solution, and the edit's name for undoing it

    def __init__(self) -> None:
        super().__init__(EmptyState("cube", "No plan yet", "Describe the problem, then press Solve."))
        self.solution: Solution | None = None
        self.container = 0
        self.selected: Piece | None = None
        self.editable, self._unjudged = True, False
        self.containers, self.unplaced, self.details = ContainerList(), UnplacedList(), Details()
        self.figures, self.legend, self.player = FigureStrip(), Legend(), Player("Loading order", self)
        self.dock = DockPages(self.details)
        self.sawing = Sawing(self.details, self.player, self.viewer)
        self.hand = Hand(self.viewer, self._container_under)
        self.commands = Commands(self)
        self._facts_job, self._spaces_job = Latest(self), Latest(self)
        self._spaces: list[PotentialContainer] = []
        self._add_tools()
        self._add_panels()
        self._connect()
        self.set_editable(True)

    def _add_tools(self) -> None:
        self.together = local_action(
            self, "Side by side", self._arrange, key="A", tip="All side by side", checked=False
        )
        self.spaces = local_action(self, "Potential containers", self._find_spaces, key="S", checked=False)
        legend = local_action(self, "Legend", lambda: side.setVisible(legend.isChecked()), checked=True)
        side = row(Rule(upright=True), self.legend, spacing=0)
        append(self.viewer.picture, side)
        self.viewer.add_tools(
            Tool(self.together, "together"), Tool(self.spaces, "spaces"), Tool(legend, "legend")
        )
        self.viewer.add_tools(*self.commands.tools, far=True)
        self.viewer.add_below(self.player)

    def _add_panels(self) -> None:
        self._used, self._left_out = label(style="heading"), label(style="heading")
        commands = self.commands
        heading = row(
            self._left_out, STRETCH, commands.place_tool, commands.send_tool, margins=(4, 2, 0, 0), spacing=2
        )
        self._unplaced_panel = column(heading, self.unplaced, spacing=2)
        top = row((self._used, 1), commands.locks_tool, margins=(4, 0, 0, 0))
        self._panels = panels = QSplitter(Qt.Orientation.Vertical)
        for panel in (column(top, self.containers, spacing=4), self.details, self._unplaced_panel):
            panels.addWidget(panel)
        panels.setStretchFactor(1, 1)
        panels.setChildrenCollapsible(False)
        self._divided = False
        panels.splitterMoved.connect(lambda: setattr(self, "_divided", True))
        self._picture = column(self.figures, Rule(), (self.viewer, 1), spacing=0)
        self._nothing = EmptyState(
            "cube", "Nothing is placed", "Any unplaced objects are listed with the reason."
        )
        self.lay_out(column(panels, margins=(8, 8, 6, 8)), column(self._picture, self._nothing, spacing=0))

    def _connect(self) -> None:
        self.containers.chosen.connect(self.choose_container)
        self.containers.customContextMenuRequested.connect(self._container_menu)
        self.unplaced.chosen.connect(self.commands.update)
        self.unplaced.doubleClicked.connect(self.commands.place.trigger)
        self.details.pieces.chosen.connect(
            lambda at: self.select(Piece(self.container, at) if at >= 0 else None)
        )
        self.details.pointed.connect(self._point_at)
        self.dock.focused.connect(self._show_focus)
        self.hand.changed.connect(self._drop_focus_for_a_move)
        self.legend.changed.connect(self._show_plan)
        self.player.stepped.connect(self._load_up_to)
        self.viewer.shown.connect(self.legend.show_scene)
        self.hand.edited.connect(self._take_edit)
        self.hand.refused.connect(self.message)
        self.hand.changed.connect(self._show_glass)
        self.hand.changed.connect(self.commands.update)
        for canvas in self.viewer.canvases:
            canvas.container_clicked.connect(self.choose_container)
            canvas.clicked.connect(self.select)
            canvas.clicked.connect(lambda piece: self.dock.clear() if piece is None else None)
            canvas.menu_wanted.connect(self.commands.show_menu)

    def set_solution(self, solution: Solution | None, *, keep_view: bool = False) -> None:
        """`keep_view` keeps the camera, the chosen container and what is hidden, as during a search."""
        place: Place = (0, None)
        if keep_view and solution is not None and self.solution is not None:
            place = same_place(self.solution, solution, self.container, self.selected)
        if solution is not self.solution:
            self._show_solution(solution, place, keep_view=keep_view)

    def _show_solution(self, solution: Solution | None, place: Place, *, keep_view: bool) -> None:
        self.container, self.selected = place
        before, self.solution = self.solution, solution
        self.hand.set_solution(solution)
        self.set_empty(solution is None)
        if solution is None:
            self._facts_job.cancel()
            self.dock.cancel()
            self._find_spaces()
            self.select(None)
            return
        if before is None or before.problem.dimension != solution.problem.dimension:
            self.together.setChecked(solution.problem.dimension == 1)  # one bar alone leaves the view empty
        self._used.setText(f"{counted(len(solution.containers), container_noun(solution.problem))} used")
        order = "Loading order" if solution.problem.dimension >= 3 else "Placing order"
        self.player.title.setText("Cuts" if is_sawn(solution.problem) else order)
        same_rows = before is not None and len(before.problem.objects) == len(solution.problem.objects)
        self.legend.set_problem(solution.problem, keep_hidden=keep_view and same_rows)
        for cards, rows in ((self.containers, solution.containers), (self.unplaced, solution.unplaced)):
            cards.show_rows(min(cards.model().rowCount(), len(rows)))  # no row may outlive its plan
            cards.solution = solution
            cards.show_rows(len(rows))
        self.unplaced.select(max(0, self.unplaced.selected))
        self._left_out.setText(f"{counted(sum(each.count for each in solution.unplaced), 'piece')} unplaced")
        self._unplaced_panel.setVisible(bool(solution.unplaced))
        self._picture.setVisible(bool(solution.containers))
        self._nothing.setVisible(not solution.containers)
        self._share_height(solution)
        self._show_container(keep_view=keep_view)

    def _share_height(self, solution: Solution) -> None:
        """Short lists leave their room to the table, until the user moves a divider."""
        if not self._divided:
            heading = self.commands.locks_tool.sizeHint().height() + 8
            top = heading + self.containers.height_for(
                min(4 if self.height() > 480 else 3, len(solution.containers))
            )
            foot = heading + self.unplaced.height_for(min(2, len(solution.unplaced)))
            self._panels.setSizes([top, max(120, self.height() - top - foot * bool(solution.unplaced)), foot])

    def set_editable(self, editable: bool) -> None:
        self.editable = editable
        for canvas in self.viewer.canvases:
            canvas.editable = editable
        self.containers.is_settled = editable
        self.containers.viewport().update()
        if not editable:
            self.hand.stop()
        elif self._unjudged and self.solution is not None:
            self._unjudged = False
            self.dock.show_load(shipment_of(self.solution), self._packed)
        self.commands.update()

    def choose_container(self, number: int) -> None:
        if number != self.container:
            self.hand.let_go()
            self.container, self.selected = number, None
            self._show_container(keep_view=False)

    def select(self, piece: Piece | None) -> None:
        """Select a piece of the chosen container, in the table and the picture alike."""
        placements = self._packed.placements
        if piece is not None and (piece.container != self.container or piece.number >= len(placements)):
            piece = None  # from a picture that a newer plan is about to replace
        self.selected = piece
        self.details.pieces.select(-1 if piece is None else piece.number)
        self.viewer.canvas.selected = piece
        self.viewer.canvas.refresh()
        if piece is not None:
            self.viewer.reveal(placements[piece.number])
        self.commands.update()

    @property
    def _packed(self) -> PackedContainer:
        containers = self.solution.containers if self.solution else ()
        return containers[self.container] if self.container < len(containers) else PackedContainer(0, ())

    def _show_container(self, *, keep_view: bool) -> None:
        assert self.solution is not None
        shipment, packed = shipment_of(self.solution), self._packed
        problem = shipment.problem
        self.containers.select(self.container)
        self._unjudged = not self.editable and len(shipment.goods(packed)) > _JUDGED_IN_A_SEARCH
        self.dock.show_load(shipment, PackedContainer(packed.type, ()) if self._unjudged else packed)
        self.details.show_pieces(problem, packed)
        self.player.set_steps(0 if is_sawn(problem) else len(packed.placements))
        self.viewer.set_marks([])
        self._show_plan(keep_view=keep_view)
        self.select(self.selected)
        self._find_spaces()
        self.viewer.solid.centre = None
        self.sawing.show_cuts(problem, packed, self.container, None)

        def show(figures: list[Figure]) -> None:
            self.figures.set_figures(figures)
            self.sawing.show_cuts(problem, packed, self.container, cuts_of(problem, packed))
            if problem.dimension == 3:
                self.viewer.solid.centre = np.array(summary_of(problem, packed).centre)
                self.viewer.solid.refresh()

        quick = len(packed.placements) * (20 if problem.guillotine else 1) <= FEW_PIECES
        self._facts_job.run(lambda: figures_of(shipment, packed), show, quick=quick)

    def _show_plan(self, *, keep_view: bool = True) -> None:
        if self.solution is None or not self.solution.containers:
            self.viewer.clear()
            return
        step, focus = self.player.slider.value(), self.dock.focus
        self.viewer.show_plan(
            shipment_of(self.solution),
            self.solution.containers,
            keep_view=keep_view,
            container=self.container,
            together=self.together.isChecked(),
            loaded=step
            if step < self.player.slider.maximum() and not is_sawn(self.solution.problem)
            else None,
            spots=focus.spots,
            after_stop=focus.leg.after_stop if focus.leg else 0,
            hidden=self.legend.hidden,
            coloring=self.legend.coloring.currentText(),
        )

    def _show_focus(self) -> None:
        """Mark what the chosen warning, stop, gap or carton is about."""
        focus, viewer = self.dock.focus, self.viewer
        viewer.solid.leg = focus.leg
        if (focus.spots, focus.leg.after_stop if focus.leg else 0) != (
            viewer.display.spots,
            viewer.display.after_stop,
        ):
            self._show_plan()
        if self.hand.carry is None and viewer.canvas is viewer.solid:
            viewer.set_marks([] if focus.voids is None else [Mark(self.container, focus.voids, SELECTED)])
            self._say_focus(focus.caption)

    def _say_focus(self, caption: str) -> None:
        if caption or self.viewer.canvas.hint[1] == SPACE:
            self.viewer.say(caption and f"{caption}. Click the background to see the whole load.", SPACE)

    def _drop_focus_for_a_move(self) -> None:
        if self.hand.carry is not None:
            self.dock.clear()

    def _arrange(self) -> None:
        self.hand.let_go()
        self._show_plan(keep_view=False)

    def _load_up_to(self, step: int) -> None:
        if self.solution is None or is_sawn(self.solution.problem):
            return
        self._show_plan()
        self.select(Piece(self.container, step - 1) if 0 < step < self.player.slider.maximum() else None)

    def _find_spaces(self) -> None:
        self._spaces_job.cancel()
        self._take_spaces([])
        if self.spaces.isChecked() and (solution := self.solution) is not None and solution.containers:
            problem, packed = shipment_of(solution).problem, self._packed
            known = spaces_of.knows(problem, packed)
            self._spaces_job.run(lambda: spaces_of(problem, packed), self._take_spaces, quick=known)

    def _take_spaces(self, spaces: list[PotentialContainer]) -> None:
        self._spaces = spaces[:_MOST_SPACES]
        if len(spaces) > _MOST_SPACES:
            self.message.emit(f"Showing the first {_MOST_SPACES:,} of {len(spaces):,} potential containers.")
        self._show_glass()

    def _show_glass(self) -> None:
        lit = self.hand.carry.lit_places() if self.hand.carry else ()
        glass = [self.viewer.mark(number, places, ALLOWED) for number, places in lit]
        if self._spaces:
            glass.append(self.viewer.mark(self.container, self._spaces, SPACE))
        self.viewer.set_glass(glass)

    def _point_at(self, box: PotentialContainer | None) -> None:
        self.viewer.set_marks([] if box is None else [self.viewer.mark(self.container, [box], SELECTED)])

    def _container_under(self, point: QPoint) -> int | None:
        viewport = self.containers.viewport()
        inside = viewport.mapFromGlobal(point)
        number = self.containers.indexAt(inside).row() if viewport.rect().contains(inside) else -1
        return number if number >= 0 else None

    def _container_menu(self, at: QPoint) -> None:
        self.select(None)
        self.commands.show_menu(self.containers.viewport().mapToGlobal(at))

    def _take_edit(self, solution: Solution, text: str) -> None:
        assert self.solution is not None
        before, relocked = self.container, solution.problem is not self.solution.problem
        place = edited_place(self.solution, solution, self.container, self.selected)
        self._show_solution(solution, place, keep_view=relocked or place[0] == before)
        self.edited.emit(solution, text)
        if relocked and self.container != before:
            noun = container_noun(solution.problem)
            self.message.emit(
                f"Locked {noun}s come first, so {noun} {before + 1} is now number {self.container + 1}."
            )
