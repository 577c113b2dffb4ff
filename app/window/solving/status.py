"""Says plainly how the search stands, beside the tabs."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from packing import Solution
from packing.plans.advice import objective_advice
from packing.plans.summary import counted, headline

from ...controls.widgets import configured, label, restyle
from ...document.document import Document
from ...views import WarningTally
from .engine import Engine
from .search import Search

STEPS = 1000


class Status(QWidget):
    def __init__(self, document: Document, search: Search, engine: Engine) -> None:
        super().__init__()
        self._document, self._search, self._engine = document, search, engine
        self.headline = label(style="heading")
        self.headline.setAccessibleName("Status")
        self.headline.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.progress = configured(QProgressBar(), textVisible=False, accessibleName="Time used")
        self.progress.setFixedWidth(140)
        self._clock = QTimer(self, interval=200)
        self._clock.timeout.connect(self._tick)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 14, 8)
        row.setSpacing(12)
        row.addWidget(self.headline, 1)
        row.addWidget(self.progress)
        self.tally = WarningTally(self)
        self.tally.counted.connect(self.refresh)
        document.listeners.append(self.refresh)
        search.changed.connect(self.refresh)
        engine.compiling_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        text, tone = self._words()
        self.headline.setText(text)
        restyle(self.headline, "tone", tone)
        running = self._search.running is not None
        self.progress.setVisible(running)
        if running:
            self._clock.start()
            self._tick()
        else:
            self._clock.stop()

    def _words(self) -> tuple[str, str]:
        run, state = self._search.running, self._document.state
        if self._search.stopping:
            return "Stopping…", "muted"
        if run and run.plan:
            return self._headline(run.plan) + "  ·  still compiling" * self._engine.compiling, ""
        if run:
            return (
                "Compiling the search, this first time only…" if self._engine.compiling else "Searching…",
                "muted",
            )
        if state.plan is None:
            return "Not solved yet", "muted"
        if state.out_of_date:
            return "The result is out of date", "warning"
        left_out = state.plan.unplaced and state.plan.problem.objective != "knapsack"
        if warnings := self.tally.of(state.plan):
            return f"{self._headline(state.plan)}  ·  {counted(warnings, 'warning')}", "warning"
        is_good = state.plan.optimal and warnings is not None and not objective_advice(state.plan.problem)
        return self._headline(state.plan), "warning" if left_out else "good" if is_good else ""

    def _headline(self, plan: Solution) -> str:
        return headline(self._document.shown(plan) or plan)

    def _tick(self) -> None:
        run = self._search.running
        if run is None:
            return
        # Left to itself, the bar paints the window at once, on top of whatever work called this.
        self.progress.setUpdatesEnabled(False)
        # A wait for the compiler is not search time, so the bar can then only say "busy".
        self.progress.setRange(0, STEPS if run.plan and not self._engine.compiling else 0)
        self.progress.setValue(int(STEPS * min(self._search.elapsed / (run.settings.time_limit or 1), 1)))
        self.progress.setUpdatesEnabled(True)
