"""Under the result: the plot of the search, and the list of runs."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QSizePolicy,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from packing.plans.summary import full_value, headline

from ...controls.widgets import action, configured, label, restyle, tool_button, tooltip
from ...document.document import Document
from .search import SOLVE, Run, Search
from .search_settings import METHODS

if TYPE_CHECKING:
    from .plot import ProgressPlot

HEADINGS = ("Run", "Result", "Time", "Method", "Seed", "Threads", "Changed")


class RunsPanel(QWidget):
    restore_requested = Signal(object)

    def __init__(self, document: Document, search: Search) -> None:
        super().__init__()
        self._document, self._search = document, search
        self.plot: ProgressPlot | None = None  # made later, to show the window sooner
        self.table = configured(
            QTreeWidget(), rootIsDecorated=False, frameShape=QFrame.Shape.NoFrame, accessibleName="Runs"
        )
        self.table.setHeaderLabels(HEADINGS)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        header = self.table.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(HEADINGS.index("Result"), QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(HEADINGS.index("Changed"), QHeaderView.ResizeMode.Interactive)
        self.table.setMinimumHeight(50)
        self.restore = action(
            self, "Restore", self._restore, icon="undo", tip="Go back to this run's problem and plan"
        )
        self.table.itemDoubleClicked.connect(self._restore)
        self.table.itemSelectionChanged.connect(self._draw)
        self._clock = QTimer(self, interval=500)
        self._clock.timeout.connect(self._draw)

        best, bound = label("—— best plan"), label("– – bound")
        restyle(best, "tone", "accent")
        restyle(bound, "tone", "good")
        self._plot_card = _Card("Search", best, bound)
        runs_card = _Card("Runs", tool_button(self.restore))
        runs_card.body.addWidget(self.table, 1)
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 0, 10, 8)
        row.setSpacing(10)
        row.addWidget(self._plot_card, 1)
        row.addWidget(runs_card, 2)
        search.changed.connect(self.refresh)
        document.listeners.append(self.refresh)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        search = self._search
        present = search.running or search.run_of(self._document.state.plan)
        runs = [*search.runs, *filter(None, [search.running])][::-1]
        while self.table.topLevelItemCount() > len(runs):
            self.table.takeTopLevelItem(0)
        while self.table.topLevelItemCount() < len(runs):
            self.table.addTopLevelItem(QTreeWidgetItem())
        for line, run in enumerate(runs):
            item = self.table.topLevelItem(line)
            assert item
            item.setData(0, Qt.ItemDataRole.UserRole, run.number)
            for column, text in enumerate(self._cells(run)):
                item.setText(column, text)
                item.setToolTip(column, tooltip(text))
            item.setSelected(run is present)
        self._clock.start() if search.running else self._clock.stop()
        self._draw()

    def recolor(self) -> None:
        if self.plot:
            self.plot.recolor()

    def prepare(self) -> None:
        if self.plot is None:
            from .plot import ProgressPlot

            self.plot = ProgressPlot()
            self.plot.setMinimumHeight(50)
            self.plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            self._plot_card.body.addWidget(self.plot, 1)

    def showEvent(self, event: QShowEvent) -> None:
        self.prepare()
        self.refresh()

    def _cells(self, run: Run) -> list[str]:
        settings = run.settings
        spent = f"{run.plan.seconds:.1f} of " if run.plan and run is not self._search.running else ""
        limit = f", {settings.iterations:,} iterations" if settings.iterations else ""
        return [
            str(run.number),
            headline(run.plan) if run.plan else "Searching…",
            f"{spent}{settings.time_limit:g} s{limit}",
            METHODS[settings.method] if run.command == SOLVE else run.command,
            str(settings.seed),
            str(settings.threads or "all"),
            run.change,
        ]

    def _selected(self) -> Run | None:
        for item in self.table.selectedItems():
            number = item.data(0, Qt.ItemDataRole.UserRole) or 0
            return self._search.runs[number - 1] if 0 < number <= len(self._search.runs) else None
        return None

    def _draw(self) -> None:
        running = self._search.running
        run = running or self._selected()
        self.restore.setEnabled(run is not None and running is None)
        if self.plot:
            begun = running.before[-1].seconds if running and running.before else 0
            now = begun + self._search.elapsed if running and running.plan else 0
            full = full_value(run.plan) if run and run.plan else None
            self.plot.show_history((run.history or run.before) if run else (), now, full)

    def _restore(self) -> None:
        if (run := self._selected()) and not self._search.running:
            self.restore_requested.emit(run)


class _Card(QFrame):
    def __init__(self, title: str, *beside: QWidget) -> None:
        super().__init__()
        self.setObjectName("card")
        bar = QHBoxLayout()
        bar.setContentsMargins(8, 0, 4, 0)
        bar.setSpacing(12)
        heading = label(title, "heading")
        heading.setMinimumHeight(28)
        bar.addWidget(heading, 1)
        for widget in beside:
            bar.addWidget(widget)
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(4, 1, 4, 4)
        self.body.setSpacing(0)
        self.body.addLayout(bar)
