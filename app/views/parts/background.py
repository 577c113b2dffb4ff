"""Work that must not hold up the window."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

# Up to this many pieces, work is done on the spot: it takes less than a frame or two.
FEW_PIECES = 600

_Job = tuple[Callable[[], Any], Callable[[Any], None]]


class Latest(QObject):
    """Runs one job at a time in a thread. Of the jobs that arrive meanwhile, only the last is kept.

    An overtaken job's result is dropped, unless `steady`: a stream of pictures must show some of them.
    """

    _finished = Signal()

    def __init__(self, parent: QObject, *, steady: bool = False) -> None:
        super().__init__(parent)
        self._steady = steady
        self._running: Future[Any] | None = None
        self._deliver: Callable[[Any], None] | None = None
        self._waiting: _Job | None = None
        self._finished.connect(self._collect, Qt.ConnectionType.QueuedConnection)

    def run(self, work: Callable[[], Any], deliver: Callable[[Any], None], *, quick: bool = False) -> None:
        """Hand the result of `work` to `deliver`, on the window's thread. Quick work is done at once."""
        if quick or not self._steady:
            self.cancel()
        if quick:
            deliver(work())
        else:
            self._waiting = work, deliver
            self._start()

    def cancel(self) -> None:
        self._deliver = self._waiting = None

    @property
    def busy(self) -> bool:
        return self._deliver is not None or self._waiting is not None

    def finish(self) -> None:
        """Wait for the last job and deliver it."""
        while self.busy and self._running is not None:
            self._running.exception()
            self._collect()

    def _start(self) -> None:
        if self._running is None and self._waiting is not None:
            (work, self._deliver), self._waiting = self._waiting, None
            self._running = Future()
            # A daemon, so that closing the window never waits for a picture.
            threading.Thread(target=self._work, args=(work, self._running), daemon=True).start()

    def _work(self, work: Callable[[], Any], outcome: Future[Any]) -> None:
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)
        with suppress(RuntimeError):  # the widget has been deleted meanwhile
            self._finished.emit()

    def _collect(self) -> None:
        if self._running is None or not self._running.done():
            return
        outcome, deliver = self._running, self._deliver
        self._running = self._deliver = None
        self._start()
        if deliver is not None:
            deliver(outcome.result())
