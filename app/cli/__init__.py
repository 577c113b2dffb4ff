"""The `orthopack` command. A command imports Qt, Numba and other heavy libraries only when it runs."""

import os
import signal
from typing import NoReturn

_INTERRUPTED = 130


def main() -> None:
    # Loading takes a moment, and Ctrl-C inside an import would print a traceback.
    previous = signal.getsignal(signal.SIGINT)
    if previous is signal.default_int_handler:
        signal.signal(signal.SIGINT, _end_at_once)
    from .commands import orthopack

    try:
        signal.signal(signal.SIGINT, previous)
        orthopack(prog_name="orthopack")
    except KeyboardInterrupt:
        _end_at_once()


def _end_at_once(*_: object) -> NoReturn:
    os.write(2, b"Interrupted.\n")
    os._exit(_INTERRUPTED)


def __getattr__(name: str) -> object:
    if name == "orthopack":
        from .commands import orthopack

        return orthopack
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
