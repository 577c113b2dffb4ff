"""The two decorators that make a Numba kernel, and the cache that keeps kernels on disk.

Kernels allocate nothing: the caller passes every array. That lets Numba drop reference counting,
which otherwise costs more than the work itself when named tuples of arrays are passed around.
"""

import contextlib
import hashlib
import os
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, event
from numba.core.registry import CPUDispatcher

from packing.clock import CLOCK
from packing.space.steps import StepCompiler
from packing.warmup import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_ROOT = Path(__file__).parents[2]
_KERNEL_IMPORT = re.compile(rb"^from (packing\.(?:space|search)[\w.]*) import", re.MULTILINE)


def kernel(function: Function) -> Function:
    """A kernel that Python calls. It releases the GIL and is cached on disk."""
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    with contextlib.suppress(RuntimeError):  # no writable cache folder: compile in each process
        compiled._cache = _Cache(function)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A step that only kernels call. It is merged into its callers."""
    options = {"nopython": True, "forceinline": True, "no_cpython_wrapper": True, **_OPTIONS}
    return cast(Function, _Step(function, targetoptions=options, pipeline_class=StepCompiler))


class _Step(CPUDispatcher):
    """Compiles once for all integers. Numba would compile again for each constant that is passed."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        return super().get_call_template([numba.types.unliteral(arg) for arg in args], kws)


@cache
def _fingerprint(source: Path) -> str:
    """A hash of a module and of the engine modules that it imports, however indirectly.

    Numba alone would miss an edit to a callee in another file.
    """
    texts: dict[Path, bytes] = {}
    waiting = [source]
    while waiting:
        path = waiting.pop()
        if path not in texts and path.is_file():
            texts[path] = path.read_bytes()
            for module in _KERNEL_IMPORT.findall(texts[path]):
                base = _ROOT.joinpath(*module.decode().split("."))
                waiting += [base.with_suffix(".py"), base / "__init__.py"]
    return hashlib.sha256(b"".join([numba.__version__.encode(), *sorted(texts.values())])).hexdigest()[:16]


class _Locator(caching.UserWideCacheLocator):
    def get_cache_path(self) -> str:
        return os.fspath(cache_folder() / _fingerprint(Path(self._py_file)))


class _Cache(caching.FunctionCache):
    class _impl_class(caching.CompileResultCacheImpl):
        _locator_classes = (_Locator,)

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(OSError):  # a full disk must not fail a solve
            super().save_overload(sig, data)


class _ClockStopper(event.Listener):
    def on_start(self, _: Any) -> None:
        CLOCK.pause()

    def on_end(self, _: Any) -> None:
        CLOCK.resume()


event.register("numba:compile", _ClockStopper())
