"""Questions, messages and waits. All of them show text as it is, never as markup."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QMessageBox, QProgressDialog, QWidget

from .widgets import WheelGuard, label

Result = TypeVar("Result")

QUICK_SECONDS = 0.04  # input waits this long for work to end, to spare the user a dialog
POLL_MS = 20


class Cancelled(Exception):
    """The user gave up waiting."""


def message_box(parent: QWidget | None, title: str, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(icon, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def ask(
    parent: QWidget, title: str, text: str, answers: Sequence[str], way_out: str = "Cancel"
) -> str | None:
    """The answer that was clicked, or `None` for the way out. The first is the default."""
    box = message_box(parent, title, text, QMessageBox.Icon.NoIcon)
    clicked: list[str] = []
    for index, answer in enumerate(answers):
        role = QMessageBox.ButtonRole.DestructiveRole if index else QMessageBox.ButtonRole.AcceptRole
        button = box.addButton(answer, role)
        button.clicked.connect(lambda _=False, answer=answer: clicked.append(answer))
        if index == 0:
            box.setDefaultButton(button)
    box.setEscapeButton(box.addButton(way_out, QMessageBox.ButtonRole.RejectRole))
    box.exec()
    return clicked[0] if clicked else None


def tell(parent: QWidget | None, title: str, text: str) -> None:
    message_box(parent, title, text, QMessageBox.Icon.Warning).exec()


def run_dialog(dialog: QDialog) -> bool:
    """Whether it was accepted. It can be read until control returns to the event loop."""
    WheelGuard(dialog)
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


@contextmanager
def busy() -> Iterator[None]:
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QGuiApplication.restoreOverrideCursor()


def in_background(parent: QWidget, text: str, work: Callable[[Callable[[int, int], None]], Result]) -> Result:
    """Do slow work in a thread, while the window stays alive behind a progress dialog.

    `work` may report the steps done and the steps in all. Cancel raises `Cancelled` here at once, and in
    `work` at its next report.
    """
    cancelled, steps = threading.Event(), [0, 0]

    def progress(done: int, total: int) -> None:
        if cancelled.is_set():
            raise Cancelled
        steps[:] = done, total

    def follow() -> None:
        if outcome.done():
            dialog.accept()
        elif steps[0] < steps[1]:
            dialog.setMaximum(steps[1])
            dialog.setValue(steps[0])

    pool = ThreadPoolExecutor(1)
    outcome = pool.submit(work, progress)
    pool.shutdown(wait=False)
    if not wait([outcome], QUICK_SECONDS).done:
        dialog = QProgressDialog("", "Cancel", 0, 0, parent, minimumDuration=0)
        dialog.setWindowTitle("Orthopack")
        dialog.setLabel(label(text))
        dialog.setMinimumWidth(360)
        dialog.canceled.connect(dialog.reject)
        timer = QTimer(dialog, interval=POLL_MS)
        timer.timeout.connect(follow)
        timer.start()
        run_dialog(dialog)
        timer.stop()
        if not outcome.done():
            cancelled.set()
            raise Cancelled
    return outcome.result()
