"""The Help menu's two pages."""

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QMainWindow,
    QMenu,
    QMessageBox,
    QVBoxLayout,
)

from app import __version__
from app.window.widgets import configured, label, message_box, run_dialog

IN_TABLES = (
    ("Next cell", "Tab"),
    ("Next row, under the first cell typed", "Enter"),
    ("Edit the cell", "F2"),
    ("Pick a colour or rotation, tick a box", "Space"),
    ("Clear cells, or remove whole rows", "Delete"),
)
LINES = 18  # of each column of shortcuts


def show_about(window: QMainWindow) -> None:
    text = (
        f"Orthopack {__version__}\n\nPacks boxes and cuts sheets and bars, in any number of dimensions.\n\n"
        "It grows from Chekanin and Chekanin's method of potential containers, and is built on "
        "Qt for Python, pyqtgraph, NumPy, Numba and HiGHS."
    )
    box = message_box(window, "About Orthopack", text, QMessageBox.Icon.NoIcon)
    box.setIconPixmap(window.windowIcon().pixmap(64, 64))
    box.exec()


def show_shortcuts(window: QMainWindow) -> None:
    menus = [menu for entry in window.menuBar().actions() if isinstance(menu := entry.menu(), QMenu)]
    shortcuts = [
        (
            command.text().replace("&", "").removesuffix("…"),
            command.shortcut().toString(QKeySequence.SequenceFormat.NativeText),
        )
        for menu in menus
        for command in menu.actions()
        if not command.shortcut().isEmpty()
    ]
    dialog = configured(QDialog(window), windowTitle="Keyboard shortcuts")
    grid = QGridLayout()
    grid.setHorizontalSpacing(28)
    for index, (meaning, keys) in enumerate((*shortcuts, *IN_TABLES)):
        column, row = divmod(index, LINES)
        grid.addWidget(label(keys, "heading"), row, 2 * column)
        grid.addWidget(label(meaning), row, 2 * column + 1)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    page = QVBoxLayout(dialog)
    page.setContentsMargins(20, 18, 20, 14)
    page.addLayout(grid)
    page.addWidget(buttons)
    run_dialog(dialog)
