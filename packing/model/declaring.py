"""How a field is declared, and how a class of such fields becomes a frozen record."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import MISSING, dataclass, replace
from itertools import chain
from operator import itemgetter
from typing import (
    TYPE_CHECKING,
    Any,
    Generic,
    Literal,
    NoReturn,
    TypeVar,
    dataclass_transform,
    get_args,
    get_origin,
)

from packing.model.numbers import plain

Kind = Literal[
    "text",
    "color",  # text of the form #RRGGBB
    "choice",  # one of `Field.choices`
    "flag",
    "whole",  # from `Field.least` to `Field.most`
    "stock",  # a whole number, `None` for unlimited, or "auto" to follow the objective
    "number",  # 0 or more
    "positive",  # above 0
    "signed",
    "share",  # from 0 to 1
    "size",  # a number above 0 for each axis, or for each of `Field.parts`
    "open_size",  # as "size", with `None` for the open side of a strip
    "least_size",  # one number for every axis, or one for each
    "position",  # a number for each axis
    "trim",  # one number for every edge, or a (low, high) pair for each axis
    "balance",  # a share of up to a half, or `None`, for each of `Field.parts`
    "rotation",
    "axes",  # every axis once, from 1
    "edges",  # a band's name, or `None`, for each of `Field.parts`
    "pairs",  # of labels
    "bands",  # a thickness for each name
    "records",  # rows of the class `Field.record`
]
Unit = Literal["length", "weight", ""]
Held = TypeVar("Held")
Given = TypeVar("Given")
Class = TypeVar("Class", bound=type)


@dataclass(frozen=True)
class Field:
    """One key of the document, one argument of a constructor, and one column or setting on screen."""

    kind: Kind
    title: str
    help: str
    default: Any = MISSING
    name: str = ""
    unit: Unit = ""
    dimensions: tuple[int, ...] = ()  # those in which it means something; empty for all
    blank: str = ""  # what the default stands for, in a word or two
    parts: tuple[str, ...] = ()  # the title of each item, in a list of a fixed length
    least: int = 0
    most: int = 0
    choices: tuple[str, ...] = ()
    record: Any = None
    required: bool = False
    cosmetic: bool = False  # no rule reads it, so a plan stays good when it changes
    gives_room: bool = False  # more of it allows more plans, so a change of unit rounds it up

    def applies(self, dimension: int) -> bool:
        return not self.dimensions or dimension in self.dimensions

    @property
    def nullable(self) -> bool:
        """Whether it may hold `None`."""
        is_limit = self.gives_room and self.unit == "weight"
        return self.kind == "stock" or (not self.required and (self.default is None or is_limit))


class Takes(Generic[Given, Held]):
    """For type checkers: the constructor takes a `Given`, and the attribute holds a `Held`."""

    if TYPE_CHECKING:

        def __get__(self, instance: object, owner: object = None) -> Held: ...
        def __set__(self, instance: object, value: Given) -> None: ...


class FrozenDict(dict[str, Any]):
    """A dictionary that cannot change, so that a record which holds one can be hashed."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type, tuple[dict[str, Any]]]:
        return FrozenDict, (dict(self),)

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("A problem cannot be changed. Use dataclasses.replace.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse


def declare(kind: Kind, title: str, help: str, *, default: Any = MISSING, **more: Any) -> Any:
    declared = Field(kind, title, help, default, **{"required": default is MISSING, **more})
    return dataclasses.field(default=default, metadata={"declared": declared})


def fields_of(record: Any) -> Mapping[str, Field]:
    """The fields of a record or of its class, by name, in the constructor's order."""
    declared: Mapping[str, Field] = record._declared
    return declared


def stated(record: Any) -> dict[str, Any]:
    """The values that differ from their defaults."""
    values = vars(record)
    return {name: values[name] for name, default in record._defaults.items() if values[name] != default}


def stated_columns(rows: Sequence[Any]) -> dict[str, list[Any]]:
    """The values of each field that some row states. A long table is much quicker to read by column."""
    defaults = rows[0]._defaults if rows else {}
    cells = list(chain.from_iterable(map(itemgetter(*defaults), map(vars, rows)))) if rows else []
    columns = {}
    for at, (name, default) in enumerate(defaults.items()):
        column = cells[at :: len(defaults)]
        if column.count(default) < len(column) or (
            default in (0, 1) and len({type(default), *map(type, column)}) > 1  # `False` equals 0 too
        ):
            columns[name] = column
    return columns


@dataclass_transform(frozen_default=True, field_specifiers=(declare,))
def record(cls: Class) -> Class:
    """Make a frozen dataclass whose constructor stores lists as tuples and numbers exactly.

    It refuses nothing: `Problem` checks its rows, since it knows their numbers and the dimension.
    """
    made: Any = dataclass(frozen=True, init=False)(cls)
    specs = dataclasses.fields(made)
    made._declared = {spec.name: replace(spec.metadata["declared"], name=spec.name) for spec in specs}
    made._defaults = {spec.name: spec.default for spec in specs}
    made.__init__ = _constructor(made)
    return cls


def _constructor(cls: Any) -> Callable[..., None]:
    """Compiled from text, as `dataclasses` does: that is twice as quick, and a table may be long."""
    specs = dataclasses.fields(cls)
    parameters = {
        spec.name: spec.name if spec.default is MISSING else f"{spec.name}=defaults[{spec.name!r}]"
        for spec in specs
    }
    named = [parameters.pop(spec.name) for spec in specs if spec.kw_only]
    lines = [f"def __init__(self, {', '.join([*parameters.values(), *(['*'] if named else []), *named])}):"]
    lines.append("values = defaults.copy()")
    names: dict[str, Any] = {"defaults": cls._defaults, "assign": object.__setattr__}
    for name, field in fields_of(cls).items():
        names |= {f"default_{name}": field.default, f"store_{name}": _storer(field)}
        lines.append(f"if {name} is not default_{name}: values[{name!r}] = store_{name}({name})")
    lines += ["assign(self, '__dict__', values)", "self.__post_init__()" * hasattr(cls, "__post_init__")]
    exec("\n    ".join(lines), names)
    made: Callable[..., None] = names["__init__"]
    made.__qualname__ = f"{cls.__name__}.__init__"
    made.__annotations__ = {
        spec.name: get_args(spec.type)[0] if get_origin(spec.type) is Takes else spec.type for spec in specs
    }
    return made


def _storer(field: Field) -> Callable[[Any], Any]:
    """What turns a given value into its stored form. One that has none stays, for the checks to refuse."""
    if field.kind == "records":
        return lambda rows: () if rows is None else _records(rows, field.record)
    if field.kind == "bands":
        return _bands
    if field.kind in ("trim", "pairs", "edges"):
        return lambda value: _nested(value, field.default)
    return plain


def _records(rows: Any, kind: type) -> Any:
    if not isinstance(rows, Iterable) or isinstance(rows, Mapping):
        return rows
    return tuple([row if type(row) is not dict else _from_keys(row, kind) for row in rows])


def _from_keys(row: dict[str, Any], kind: type) -> Any:
    try:
        return kind(**row)
    except TypeError:
        return row


def _bands(value: Any) -> Any:
    if value is None or (isinstance(value, tuple) and not value):
        return FrozenDict()
    return FrozenDict({key: plain(value[key]) for key in value}) if isinstance(value, Mapping) else value


def _nested(value: Any, default: Any) -> Any:
    if value is None and default == ():
        return default
    value = plain(value)
    return tuple(map(plain, value)) if isinstance(value, tuple) else value


def ruled_fields(record: type) -> list[str]:
    """The fields in which two rows must agree for their pieces to be alike."""
    return [name for name, field in fields_of(record).items() if not field.cosmetic and name != "count"]
