"""Where compiled kernels are kept, and how processes share the work on them. Asking loads no Numba."""

import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

SHIPPED = Path(__file__).with_name("compiled")  # only a bundled application has it
_SETTINGS = ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "NUMBA_ENABLE_AVX", "NUMBA_BOUNDSCHECK")


def own_folder() -> Path:
    """Within `ORTHOPACK_CACHE`, or else the user's cache folder."""
    root = os.environ.get("ORTHOPACK_CACHE") or user_cache_path("orthopack", appauthor=False)
    return Path(root, _target())


def folders() -> tuple[Path, Path]:
    """All that may hold kernels for this computer."""
    return SHIPPED / _target(), own_folder()


@cache
def _target() -> str:
    """Named after the processor, Python and Numba, since a home folder may be shared between computers."""
    from llvmlite import binding

    settings = {name: os.environ[name] for name in _SETTINGS if name in os.environ}
    # Without the version that macOS adds, or a bundle's kernels would suit only the Mac that built it.
    processor = [binding.get_process_triple().rstrip("0123456789.")]
    if "NUMBA_CPU_NAME" not in settings:
        processor.append(binding.get_host_cpu_name())
    if "NUMBA_CPU_FEATURES" not in settings and settings.get("NUMBA_CPU_NAME") != "generic":
        with suppress(RuntimeError):  # LLVM cannot tell them on every system
            processor.append(binding.get_host_cpu_features().flatten())
    target = (processor, settings, sys.implementation.cache_tag, version("numba"))
    return f"kernels-{hashlib.sha256(repr(target).encode()).hexdigest()[:12]}"


@contextmanager
def claimed(file: Path, *, wait: bool = True) -> Iterator[bool]:
    """The sole right to make `file`, which ends with its process. False if another has it and we do not wait.

    Where no lock can be made, each process does the work for itself.
    """
    from filelock import FileLock, Timeout

    with ExitStack() as held:
        is_ours = True
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            held.enter_context(FileLock(f"{file}.lock").acquire(blocking=wait, poll_interval=0.02))
        except Timeout:
            is_ours = False
        except (OSError, NotImplementedError):
            pass
        yield is_ours
