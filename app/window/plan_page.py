"""A tab that shows the plan, under a warning while that is out of date."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from app.views import ResultTab, SpacesTab
from app.window.widgets import Notice
from packing import Solution

RUNS_HEIGHT = 132


class PlanPage(QWidget):
    def __init__(self, view: ResultTab | SpacesTab, solve: Callable[[], None]) -> None:
        super().__init__()
        self.view, self._solve = view, solve
        self.plan: Solution | None = None
        self.notice = Notice()
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=4)
        self.splitter.addWidget(view)
        self.splitter.setStretchFactor(0, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.notice)
        column.addWidget(self.splitter, 1)

    def show_plan(self, plan: Solution | None, *, out_of_date: bool = False, editable: bool = False) -> None:
        if plan is not self.plan:
            before, self.plan = self.plan, plan
            self.view.set_solution(plan, keep_view=_same_room(before, plan))
        self.view.set_editable(editable)
        warning = "The problem has changed since this plan was made." if out_of_date else ""
        self.notice.say(warning, "warning", "Solve again", self._solve)


class ResultPage(PlanPage):
    """It also holds the search's plot and runs, once there are any."""

    def __init__(self, solve: Callable[[], None], runs: QWidget, runs_wanted: bool) -> None:
        super().__init__(ResultTab(), solve)
        self.runs, self.runs_wanted = runs, runs_wanted
        self.has_runs = False
        self.splitter.setObjectName("RunsSplit")
        self.splitter.addWidget(runs)
        self.splitter.setSizes([1000, RUNS_HEIGHT])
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
