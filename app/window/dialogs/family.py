"""Runs a family of the library and shows the totals beside the published ones."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QHeaderView,
    QProgressBar,
    QPushButton,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from instance_library import Family
from packing.plans.summary import counted, grouped

from ... import bench
from ...controls.widgets import configured, label
from ...document import clipboard
from ...views.parts.table import Column, Table
from ..solving import jobs
from ..solving.engine import Engine, Task
from ..solving.search_settings import METHODS, SecondsBox


class FamilyDialog(QDialog):
    def __init__(self, parent: QWidget, family: Family, names: Sequence[str], engine: Engine) -> None:
        super().__init__(parent)
        self.setWindowTitle("Run a family")
        self._family, self._names, self._engine = family, frozenset(names), engine
        self._task: Task | None = None
        self.results: list[bench.Result] = []
        self.seconds = SecondsBox(1)
        self.first = configured(
            QSpinBox(), maximum=1000, specialValueText="all", accessibleName="Instances of each group"
        )
        self.first.setToolTip(
            "Published totals are for whole classes, so they appear beside whole classes only."
        )
        self.seed = configured(QSpinBox(), maximum=2**31 - 1, maximumWidth=90, accessibleName="Seed")
        self._seed_used = 0
        self.each, self.pages = Table("Each instance"), configured(QTabWidget(), documentMode=True)
        self.method = configured(QComboBox(), accessibleName="Method")
        for key, text in METHODS.items():
            self.method.addItem(text, key)
        self.variant = configured(QComboBox(), accessibleName="Variant")
        self.variant.addItem("As published", "")
        for variant in sorted({each.variant for each in family.published} - {""}):
            self.variant.addItem(f"With {variant}", variant)
        self.run_button = configured(QPushButton("Run"), objectName="primary")
        self.run_button.clicked.connect(self._run_or_stop)
        self.table = configured(QTableWidget(), accessibleName="Totals by class", alternatingRowColors=True)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.horizontalHeader().setMinimumSectionSize(76)
        self.progress = configured(QProgressBar(), textVisible=False, accessibleName="Instances solved")
        self.notes = label("Press Run. Every plan is validated before it counts.", "muted", wrap=True)
        self._lay_out()

    def done(self, result: int) -> None:
        if self._task:
            self._engine.drop(self._task)
        super().done(result)

    def _run_or_stop(self) -> None:
        if self._task:
            self._engine.stop(self._task)
            return
        variants = tuple(filter(None, self.variant.currentData().split(", ")))
        self._seed_used = self.seed.value()
        settings = bench.Settings(
            self.seconds.value(), seed=self._seed_used, method=self.method.currentData(), variants=variants
        )
        prefix = f"{self._family.prefix}/"
        job = partial(jobs.run_family, prefix, self._names, self.first.value() or None, settings)
        self.results = []
        self._task = self._engine.submit(job)
        self._task.progressed.connect(self._take)
        self._task.ended.connect(self._end)
        self.run_button.setText("Stop")
        self.progress.setRange(0, 0)
        self.notes.setText(
            "Compiling the search, this first time only…" if self._engine.compiling else "Starting…"
        )

    def _take(self, news: bench.Result | int) -> None:
        if isinstance(news, int):
            self.progress.setRange(0, news)
        else:
            self.results.append(news)
            self._show()
        self.progress.setValue(len(self.results))

    def _end(self) -> None:
        if self._task and self._task.error:
            self.notes.setText(self._task.error)
        self._task = None
        self.progress.setRange(0, max(self.progress.maximum(), 1))
        self.run_button.setText("Run")

    def _show(self) -> None:
        totals = bench.total_by_class(self.results)
        self.table.setColumnCount(len(totals.headings))
        self.table.setHorizontalHeaderLabels(totals.headings)
        self.table.setRowCount(len(totals.rows))
        for line, row in enumerate(totals.rows):
            for column, text in enumerate(row):
                item = QTableWidgetItem(text)
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                self.table.setItem(line, column, item)
        self.each.show_rows(len(self.results), _instance_columns(self.results, self._seed_used))
        faults = [f"{result.name}: {result.fault}" for result in self.results if result.fault]
        solved = f"{len(self.results):,} of {counted(self.progress.maximum(), 'instance')} run."
        failed = [f"{len(faults):,} failed and do not count. {faults[0]}"] if faults else []
        self.notes.setText("\n".join([solved, *failed, *totals.notes]))

    def _copy(self) -> None:
        if self.pages.currentWidget() is self.each:
            self.each.copy()
            return
        totals = bench.total_by_class(self.results)
        QGuiApplication.clipboard().setText(clipboard.as_text([totals.headings, *totals.rows]))

    def _lay_out(self) -> None:
        controls = QHBoxLayout()
        fields = (
            ("Time each", self.seconds),
            ("From each group", self.first),
            ("Method", self.method),
            ("Seed", self.seed),
        )
        for title, field in fields:
            controls.addWidget(label(title))
            controls.addWidget(field)
            controls.addSpacing(8)
        controls.addWidget(self.variant)
        self.variant.setVisible(self.variant.count() > 1)
        controls.addStretch()
        controls.addWidget(self.run_button)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.addButton("Copy the table", QDialogButtonBox.ButtonRole.ResetRole).clicked.connect(self._copy)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.setContentsMargins(16, 14, 16, 14)
        column.setSpacing(10)
        column.addWidget(label(f"{self._family.title}: {counted(len(self._names), 'instance')}", "title"))
        column.addLayout(controls)
        column.addWidget(self.progress)
        self.pages.tabBar().setDrawBase(False)
        for page in (self.table, self.each):
            self.pages.addTab(page, page.accessibleName())
        column.addWidget(self.pages, 1)
        column.addWidget(self.notes)
        column.addWidget(buttons)
        self.run_button.setDefault(True)
        self.resize(940, 600)


def _instance_columns(results: Sequence[bench.Result], seed: int) -> list[Column]:
    def figure(title: str, text: Callable[[bench.Result], str]) -> Column:
        return Column(title, lambda row: "" if results[row].fault else text(results[row]))

    return [
        Column(
            "Instance", lambda row: ": ".join(filter(None, (results[row].name, results[row].fault))), True
        ),
        Column("Seed", lambda _: str(seed)),
        figure("Result", lambda result: grouped(result.value)),
        figure("Bound", lambda result: grouped(result.bound)),
        figure("Optimal", lambda result: "proven" * result.optimal),
        figure("Fill, %", lambda result: f"{result.fill:.2f}"),
        figure("Time, s", lambda result: f"{result.seconds:.2f}"),
    ]
