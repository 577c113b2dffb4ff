"""The stages in which Numba compiles a kernel or a step: only those that such plain code needs.

Left alone, Numba optimises each step and makes machine code of it, then does both again in every
caller up to the kernel. Only the kernel's code ever runs, so a step stops at LLVM's intermediate form.
"""

import hashlib
from copy import copy
from functools import cache
from types import SimpleNamespace
from typing import Any

from llvmlite.binding import Linkage
from numba import types
from numba.core import typed_passes as typed
from numba.core import untyped_passes as untyped
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase
from numba.core.compiler_machinery import PassManager, register_pass

from packing.kernels.lowering import KernelLowering
from packing.kernels.pruning import PruneWhatIsNever


@register_pass(mutates_CFG=False, analysis_only=False)
class _Lowering(typed.BaseNativeLowering):
    _name = "orthopack_lowering"
    lowering_class = KernelLowering

    def run_pass(self, state: Any) -> bool:
        """Number the symbol by its types. Numba counts anew in each process, so two forms could clash."""
        digest = hashlib.sha256(str(state.args).encode()).digest()
        state.func_ir.func_id.unique_id = int.from_bytes(digest[:8])
        return bool(super().run_pass(state))


_WRAPPER = "_ZN7cpython"  # unpacks the arguments from Python: long, and not worth optimising
_PASSES = (
    untyped.TranslateByteCode,
    untyped.FixupArgs,
    untyped.IRProcessing,
    PruneWhatIsNever,
    untyped.GenericRewrites,
    untyped.ReconstructSSA,
    typed.NopythonTypeInference,
    typed.PreLowerStripPhis,
    typed.AnnotateTypes,
    _Lowering,
    typed.NoPythonBackend,
)


class _Library(JITCodeLibrary):
    def _optimize_functions(self, ll_module: Any) -> None:
        """Not one by one: they are about to be merged."""
        ll_module.data_layout = self._codegen._data_layout


class _KernelLibrary(_Library):
    def add_ir_module(self, ir_module: Any) -> None:
        for function in ir_module.functions:
            if function.name.startswith(_WRAPPER):
                function.attributes.add("noinline")
                function.attributes.add("optnone")
        super().add_ir_module(ir_module)

    def add_linking_library(self, library: Any) -> None:
        """With the steps that a step calls, so that each is linked once."""
        if library not in self._linking_libraries:
            for callee in library._linking_libraries if isinstance(library, _StepLibrary) else ():
                self.add_linking_library(callee)
            self._linking_libraries.insert(0, library)  # LLVM links only what is already called for

    def _optimize_final_module(self) -> None:
        """Once. Numba goes over it twice, to drop counts of references that kernels do not keep."""
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr:
                function.linkage = Linkage.internal
        manager, builder = self._codegen._module_pass_manager()
        manager.run(self._final_module, builder)


class _StepLibrary(_Library):
    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> Any:
        """Numba asks for it to store a Python environment in the machine code, and there is none."""
        return SimpleNamespace(set_env=lambda name, environment: None)


@cache
def _remembering(typing: Any) -> Any:
    """Numba's rules of typing, which look up `int64 + int64` and its like once instead of at every use."""
    known: dict[Any, Any] = {}

    def resolve(function: Any, arguments: Any, keywords: Any) -> Any:
        key = function, tuple(arguments)
        if keywords or isinstance(function, types.Dispatcher):
            return typing.resolve_function_type(function, arguments, keywords)
        if key not in known:
            known[key] = typing.resolve_function_type(function, arguments, keywords)
        return known[key]

    remembering = copy(typing)
    remembering.resolve_function_type = resolve
    return remembering


class KernelCompiler(CompilerBase):
    library_class = _KernelLibrary

    def __init__(self, typing: Any, target: Any, _: Any, *rest: Any) -> None:
        library = self.library_class(target.codegen(), "kernel")
        library.enable_object_caching()
        super().__init__(_remembering(typing), target, library, *rest)

    def define_pipelines(self) -> list[PassManager]:
        passes = PassManager("kernel")
        for stage in _PASSES:
            passes.add_pass(stage)
        passes.finalize()
        return [passes]


class StepCompiler(KernelCompiler):
    library_class = _StepLibrary
