"""The Potential containers tab: their table beside the picture, as in the paper's Figures 13 and 14."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QSpinBox

from packing import ObjectType, Problem, Solution
from packing.model.placement import PotentialContainer
from packing.plans.spaces import holding, largest
from packing.plans.summary import container_noun, counted

from ..controls.widgets import EmptyState, Note, Tool, column, label, local_action, row
from ..drawing.words import object_name, size_text, type_title
from .page import Page
from .parts.background import Latest
from .scene.facts import shipment_of, spaces_of
from .space_table import SpaceTable

_MOST_CHOICES = 2000  # object types offered in the filter


class SpacesTab(Page):
    edited = Signal(object, str)  # never sent: this tab only shows, but stands wherever a ResultTab does

    def __init__(self) -> None:
        advice = "Press Solve. This tab then lists the largest free boxes that are left in each container."
        super().__init__(EmptyState("spaces", "No potential containers yet", advice))
        self.solution: Solution | None = None
        self.table = SpaceTable(self.viewer)
        self.number, self.most, self.holder = QSpinBox(), QSpinBox(), QComboBox()
        self._noun, self._kind, self.count = label(), Note(), Note()
        self._job = Latest(self)
        self._offered: tuple[ObjectType, ...] | None = None
        self.number.setAccessibleName("Container number")
        self.most.setAccessibleName("Show only the largest")
        self.most.setRange(0, 9999)
        self.most.setSpecialValueText("All")
        self.most.setPrefix("Largest ")
        self.holder.setAccessibleName("Show only those that hold")
        self.holder.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.holder.setMinimumContentsLength(10)
        self.solid = local_action(
            self, "Solid objects", self._fade, key="S", tip="Fill in the objects", checked=False
        )
        self.viewer.add_tools(Tool(self.solid, "cube", worded=True), far=True)
        choice = row(self._noun, self.number, (self._kind, 1))
        filters = row(label("Show"), self.most, label("that hold"), (self.holder, 1))
        self.lay_out(
            column(choice, filters, (self.table, 1), self.count, margins=(10, 10, 6, 8), spacing=8),
            self.viewer,
        )
        self.number.valueChanged.connect(lambda: self._show(keep_view=False))
        self.most.valueChanged.connect(self._filter)
        self.holder.activated.connect(self._filter)

    def set_solution(self, solution: Solution | None, *, keep_view: bool = False) -> None:
        if solution is self.solution:
            return
        self.solution = solution if solution is not None and solution.containers else None
        self.set_empty(self.solution is None)
        self._job.cancel()
        if self.solution is None:
            return
        problem, count = self.solution.problem, len(self.solution.containers)
        self._noun.setText(container_noun(problem).title())
        with QSignalBlocker(self.number):
            self.number.setRange(1, count)
            self.number.setSuffix(f" of {count:,}")
            if not keep_view:
                self.number.setValue(1)
        self._offer_objects(problem)
        self._show(keep_view=keep_view)

    def set_editable(self, editable: bool) -> None:
        """Nothing is edited here."""

    def showEvent(self, event: QShowEvent) -> None:
        self._filter()

    def _offer_objects(self, problem: Problem) -> None:
        if problem.objects != self._offered:
            self._offered = problem.objects
            kinds = enumerate(problem.objects[:_MOST_CHOICES])
            self.holder.clear()
            self.holder.addItem("anything")
            self.holder.addItems(
                [f"{object_name(problem, at)} · {size_text(kind.size)}" for at, kind in kinds]
            )

    def _fade(self) -> None:
        self.viewer.change(faded=not self.solid.isChecked())

    def _show(self, *, keep_view: bool) -> None:
        if (solution := self.solution) is None:
            return
        number, faded = self.number.value() - 1, not self.solid.isChecked()
        self._kind.setText(type_title(solution.problem, solution.containers[number].type))
        self.viewer.show_plan(
            shipment_of(solution), solution.containers, keep_view=keep_view, container=number, faded=faded
        )
        self.table.show_spaces(solution.problem, number, [])
        self._filter()

    def _filter(self) -> None:
        if (solution := self.solution) is None or not self.isVisible():
            return
        problem, number = solution.problem, self.number.value() - 1
        most, kind = self.most.value(), self.holder.currentIndex() - 1

        def work() -> tuple[list[PotentialContainer], int]:
            spaces = every = spaces_of(shipment_of(solution).problem, solution.containers[number])
            if kind >= 0:
                spaces = holding(spaces, problem, kind)
            return largest(spaces, most) if most else spaces, len(every)

        def show(found: tuple[list[PotentialContainer], int]) -> None:
            spaces, total = found
            self.table.show_spaces(problem, number, spaces)
            part = f"{len(spaces):,} of " if len(spaces) < total else ""
            order = "largest first" if most else "in load order"
            self.count.setText(
                f"{part}{counted(total, 'potential container')}, {order}" if total else "No space is left."
            )

        self.count.setText("Working out the free space…")
        self._job.run(work, show)
