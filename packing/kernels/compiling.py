"""The two decorators that make a Numba kernel.

Kernels allocate nothing: the caller passes every array. That lets Numba drop reference counting,
which otherwise costs more than the work itself when named tuples of arrays are passed around.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from packing.clock import CLOCK
from packing.kernels.announcing import MISS_LISTENERS
from packing.kernels.bundles import type_of
from packing.kernels.cache import KernelCache
from packing.kernels.pipeline import KernelCompiler, StepCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nopython": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """A kernel that Python calls. It releases the GIL and is cached on disk."""
    compiled = _Kernel(function, targetoptions={"nogil": True, **_OPTIONS}, pipeline_class=KernelCompiler)
    compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A step that only kernels call. It is compiled with them and, unless it is long, merged into them."""
    options = {"forceinline": True, "no_cpython_wrapper": True, **_OPTIONS}
    return cast(Function, _Step(function, targetoptions=options, pipeline_class=StepCompiler))


class _Kernel(CPUDispatcher):
    def typeof_pyval(self, val: Any) -> Any:
        kind = type_of(val)
        self._types_active_call.add(kind)  # Numba holds types only weakly
        return kind

    def compile(self, sig: Any) -> Any:
        """Load the form for these types, or else compile it, or wait for the process that is doing so."""
        with global_compiler_lock:
            if sig in self.overloads or self._cache.holds(sig):
                return super().compile(sig)
            for listener in list(MISS_LISTENERS):
                listener(self.py_func)
            with _compiling(), self._cache.claim(sig):
                return super().compile(sig)


@contextmanager
def _compiling() -> Iterator[None]:
    """Time limits stand still. So does the collector of garbage, which took a seventh of the time."""
    collecting = gc.isenabled()
    CLOCK.pause()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.collect(0)
            gc.enable()
        CLOCK.resume()


class _Step(CPUDispatcher):
    """Compiles once for all integers. Numba would compile again for each constant that is passed."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        return super().get_call_template([numba.types.unliteral(arg) for arg in args], kws)
