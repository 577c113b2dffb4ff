"""Autosave, and the offer to recover what a crashed window left behind."""

import logging
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from uuid import uuid4

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from packing import InputError
from packing.formats.atomic import replacing

from ..controls.messages import ask, tell
from ..document import snapshot
from ..document.document import Document
from ..document.snapshot import Snapshot

log = logging.getLogger(__name__)

DELAY_MS = 1000  # the most work that a crash can cost


class Autosave(QObject):
    """Keeps a copy of unsaved work. A lock file tells other windows that its owner is alive."""

    failed = Signal(str)

    def __init__(self, document: Document, folder: Path) -> None:
        super().__init__()
        self._document, self._folder = document, folder
        self.file = folder / f"{uuid4().hex}.json"
        self._lock = _lock_of(self.file)
        self._writer = ThreadPoolExecutor(1)  # one thread, so that writes keep their order
        self._failing = self._closed = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.save_now)
        document.listeners.append(self._changed)

    def save_now(self, *, wait: bool = False) -> None:
        self._timer.stop()
        document = self._document
        copy = Snapshot(document.state, document.path, document.title) if document.modified else None
        written = self._writer.submit(self._write, copy)
        if wait:
            written.result()

    def close(self) -> None:
        """The user has saved the work, or let it go."""
        self._timer.stop()
        self._closed = True
        self._writer.shutdown(cancel_futures=True)
        self._write(None)
        self._lock.unlock()

    def offer_recovery(self, parent: QWidget) -> bool:
        """Ask about each copy whose window is gone, newest first, until one is recovered."""
        for file in sorted(self._folder.glob("[!.]*.json"), key=_changed_at, reverse=True):
            lock = _lock_of(file)
            if lock.tryLock(0):
                try:
                    if self._offer(parent, file):
                        return True
                finally:
                    lock.unlock()
        return False

    def _offer(self, parent: QWidget, file: Path) -> bool:
        try:
            found = snapshot.loads(file.read_text(encoding="utf-8"))
        except (InputError, OSError, UnicodeError) as error:
            aside = file.with_suffix(".damaged")
            with suppress(OSError):
                file.rename(aside)
            tell(
                parent,
                "Unsaved work",
                f"Unsaved work was found but could not be read. {error}\nIt is in {aside}.",
            )
            return False
        when = datetime.fromtimestamp(_changed_at(file)).strftime("%d %B at %H:%M")
        question = (
            f"Orthopack did not close properly. Recover the unsaved work on “{found.title}” from {when}?"
        )
        answer = ask(parent, "Unsaved work", question, ["Recover", "Discard"], "Not now")
        if answer == "Recover":
            self._document.start(found.state, found.path, title=found.title, saved=False)
            self.save_now(wait=True)
        if answer == "Discard" or (answer and not self._failing):
            file.unlink(missing_ok=True)
        return answer == "Recover"

    def _changed(self) -> None:
        if self._closed:
            return
        if not self._document.modified:
            self.save_now()
        elif not self._timer.isActive():
            self._timer.start()

    def _write(self, copy: Snapshot | None) -> None:
        try:
            if copy is None:
                if self.file.exists():
                    self.file.unlink()
                return
            self._folder.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            with replacing(self.file) as temporary:
                temporary.write_text(snapshot.dumps(copy), encoding="utf-8")
            self._failing = False
        except Exception as error:  # nobody else would hear of it in this thread
            log.exception("Autosave failed.")
            if not self._failing:
                self.failed.emit(f"Autosave is not working, so save your work yourself. {error}")
            self._failing = True


def _lock_of(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # a lock is stale when its process is gone, however old it is
    return lock


def _changed_at(file: Path) -> float:
    try:
        return file.stat().st_mtime
    except OSError:  # another window has just removed it
        return 0
