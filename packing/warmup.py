"""Compiling the kernels ahead of the first solve. `python -m packing.warmup` does it all.

Any number of processes may be at it: each takes the next sample that no other has taken.
"""

import gc
import hashlib
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

from packing.kernels.announcing import on_first_compile
from packing.kernels.folder import claimed, folders, own_folder
from packing.model.problem import Problem
from packing.solving.solve import available_cores

MOST_PROCESSES = 6  # each takes about 500 MB
NICENESS = 15
_PACKAGE = Path(__file__).parent
_KERNEL_FOLDERS = ("kernels", "space", "rules", "search")
_ALONE, _RULED = "--alone", "--ruled-first"


def is_compiled() -> bool:
    """Whether a warm-up has finished for this engine, processor, Python and Numba."""
    return any((folder / _marker("all")).exists() for folder in folders())


class Compilers:
    """Child processes that compile at a low priority."""

    def __init__(self, cores: int, *options: str, quiet: bool = True) -> None:
        flags = getattr(subprocess, "CREATE_NO_WINDOW", 0) | getattr(subprocess, "IDLE_PRIORITY_CLASS", 0)
        self._processes = [
            subprocess.Popen(
                [sys.executable, "-m", "packing.warmup", _ALONE, *options],
                cwd=_PACKAGE.parent,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL if quiet else None,
                creationflags=flags,
            )
            for _ in range(min(cores, MOST_PROCESSES))
        ]

    def wait(self) -> int:
        """0, or the status of one that failed."""
        return max((process.wait() for process in self._processes), key=abs, default=0)

    def terminate(self) -> None:
        """What they have compiled so far is kept."""
        for process in self._processes:
            process.kill()
        self.wait()


def start_compiling() -> Compilers:
    return Compilers(available_cores())


@contextmanager
def helped(announce: Callable[[], object], problem: Problem | None = None) -> Iterator[None]:
    """Once a solve within has to compile, announce it, and compile ahead on the other cores."""
    with ExitStack() as ending:

        def start() -> None:
            announce()
            ending.callback(
                gc.freeze
            )  # or the process takes a second to end, going over what the compiler left
            cores = 0 if is_compiled() else available_cores() - 1
            ruled = problem is not None and bool(problem.support or problem.guillotine)  # a guess will do
            with suppress(OSError):
                ending.callback(Compilers(cores, *[_RULED] * ruled).terminate)

        with on_first_compile(start):
            yield


def compile_kernels() -> int:
    """On every core. Returns 0, or the status of a process that failed."""
    if is_compiled():
        return 0
    compilers = Compilers(available_cores(), quiet=False)
    try:
        return compilers.wait()
    finally:
        compilers.terminate()


def _take_part() -> None:
    from packing.solving.samples import samples

    for wait in (False, True):
        for sample in samples(ruled_first=_RULED in sys.argv):
            done = own_folder() / _marker("-".join(map(str, (sample.func.__name__, *sample.args[0]))))
            with claimed(done, wait=wait) as is_ours:
                if is_ours and not done.exists():
                    sample()
                    done.touch()
    (own_folder() / _marker("all")).touch()


def _marker(part: str) -> str:
    return f"{_engine()}-{part}.done"


@cache
def _engine() -> str:
    sources = sorted(path for folder in _KERNEL_FOLDERS for path in _PACKAGE.glob(f"{folder}/**/*.py"))
    texts = map(Path.read_bytes, [*sources, _PACKAGE / "solving" / "samples.py"])
    return hashlib.sha256(b"".join(texts)).hexdigest()[:16]


if __name__ == "__main__":
    if _ALONE not in sys.argv:
        sys.exit(compile_kernels())
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    with suppress(KeyboardInterrupt):
        try:
            _take_part()
        except OSError as error:
            sys.exit(f"The compiled kernels cannot be kept in {own_folder()}: {error.strerror}.")
