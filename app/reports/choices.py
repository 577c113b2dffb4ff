"""The dialog that asks what to export, and where."""

import re
from pathlib import Path

from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QGridLayout,
    QLabel,
    QRadioButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)  # fmt: skip

from app.drawing.words import one_line
from app.reports import FORMATS, refusal
from app.reports.options import Paper, ReportOptions
from app.reports.paper.document import kind_of
from packing import Solution
from packing.plans.summary import container_noun

USES = {
    ".pdf": "Pictures and lists, ready to print",
    ".xlsx": "Placements, totals and what was left out",
    ".csv": "One row for each piece, for other programs",
    ".svg": "The layout at true size, in layers",
    ".dxf": "The layout at true size, for CAD and CNC",
    ".glb": "The load, for any 3D viewer",
    ".png": "The view as it is on screen",
}
LONGEST_NAME = 60


class ExportChoices(QDialog):
    """Only formats that suit the plan are offered. Once accepted, `path` is the file to write."""

    def __init__(
        self, parent: QWidget | None, solution: Solution, paper: Paper, folder: Path, with_picture: bool
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export the plan")
        self.path: Path | None = None
        name = re.sub(r'[<>:"/\\|?*]', " ", one_line(solution.problem.name))[:LONGEST_NAME].strip(" .")
        self._folder, self._name = folder, name or "plan"
        self._titles = {suffix: title for suffix, title in FORMATS.items() if not refusal(solution, suffix)}
        self._titles[".pdf"] = kind_of(solution.problem)
        if with_picture:
            self._titles[".png"] = "Picture"

        self.formats = QButtonGroup(self)
        grid = QGridLayout()
        grid.setHorizontalSpacing(20)
        for row, (suffix, title) in enumerate(self._titles.items()):
            button = QRadioButton(f"{title} ({suffix[1:].upper()})")
            button.setAccessibleDescription(USES[suffix])
            self.formats.addButton(button, row)
            grid.addWidget(button, row, 0)
            grid.addWidget(QLabel(USES[suffix]), row, 1)

        noun = container_noun(solution.problem)
        self.container = QSpinBox(minimum=0, maximum=len(solution.containers))
        self.container.setSpecialValueText("All")
        self.paper = QComboBox()
        self.paper.addItems(["A4", "Letter"])
        self.paper.setCurrentText(paper)
        self.labels = QCheckBox("Add a &label for every piece")
        self.totals = QCheckBox(f"&Totals only: one row for each {noun}")
        form = QFormLayout()
        form.addRow(f"&{noun.title()}:", self.container)
        form.addRow("&Paper:", self.paper)
        form.addRow("", self.labels)
        form.addRow("", self.totals)

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self._ask_for_file)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setSpacing(14)
        layout.addLayout(grid)
        layout.addLayout(form)
        layout.addWidget(buttons)
        self.formats.idToggled.connect(self._enable_options)
        self.formats.button(0).setChecked(True)

    @property
    def suffix(self) -> str:
        return list(self._titles)[self.formats.checkedId()]

    def options(self) -> ReportOptions:
        return ReportOptions(
            paper="Letter" if self.paper.currentText() == "Letter" else "A4",
            labels=self.labels.isChecked(),
            totals=self.totals.isChecked(),
            container=self.container.value() or None,
        )

    def _enable_options(self) -> None:
        self.paper.setEnabled(self.suffix == ".pdf")
        self.labels.setEnabled(self.suffix == ".pdf")
        self.totals.setEnabled(self.suffix == ".csv")
        self.container.setEnabled(self.suffix != ".png" and self.container.maximum() > 1)

    def _ask_for_file(self) -> None:
        suggested = self._folder / f"{self._name}{self.suffix}"
        kind = f"{self._titles[self.suffix]} (*{self.suffix})"
        while name := QFileDialog.getSaveFileName(self, "Export the plan", str(suggested), kind)[0]:
            has_suffix = Path(name).suffix.lower() == self.suffix
            suggested = Path(name if has_suffix else name + self.suffix)
            # The file dialog asked about replacing only the name as it was typed.
            if has_suffix or not suggested.exists():
                self.path = suggested
                self.accept()
                return
