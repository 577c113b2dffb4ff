"""The Help menu's two pages."""

from collections.abc import Sequence

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QMainWindow,
    QMenu,
    QMessageBox,
    QVBoxLayout,
    QWidget,
)

from ... import __version__
from ...controls.messages import message_box, run_dialog
from ...controls.widgets import configured, label

IN_TABLES = (
    ("Next cell", "Tab"),
    ("Next row", "Enter"),
    ("Edit the cell", "F2"),
    ("Pick or tick", "Space"),
    ("Clear cells or rows", "Delete"),
)


def show_about(window: QMainWindow) -> None:
    text = (
        f"Orthopack {__version__}\n\nPacks boxes and cuts sheets and bars, in any number of dimensions.\n\n"
        "It grows from Chekanin and Chekanin's method of potential containers, and is built on "
        "Qt for Python, pyqtgraph, NumPy, Numba and HiGHS."
    )
    box = message_box(window, "About Orthopack", text, QMessageBox.Icon.NoIcon)
    box.setIconPixmap(window.windowIcon().pixmap(64, 64))
    box.exec()


def show_shortcuts(window: QMainWindow, plan_view: QWidget) -> None:
    menus = {
        entry.text().replace("&", ""): _keys_of(menu)
        for entry in window.menuBar().actions()
        if isinstance(menu := entry.menu(), QMenu)
    }
    columns = (
        {title: menus[title] for title in ("File", "Solve", "View")},
        {"Edit": menus["Edit"], "In a table": IN_TABLES},
        {"In a plan": _keys_of(plan_view)},
    )
    dialog = configured(QDialog(window), windowTitle="Keyboard shortcuts")
    body = QHBoxLayout()
    body.setSpacing(40)
    for groups in columns:
        form = QFormLayout(horizontalSpacing=18, verticalSpacing=4)
        for title, shortcuts in groups.items():
            heading = label(title, "heading")
            heading.setContentsMargins(0, 10, 0, 2)
            form.addRow(heading)
            for meaning, keys in shortcuts:
                form.addRow(label(meaning), label(keys, "muted"))
        body.addLayout(form)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    page = QVBoxLayout(dialog)
    page.setContentsMargins(22, 8, 22, 14)
    page.addLayout(body)
    page.addWidget(buttons)
    run_dialog(dialog)


def _keys_of(owner: QWidget) -> Sequence[tuple[str, str]]:
    return [
        (command.iconText(), command.shortcut().toString(QKeySequence.SequenceFormat.NativeText))
        for command in owner.actions()
        if not command.shortcut().isEmpty()
    ]
