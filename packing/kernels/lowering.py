"""Shorter LLVM code than Numba's own for what kernels do most: loops, sums, and one entry of an array.

Only a constant index may be negative. With `NUMBA_BOUNDSCHECK=1`, any other that is out of range raises.
"""

import operator
from typing import Any

from numba import types
from numba.core import cgutils, ir
from numba.core.lowering import Lower

from packing.kernels.bundles import BundleType

MOST_MERGED = 400  # statements of a step. A longer one is called, which costs little and compiles sooner
_FEW_COPIES = (["llvm.loop.unroll.runtime.disable"], ["llvm.loop.interleave.count", cgutils.int32_t(1)])


def array_field(context: Any, builder: Any, kind: Any, array: Any, name: str) -> Any:
    return context.data_model_manager[kind].get(builder, array, name)


class KernelLowering(Lower):
    def setup_function(self, fndesc: Any) -> None:
        super().setup_function(fndesc)
        if fndesc.inline and sum(len(block.body) for block in self.blocks.values()) <= MOST_MERGED:
            return
        self.function.attributes.discard("alwaysinline")
        self.function.attributes.add("noinline")
        # Bundles can be read at any time, so those reads may leave their loops.
        bundles = [kind for kind in fndesc.argtypes if isinstance(kind, BundleType)]
        addresses = set(map(self.context.get_value_type, bundles))
        for argument in self.call_conv.get_arguments(self.function):
            if argument.type in addresses:
                argument.attributes.dereferenceable = self.context.get_abi_sizeof(argument.type.pointee)
                argument.add_attribute("noalias")

    def post_block(self, block: Any) -> None:
        """Most loops are short. Copies of their bodies take long to compile, and run no sooner."""
        label = next(label for label, other in self.blocks.items() if other is block)
        if any(target <= label for target in block.terminator.get_targets()):
            hints = [self.module.add_metadata(hint) for hint in _FEW_COPIES]
            loop = self.module.add_metadata([f"loop {label}"])
            loop.operands = (loop, *hints)  # LLVM knows a loop's hints by a node that names itself first
            self.builder.block.terminator.set_metadata("llvm.loop", loop)

    def storevar(self, value: Any, name: str, argidx: int | None = None) -> None:
        """Without the references to count, and the notes for a debugger."""
        if name in self._singly_assigned_vars:
            self._blk_local_varmap[name] = value
        else:
            self.builder.store(value, self.getvar(name))

    def lower_binop(self, resty: Any, expr: Any, op: Any) -> Any:
        """Without the search for a form that is special to a constant, which only powers have."""
        signature = self.fndesc.calltypes[expr]
        if op in (operator.pow, operator.ipow) or not all(
            isinstance(kind, types.Number) for kind in signature.args
        ):
            return super().lower_binop(resty, expr, op)
        operands = [
            self._cast_var(one, kind) for one, kind in zip((expr.lhs, expr.rhs), signature.args, strict=True)
        ]
        result = self.context.get_function(op, signature)(self.builder, operands)
        return self.context.cast(self.builder, result, signature.return_type, resty)

    def lower_getitem(self, resty: Any, expr: Any, value: Any, index: Any, signature: Any) -> Any:
        if not self._is_one_entry(value, index):
            return super().lower_getitem(resty, expr, value, index, signature)
        kind = self.typeof(value.name).dtype
        entry = self.context.unpack_value(self.builder, kind, self._address(value, index))
        return self.context.cast(self.builder, entry, kind, resty)

    def lower_setitem(self, target_var: Any, index_var: Any, value_var: Any, signature: Any) -> None:
        if not self._is_one_entry(target_var, index_var):
            return super().lower_setitem(target_var, index_var, value_var, signature)
        kind = self.typeof(target_var.name).dtype
        entry = self._cast_var(value_var, kind)
        return self.context.pack_value(self.builder, kind, entry, self._address(target_var, index_var))

    def _is_one_entry(self, array: Any, index: Any) -> bool:
        kind, indices = self.typeof(array.name), self.typeof(index.name)
        indices = list(indices) if isinstance(indices, types.BaseTuple) else [indices]
        return (
            type(kind) is types.Array
            and kind.aligned
            and len(indices) == kind.ndim
            and all(
                isinstance(one, types.Integer) and getattr(one, "literal_value", 0) >= 0 for one in indices
            )
        )

    def _address(self, array: ir.Var, index: ir.Var) -> Any:
        context, builder, kind = self.context, self.builder, self.typeof(array.name)
        value = self.loadvar(array.name)

        def field(name: str) -> Any:
            return array_field(context, builder, kind, value, name)

        if isinstance(self.typeof(index.name), types.BaseTuple):
            indices = cgutils.unpack_tuple(
                builder, self._cast_var(index, types.UniTuple(types.intp, kind.ndim))
            )
        else:
            indices = [self._cast_var(index, types.intp)]
        if kind.ndim == 1 and kind.layout == "C" and not context.enable_boundscheck:
            return builder.gep(field("data"), indices, inbounds=True)
        shape, strides = (cgutils.unpack_tuple(builder, field(name)) for name in ("shape", "strides"))
        return cgutils.get_item_pointer2(
            context,
            builder,
            field("data"),
            shape,
            strides,
            kind.layout,
            indices,
            False,
            context.enable_boundscheck,
        )
