"""The child process that searches for the window, which thereby never waits for the GIL or a compiler.

Pickled messages come on standard input and leave on standard output. It ends when the window does.
"""

import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import Any, BinaryIO, Literal, NamedTuple

from packing import InputError, warmup

NICENESS = 5  # a search takes every core, so the window must get its turn first

Report = Callable[[Any], None]
Job = Callable[[Report, threading.Event], Any]


class Request(NamedTuple):
    number: int
    job: Job | None  # None stops the job of that number


class Reply(NamedTuple):
    number: int
    kind: Literal["compiling", "progress", "done", "refused", "failed"]
    content: Any


class Worker:
    def __init__(self, requests: BinaryIO, replies: BinaryIO, compile_ahead: bool) -> None:
        self._requests, self._replies = requests, replies
        self._sending = threading.Lock()
        self._jobs: SimpleQueue[tuple[int, Job, threading.Event]] = SimpleQueue()
        self._compiler = warmup.start_compiling() if compile_ahead and not warmup.is_compiled() else None

    def serve(self) -> None:
        threading.Thread(target=self._listen, daemon=True).start()
        if self._compiler:
            threading.Thread(target=self._watch_compiler, daemon=True).start()
        while True:
            number, job, stop = self._jobs.get()
            try:
                self._send(number, "done", job(partial(self._send, number, "progress"), stop))
            except InputError as error:
                self._send(number, "refused", str(error))
            except Exception:
                self._send(number, "failed", traceback.format_exc())

    def _listen(self) -> None:
        stops: dict[int, threading.Event] = {}
        try:
            while True:
                number, job = pickle.load(self._requests)
                stop = stops.setdefault(number, threading.Event())
                if job is None:
                    stop.set()
                else:
                    self._jobs.put((number, job, stop))
        finally:
            self._end()

    def _watch_compiler(self) -> None:
        self._send(0, "compiling", True)
        if self._compiler:
            self._compiler.wait()
        self._send(0, "compiling", False)

    def _send(self, number: int, kind: Any, content: Any) -> None:
        message = pickle.dumps(Reply(number, kind, content))
        with self._sending:
            try:
                self._replies.write(message)
                self._replies.flush()
            except OSError:
                self._end()

    def _end(self) -> None:
        if self._compiler:
            self._compiler.terminate()  # what it has compiled so far is kept
        os._exit(0)  # a kernel or the compiler cannot be interrupted any other way


def main(compile_ahead: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C in the terminal is the window's to answer
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    Worker(*_take_pipes(), compile_ahead).serve()


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move both pipes out of the libraries' reach.

    What a library prints must not land among the replies. And on Windows one that loads asks about standard
    input, and hangs while a thread is reading that (NumPy's issue 24290).
    """
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nothing = os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)
    os.dup2(2, 1)
    if sys.platform == "win32":  # dup2 tells the system of the change only in a console program
        import ctypes
        import msvcrt

        for standard, descriptor in ((-10, 0), (-11, 1)):  # STD_INPUT_HANDLE, STD_OUTPUT_HANDLE
            ctypes.windll.kernel32.SetStdHandle(standard, ctypes.c_void_p(msvcrt.get_osfhandle(descriptor)))
    return requests, replies
