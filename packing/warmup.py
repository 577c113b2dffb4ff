"""Compiling the kernels ahead of the first solve. `python -m packing.warmup` does it all."""

import hashlib
import os
import subprocess
import sys
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).parent


def cache_folder() -> Path:
    """Where compiled kernels are kept. `ORTHOPACK_CACHE` overrides the user's cache folder."""
    return Path(os.environ.get("ORTHOPACK_CACHE") or user_cache_path("orthopack", appauthor=False))


def is_compiled() -> bool:
    """Whether a warm-up has finished for this engine, Python and Numba."""
    return _marker().exists()


def start_compiling() -> subprocess.Popen[bytes]:
    """Compile in a child process, so that the caller keeps its GIL."""
    return subprocess.Popen(
        [sys.executable, "-m", "packing.warmup"],
        cwd=_PACKAGE.parent,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def compile_kernels() -> None:
    """Solve a small problem of each shape, the usual ones first."""
    from packing.solving.samples import solve_samples

    solve_samples()
    _marker().parent.mkdir(parents=True, exist_ok=True)
    _marker().touch()


@cache
def _marker() -> Path:
    digest = hashlib.sha256(f"{sys.version_info[:2]} {version('numba')}".encode())
    for source in sorted([*_PACKAGE.glob("space/**/*.py"), *_PACKAGE.glob("search/**/*.py")]):
        digest.update(source.read_bytes())
    return cache_folder() / f"compiled-{digest.hexdigest()[:16]}"


if __name__ == "__main__":
    compile_kernels()
