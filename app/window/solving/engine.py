"""The window's end of the process that searches."""

import logging
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from itertools import count
from queue import SimpleQueue

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from ...installed import PACKAGE, ROOT
from .worker import Job, Reply, Request

log = logging.getLogger(__name__)

# A search stops within moments. One that is compiling cannot, and after this long its process is replaced.
PATIENCE_MS = 3000
# On Windows: no console flashes up, and the window gets its turn first, as with the worker's niceness.
_FLAGS = getattr(subprocess, "CREATE_NO_WINDOW", 0) | getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)


class Task(QObject):
    """One job. `ended` comes once, with the result, or with `None` and perhaps an `error`."""

    progressed = Signal(object)
    ended = Signal(object)

    def __init__(self, number: int, job: Job) -> None:
        super().__init__()
        self.number, self.job = number, job
        self.error = ""
        self.stopping = False


class Engine(QObject):
    """Runs jobs in a child process, one after another. It starts with the first job.

    After a fresh install that process has every kernel compiled in a further one, if `compile_ahead`.
    """

    compiling_changed = Signal()
    _replied = Signal(object, object)

    def __init__(self, *, compile_ahead: bool = True) -> None:
        super().__init__()
        self.compile_ahead = compile_ahead
        self.compiling = False
        self._child: _Child | None = None
        self._tasks: dict[int, Task] = {}
        self._numbers = count(1)
        self._replied.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    def submit(self, job: Job) -> Task:
        task = Task(next(self._numbers), job)
        self._tasks[task.number] = task
        self._process().send(Request(task.number, job))
        return task

    def stop(self, task: Task) -> None:
        if task.number in self._tasks and not task.stopping:
            task.stopping = True
            self._process().send(Request(task.number, None))
            QTimer.singleShot(PATIENCE_MS, self, lambda: self._insist(task))

    def drop(self, task: Task) -> None:
        """Stop a job whose answer nobody wants any more."""
        task.blockSignals(True)
        self.stop(task)

    def close(self) -> None:
        """End the child at once. Jobs under way are dropped."""
        self._tasks.clear()
        if self._child:
            self._child.close()
        self._child = None
        self._set_compiling(False)

    def _process(self) -> "_Child":
        if self._child is None:
            self._child = _Child(self)
        return self._child

    def _insist(self, task: Task) -> None:
        if task.number not in self._tasks:
            return
        if task.number == min(self._tasks):
            self._replace_child()
        else:
            self._end(task, None)  # it has not begun

    def _replace_child(self) -> None:
        """The running job ends without a result, and those that wait go to a new process."""
        running, *waiting = self._tasks.values()
        self.close()
        self._process()  # at once, so that compiling ahead goes on
        for task in waiting:
            self._tasks[task.number] = task
            self._process().send(Request(task.number, task.job))
            if task.stopping:
                self._process().send(Request(task.number, None))
        running.ended.emit(None)

    def _receive(self, child: "_Child", reply: Reply | None) -> None:
        if child is not self._child:
            return
        if reply is None:
            self._lost()
        elif reply.kind == "compiling":
            self._set_compiling(reply.content)
        elif task := self._tasks.get(reply.number):
            self._deliver(task, reply)

    def _deliver(self, task: Task, reply: Reply) -> None:
        if reply.kind == "progress":
            task.progressed.emit(reply.content)
        elif reply.kind == "done":
            self._end(task, reply.content)
        elif reply.kind == "refused":
            task.error = reply.content
            self._end(task, None)
        else:
            log.error("The search failed:\n%s", reply.content)
            cause = reply.content.strip().splitlines()[-1]
            task.error = f"The search failed unexpectedly ({cause}). Help ▸ Show log has the details."
            self._end(task, None)

    def _lost(self) -> None:
        log.error("The process that searches ended by itself.")
        if self._tasks:
            self._tasks[min(self._tasks)].error = "The search ended unexpectedly. Memory may have run out."
            self._replace_child()
        else:
            self.close()

    def _end(self, task: Task, result: object) -> None:
        del self._tasks[task.number]
        task.ended.emit(result)

    def _set_compiling(self, compiling: bool) -> None:
        if compiling != self.compiling:
            self.compiling = compiling
            self.compiling_changed.emit()


class _Child:
    """The process, with a thread for each pipe so that the window never blocks on one."""

    def __init__(self, engine: Engine) -> None:
        options = ["--compile-ahead"] if engine.compile_ahead else []
        self.process = subprocess.Popen(
            [sys.executable, "-m", f"{PACKAGE}.window.solving", *options],
            cwd=ROOT,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if sys.stderr else subprocess.DEVNULL,  # Windows gives a windowed program none
            creationflags=_FLAGS,
        )
        self._outbox: SimpleQueue[Request | None] = SimpleQueue()
        self._threads = [
            threading.Thread(target=self._write, daemon=True),
            threading.Thread(target=self._read, args=(engine,), daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    def send(self, request: Request) -> None:
        self._outbox.put(request)

    def close(self) -> None:
        self._outbox.put(None)  # at the end of its input the child ends its compiler, then itself
        try:
            self.process.wait(timeout=1)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        for thread in self._threads:
            thread.join()

    def _write(self) -> None:
        assert self.process.stdin
        with suppress(OSError), self.process.stdin as pipe:
            while request := self._outbox.get():
                pickle.dump(request, pipe)
                pipe.flush()

    def _read(self, engine: Engine) -> None:
        assert self.process.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError), self.process.stdout as pipe:
            while True:
                engine._replied.emit(self, pickle.load(pipe))
        engine._replied.emit(self, None)
