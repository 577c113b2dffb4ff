"""An unexpected error is logged and shown, and the window carries on."""

import logging
import sys
import threading
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QPlainTextEdit, QVBoxLayout, QWidget

from ..controls.messages import message_box
from ..controls.widgets import configured, label
from ..installed import PACKAGE

log = logging.getLogger(PACKAGE)


class ErrorReporter(QObject):
    _caught = Signal(str, str)

    def __init__(self, window: QWidget, log_file: Path) -> None:
        super().__init__(window)
        self._window, self.log_file = window, log_file
        self._seen: set[str] = set()
        self._handler: logging.Handler = logging.NullHandler()
        self._hooks = sys.excepthook, threading.excepthook
        # Queued, since the error may come from another thread or from the middle of painting.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        with suppress(OSError):  # without a log, the message still holds the details
            self.log_file.parent.mkdir(parents=True, exist_ok=True)
            self._handler = RotatingFileHandler(
                self.log_file, maxBytes=10**6, backupCount=1, encoding="utf-8"
            )
            self._handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        log.addHandler(self._handler)
        sys.excepthook = self._catch
        threading.excepthook = lambda info: self._catch(info.exc_type, info.exc_value, info.exc_traceback)

    def uninstall(self) -> None:
        sys.excepthook, threading.excepthook = self._hooks
        log.removeHandler(self._handler)
        self._handler.close()

    def show_log(self) -> None:
        text = ""
        with suppress(OSError):
            text = self.log_file.read_text(encoding="utf-8", errors="replace")
        dialog = configured(QDialog(self._window), windowTitle="Log")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        page = configured(
            QPlainTextEdit(), readOnly=True, placeholderText="Nothing has gone wrong.", accessibleName="Log"
        )
        page.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        page.setPlainText(text)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(dialog.reject)
        column = QVBoxLayout(dialog)
        for widget in (label(str(self.log_file), "muted"), page, buttons):
            column.addWidget(widget)
        dialog.resize(820, 480)
        dialog.show()

    def _catch(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        log.error("Unexpected error:\n%s", details)
        self._caught.emit(f"{kind.__name__}: {error}"[:300], details)

    def _show(self, cause: str, details: str) -> None:
        # A fault in painting comes back with every frame, and one message is enough.
        if self._window.findChild(QMessageBox, "unexpected") or (
            "paint" in details and details in self._seen
        ):
            return
        self._seen.add(details)
        text = f"Something went wrong, but your work is still open.\n\n{cause}\n\nLog: {self.log_file}"
        box = message_box(self._window, "Unexpected error", text, QMessageBox.Icon.Critical)
        box.setObjectName("unexpected")
        box.setDetailedText(details)
        box.open()
