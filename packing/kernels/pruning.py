"""Code behind `if bundle.field` is not compiled at all where that field is None."""

from typing import Any

from numba.core import ir, ir_utils
from numba.core.analysis import compute_cfg_from_blocks
from numba.core.compiler_machinery import FunctionPass, register_pass

from packing.kernels.bundles import NEVER, BundleType


@register_pass(mutates_CFG=True, analysis_only=False)
class PruneWhatIsNever(FunctionPass):
    _name = "orthopack_pruning"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        blocks = state.func_ir.blocks
        for block in blocks.values():
            end = block.terminator
            if isinstance(end, ir.Branch) and _type_read(state, end.cond) == NEVER:
                block.body[-1] = ir.Jump(end.falsebr, end.loc)
        for label in compute_cfg_from_blocks(blocks).dead_nodes():
            del blocks[label]
        state.func_ir._definitions = ir_utils.build_definitions(blocks)
        return True


def _type_read(state: Any, variable: ir.Var) -> Any:
    """The type of an argument or of a bundle's field that `variable` always holds, or else None."""
    source = ir_utils.guard(ir_utils.get_definition, state.func_ir, variable)
    if isinstance(source, ir.Arg):
        return state.args[source.index]
    if isinstance(source, ir.Expr) and source.op == "getattr":
        bundle = _type_read(state, source.value)
        return bundle.fields.get(source.attr) if isinstance(bundle, BundleType) else None
    if isinstance(source, ir.Expr) and source.op == "call" and len(source.args) == 1:
        function = ir_utils.guard(ir_utils.get_definition, state.func_ir, source.func)
        return _type_read(state, source.args[0]) if getattr(function, "value", None) is bool else None
    return None
