"""The dialog that asks what to export."""

from typing import get_args

from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QRadioButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from packing import Solution
from packing.plans.summary import container_noun

from ...controls.widgets import label
from ...reports import FORMATS, refusal
from ...reports.options import Paper, ReportOptions
from ...reports.paper.document import kind_of

USES = {
    ".pdf": "Pictures and lists, ready to print",
    ".xlsx": "Placements, totals and what was left out",
    ".csv": "One row for each piece, for other programs",
    ".svg": "The layout at true size, in layers",
    ".dxf": "The layout at true size, for CAD and CNC",
    ".glb": "The load, for any 3D viewer",
    ".png": "The view as it is on screen",
}


class PaperBox(QComboBox):
    def __init__(self, paper: Paper) -> None:
        super().__init__()
        self.setAccessibleName("Paper")
        self.addItems(get_args(Paper))
        self.setCurrentText(paper)

    def value(self) -> Paper:
        return get_args(Paper)[self.currentIndex()]


class ExportDialog(QDialog):
    """Only formats that suit the plan are offered."""

    def __init__(self, parent: QWidget, solution: Solution, paper: Paper) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export the plan")
        self._titles = {suffix: title for suffix, title in FORMATS.items() if not refusal(solution, suffix)}
        self._titles |= {".pdf": kind_of(solution.problem), ".png": "Picture"}

        self.formats = QButtonGroup(self)
        grid = QGridLayout()
        grid.setHorizontalSpacing(20)
        grid.setVerticalSpacing(9)
        for row, (suffix, title) in enumerate(self._titles.items()):
            button = QRadioButton(f"{title} ({suffix[1:].upper()})")
            button.setAccessibleDescription(USES[suffix])
            self.formats.addButton(button, row)
            grid.addWidget(button, row, 0)
            grid.addWidget(label(USES[suffix], "muted"), row, 1)

        noun = container_noun(solution.problem)
        self.container = QSpinBox(minimum=0, maximum=len(solution.containers))
        self.container.setSpecialValueText("All")
        self.paper = PaperBox(paper)
        self.labels = QCheckBox("Add a &label for every piece")
        self.totals = QCheckBox(f"&Totals only: one row for each {noun}")
        form = QFormLayout(horizontalSpacing=12, verticalSpacing=8)
        form.addRow(f"&{noun.title()}", self.container)
        form.addRow("&Paper", self.paper)
        form.addRow("", self.labels)
        form.addRow("", self.totals)

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(20, 18, 20, 16)
        layout.setSpacing(18)
        layout.addWidget(label("Export the plan as", "title"))
        layout.addLayout(grid)
        layout.addLayout(form)
        layout.addWidget(buttons)
        self.formats.idToggled.connect(self._enable_options)
        self.formats.button(0).setChecked(True)

    @property
    def suffix(self) -> str:
        return list(self._titles)[self.formats.checkedId()]

    @property
    def file_filter(self) -> str:
        return f"{self._titles[self.suffix]} (*{self.suffix})"

    def options(self) -> ReportOptions:
        return ReportOptions(
            paper=self.paper.value(),
            labels=self.labels.isChecked(),
            totals=self.totals.isChecked(),
            container=self.container.value() or None,
        )

    def _enable_options(self) -> None:
        self.paper.setEnabled(self.suffix == ".pdf")
        self.labels.setEnabled(self.suffix == ".pdf")
        self.totals.setEnabled(self.suffix == ".csv")
        self.container.setEnabled(self.suffix != ".png" and self.container.maximum() > 1)
