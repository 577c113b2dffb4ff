"""Integer vectors that live in one SIMD register, as a Numba type.

This is the only file that speaks LLVM. Its generic vector instructions suit any processor.
In kernels a vector has `+`, `-`, `len`, indexing and the functions below.
In NumPy, vectors are rows of an array whose dtype has the single field `lanes`.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from packing.kernels.lowering import array_field

Vector = Any  # what annotations call a value of VectorType


class VectorType(types.Type):
    def __init__(self, bits: int, lanes: int) -> None:
        self.bits, self.lanes = bits, lanes
        super().__init__(f"Vector({lanes} x int{bits})")

    @property
    def llvm(self) -> ir.VectorType:
        return ir.VectorType(ir.IntType(self.bits), self.lanes)


@register_model(VectorType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: VectorType) -> None:
        super().__init__(manager, vector, vector.llvm)


def _row_type(array: Any) -> VectorType:
    field = array.dtype.typeof("lanes")
    return VectorType(field.dtype.bitwidth, field.shape[0])


def _row_address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array = signature.args[0]
    data = array_field(context, builder, array, values[0], "data")
    row = cgutils.gep_inbounds(builder, data, values[1])
    return builder.bitcast(row, _row_type(array).llvm.as_pointer())


def _constant(bits: int, values: list[int]) -> ir.Constant:
    return ir.Constant(ir.VectorType(ir.IntType(bits), len(values)), values)


def _spread(builder: Any, vector: VectorType, scalar: Any) -> Any:
    narrow = builder.trunc(scalar, vector.llvm.element)
    first = builder.insert_element(vector.llvm(ir.Undefined), narrow, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _constant(32, [0] * vector.lanes))


@intrinsic
def fetch(_: Any, array: Any, row: Any) -> Any:
    """Row `row` of a contiguous array of vectors."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_row_address(context, builder, signature, values), align=1)

    return _row_type(array)(array, types.int64), emit


@intrinsic
def store(_: Any, array: Any, row: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _row_address(context, builder, signature, values), align=1)
        return context.get_dummy_value()

    return types.none(array, types.int64, vector), emit


@intrinsic
def less(_: Any, left: Any, right: Any) -> Any:
    """The lanes in which `left` is less than `right`, one bit each."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.bitcast(builder.icmp_signed("<", *values), ir.IntType(left.lanes))
        return builder.zext(bits, ir.IntType(64))

    return types.int64(left, right), emit


@intrinsic
def with_lane(_: Any, vector: Any, lane: Any, value: Any) -> Any:
    """`vector` with one lane replaced. A blend, since a variable index would go through memory."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        numbers = _constant(vector.bits, list(range(vector.lanes)))
        chosen = builder.icmp_signed("==", numbers, _spread(builder, vector, values[1]))
        return builder.select(chosen, _spread(builder, vector, values[2]), values[0])

    return vector(vector, types.int64, types.int64), emit


@intrinsic
def blend(_: Any, lanes: Any, chosen: Any, other: Any) -> Any:
    """`chosen` in the lanes whose bit is set, `other` in the rest."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.trunc(values[0], ir.IntType(chosen.lanes))
        return builder.select(builder.bitcast(bits, ir.VectorType(ir.IntType(1), chosen.lanes)), *values[1:])

    return chosen(types.int64, chosen, other), emit


@intrinsic
def swap_halves(_: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        order = [(lane + vector.lanes // 2) % vector.lanes for lane in range(vector.lanes)]
        return builder.shuffle_vector(values[0], values[0], _constant(32, order))

    return vector(vector), emit


@intrinsic
def lowest_bit(_: Any, bits: Any) -> Any:
    """The first lane of a non-empty set of lanes."""
    return types.int64(types.int64), lambda _c, builder, _s, values: builder.cttz(values[0], cgutils.true_bit)


@intrinsic
def _lane(_: Any, vector: Any, lane: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.sext(builder.extract_element(*values), ir.IntType(64))

    return types.int64(vector, types.int64), emit


def _lanewise(emit: Callable[[Any, Any, Any], Any]) -> Any:
    @intrinsic
    def operation(_: Any, left: Any, right: Any) -> Any:
        return left(left, right), lambda _c, builder, _s, values: emit(builder, *values)

    return operation


lanewise_min = _lanewise(lambda builder, a, b: builder.select(builder.icmp_signed("<", a, b), a, b))
lanewise_max = _lanewise(lambda builder, a, b: builder.select(builder.icmp_signed(">", a, b), a, b))
_add = _lanewise(lambda builder, a, b: builder.add(a, b))
_subtract = _lanewise(lambda builder, a, b: builder.sub(a, b))

_OPERATOR = {"jit_options": {"forceinline": True, "_nrt": False}, "strict": False}


@overload(operator.add, **_OPERATOR)
def _plus(left: Any, right: Any) -> Any:
    return (lambda left, right: _add(left, right)) if isinstance(left, VectorType) else None


@overload(operator.sub, **_OPERATOR)
def _minus(left: Any, right: Any) -> Any:
    return (lambda left, right: _subtract(left, right)) if isinstance(left, VectorType) else None


@overload(operator.getitem, **_OPERATOR)
def _index(vector: Any, lane: Any) -> Any:
    return (lambda vector, lane: _lane(vector, lane)) if isinstance(vector, VectorType) else None


@overload(len, **_OPERATOR)
def _length(vector: Any) -> Any:
    if not isinstance(vector, VectorType):
        return None
    lanes = vector.lanes
    return lambda vector: lanes
