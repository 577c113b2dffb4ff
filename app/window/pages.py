"""The tabs that hold the views. Each view is made when first needed, to show the window sooner."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from packing import Solution

from ..controls.widgets import Notice
from ..views import ResultTab, SpacesTab

View = TypeVar("View", bound=QWidget)
PlanView = TypeVar("PlanView", bound=ResultTab | SpacesTab)

RUNS_HEIGHT = 136


class Page(QWidget, Generic[View]):
    view_created = Signal(object)  # the view

    def __init__(self, make: Callable[[], View]) -> None:
        super().__init__()
        self._make: Callable[[], View] = make
        self._view: View | None = None
        self.is_made = False
        self.notice = Notice()
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=4)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.notice)
        column.addWidget(self.splitter, 1)

    @property
    def view(self) -> View:
        self.prepare()
        return self.build()

    def build(self) -> View:
        """The first half of `prepare`, so that input can be served between the two."""
        if self._view is None:
            self._view = self._make()
        return self._view

    def prepare(self) -> None:
        if not self.is_made:
            self.splitter.insertWidget(0, self.build())
            self.is_made = True
            self.splitter.setStretchFactor(0, 1)
            self.splitter.setSizes([max(self.window().height(), 600), RUNS_HEIGHT])
            self.view_created.emit(self._view)

    def showEvent(self, event: QShowEvent) -> None:
        self.prepare()


class PlanPage(Page[PlanView]):
    """Shows the plan, under a notice if there is something to say about it."""

    def __init__(self, make: Callable[[], PlanView]) -> None:
        super().__init__(make)
        self.plan: Solution | None = None

    def show_plan(self, plan: Solution | None, *, editable: bool = False) -> None:
        if not self.is_made:
            return
        if plan is not self.plan:
            before, self.plan = self.plan, plan
            self.view.set_solution(plan, keep_view=_same_room(before, plan))
        self.view.set_editable(editable)

    def show_waiting(self, reason: tuple[str, str] | None) -> None:
        """Say why a search has no plan yet, or with `None` what to do next."""
        if self.is_made:
            self.view.empty.say(*(reason or self.view.empty.usual))


class ResultPage(PlanPage[ResultTab]):
    """It also holds the search's plot and runs, once there are any."""

    def __init__(self, runs: QWidget, runs_wanted: bool) -> None:
        super().__init__(ResultTab)
        self.runs, self.runs_wanted = runs, runs_wanted
        self.has_runs = False
        self.splitter.setObjectName("RunsSplit")
        self.splitter.addWidget(runs)
        runs.hide()

    def show_runs(self, wanted: bool) -> None:
        self.runs_wanted = wanted
        self.runs.setVisible(wanted and self.has_runs)

    def set_has_runs(self, has_runs: bool) -> None:
        self.has_runs = has_runs
        self.show_runs(self.runs_wanted)


def _same_room(before: Solution | None, after: Solution | None) -> bool:
    """The camera stays where the user put it for as long as the containers are the same."""
    if before is None or after is None:
        return False
    return {row.size for row in before.problem.containers} == {row.size for row in after.problem.containers}
