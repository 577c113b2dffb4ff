"""Writes the document in a thread, so that work goes on while a large plan is saved."""

from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from packing import InputError

from ..controls.messages import POLL_MS, QUICK_SECONDS, Cancelled, in_background, tell
from ..document.document import Document
from ..document.state import State


class Saver(QObject):
    said = Signal(str)
    saved = Signal(object)  # the path

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._writer = ThreadPoolExecutor(1)
        self._pending: tuple[Future[None], State, Path] | None = None
        self._succeeded = True
        self._timer = QTimer(self, interval=POLL_MS)
        self._timer.timeout.connect(self._collect)

    def save(self, path: Path) -> None:
        """Begin to write the document as it is now. A small one is written before this returns."""
        self.finish()
        if self._pending:
            return
        state = self._document.state
        self._pending = self._writer.submit(state.write, path), state, path
        self.said.emit(f"Saving {path}…")
        self._timer.start()
        wait([self._pending[0]], QUICK_SECONDS)
        self._collect()

    @property
    def busy(self) -> bool:
        return self._pending is not None

    def finish(self) -> bool:
        """Wait for the write under way, if any. Whether the last write succeeded."""
        if self._pending:
            written, _, path = self._pending
            try:
                in_background(self._window, f"Saving {path.name}…", lambda _: written.exception())
            except Cancelled:
                return False
            self._collect()
        return self._succeeded

    def _collect(self) -> None:
        if self._pending is None or not self._pending[0].done():
            return
        (written, state, path), self._pending = self._pending, None
        self._timer.stop()
        self._succeeded = written.exception() is None
        try:
            written.result()
        except InputError as error:
            kept = "\n\nThe file is as it was. Try Save As, in another folder." if path.exists() else ""
            self.said.emit("")
            tell(self._window, "It was not saved", f"{error}{kept}")
            return
        self._document.mark_saved(state, path)
        self.saved.emit(path)
        without = ", without its result, which is out of date" if state.out_of_date else ""
        self.said.emit(f"Saved {path}{without}.")
