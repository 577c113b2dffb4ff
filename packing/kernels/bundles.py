"""Named tuples of arrays, passed from step to step by their address.

Numba would spread one over hundreds of arguments at every call, and compiling that took most of the time.
A kernel reads the fields of such a *bundle* by name, and can neither build nor unpack one.
A field that is None reads as a constant False.
"""

from typing import Any

from llvmlite import ir
from numba import typeof, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, lower_getattr_generic, models, register_model, unbox

NEVER = types.BooleanLiteral(False)


class BundleType(types.Type):
    def __init__(self, bundle: Any) -> None:
        self.fields = {
            name: NEVER if value is None else type_of(value) for name, value in bundle._asdict().items()
        }
        listed = ", ".join(f"{name}: {kind}" for name, kind in self.fields.items())
        super().__init__(f"{type(bundle).__name__}({listed})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        """A short symbol. `pipeline.py` adds a number that keeps compiled forms apart."""
        return self.name.partition("(")[0], ()


def type_of(value: Any) -> Any:
    return BundleType(value) if isinstance(value, tuple) and hasattr(value, "_fields") else typeof(value)


def _layout(manager: Any, bundle: BundleType) -> ir.LiteralStructType:
    """A bundle within a bundle lies in place."""
    return ir.LiteralStructType(
        _layout(manager, kind) if isinstance(kind, BundleType) else manager[kind].get_value_type()
        for kind in bundle.fields.values()
    )


@register_model(BundleType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, bundle: BundleType) -> None:
        super().__init__(manager, bundle, _layout(manager, bundle).as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):
    key = BundleType

    def generic_resolve(self, bundle: BundleType, name: str) -> Any:
        return bundle.fields.get(name)


@lower_getattr_generic(BundleType)
def _field(_: Any, builder: Any, bundle: BundleType, address: Any, name: str) -> Any:
    if bundle.fields[name] == NEVER:
        return cgutils.false_bit
    field = cgutils.gep_inbounds(builder, address, 0, list(bundle.fields).index(name))
    if isinstance(bundle.fields[name], BundleType):
        return field
    value = builder.load(field)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


@unbox(BundleType)
def _unbox(bundle: BundleType, source: Any, python: Any) -> NativeValue:
    address = python.builder.alloca(_layout(python.context.data_model_manager, bundle))
    return NativeValue(address, is_error=_fill(bundle, source, address, python))


def _fill(bundle: BundleType, source: Any, address: Any, python: Any) -> Any:
    """Returns whether some field failed."""
    failed, builder = cgutils.false_bit, python.builder
    for index, kind in enumerate(bundle.fields.values()):
        item, field = (
            python.pyapi.tuple_getitem(source, index),
            cgutils.gep_inbounds(builder, address, 0, index),
        )
        if isinstance(kind, BundleType):
            failed = builder.or_(failed, _fill(kind, item, field, python))
        elif kind != NEVER:
            native = python.unbox(kind, item)
            builder.store(native.value, field)
            failed = builder.or_(failed, native.is_error)
    return failed
