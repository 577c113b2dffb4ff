"""File ▸ New: choose a starting point."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLabel,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from ...controls.theme import colors, icon
from ...controls.widgets import configured, label
from ...document.starting_points import STARTING_POINTS, StartingPoint


class NewDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("New")
        self.chosen: StartingPoint | None = None
        grid = QGridLayout()
        grid.setSpacing(10)
        for index, start in enumerate(STARTING_POINTS):
            card = _card(start)
            card.clicked.connect(partial(self._choose, start))
            grid.addWidget(card, index // 2, index % 2)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.buttons()[0].setProperty("autoDefault", False)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.setContentsMargins(20, 18, 20, 16)
        column.setSpacing(10)
        column.addWidget(label("What would you like to plan?", "title"))
        column.addWidget(label("Each start sets sensible rules. You can change all of them later.", "muted"))
        column.addLayout(grid)
        column.addWidget(buttons)

    def _choose(self, start: StartingPoint) -> None:
        self.chosen = start
        self.accept()


def _card(start: StartingPoint) -> QPushButton:
    card = configured(
        QPushButton(),
        objectName="choice",
        accessibleName=start.title,
        accessibleDescription=start.description,
    )
    picture = QLabel()
    picture.setPixmap(icon(start.key, colors().accent_text).pixmap(36, 36))
    description = label(start.description, "muted", wrap=True)
    description.setAlignment(Qt.AlignmentFlag.AlignTop)
    grid = QGridLayout(card)
    grid.setContentsMargins(16, 14, 14, 8)
    grid.setHorizontalSpacing(14)
    grid.setVerticalSpacing(3)
    grid.addWidget(picture, 0, 0, 2, 1)
    grid.addWidget(label(start.title, "heading"), 0, 1)
    grid.addWidget(description, 1, 1)
    grid.setColumnStretch(1, 1)
    grid.setRowStretch(1, 1)
    metrics = card.fontMetrics()
    card.setMinimumSize(40 * metrics.horizontalAdvance("0") + 80, 3 * metrics.height() + 32)
    return card
