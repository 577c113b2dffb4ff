"""The columns of the two tables and the problem's own settings. They follow from the table of fields."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, Literal

from packing import ContainerType, InputError, ObjectType, Problem
from packing.model.declaring import Field, fields_of

from ..drawing.words import axis_name
from . import cells
from .cells import Invalid
from .dialect import Dialect
from .wording import reworded

Table = Literal["containers", "objects"]
TABLES: tuple[Table, Table] = ("containers", "objects")
RECORD_OF: dict[Table, type] = {"containers": ContainerType, "objects": ObjectType}
NOT_SETTINGS = (*TABLES, "locked")
LEADING = ("name", "code", "count", "size")  # the other columns follow in the order of their declaration
SPREAD = ("size", "open_size", "position", "balance", "edges")  # kinds whose items each have a column
LISTS = ("records", "bands", "pairs")  # kinds that are edited as a small table of their own
WORDY = ("text", "color", "choice", "flag", "rotation", "edges", *LISTS)


@dataclass(frozen=True)
class Column:
    declared: Field
    title: str
    dialect: Dialect
    axis: int | None = None  # from 0, for a field that is spread over several columns

    @cached_property
    def key(self) -> str:
        return key_of(self.field, self.axis)

    @property
    def field(self) -> str:
        return self.declared.name

    @property
    def is_list(self) -> bool:
        return self.declared.kind in LISTS

    @property
    def is_wordy(self) -> bool:
        return self.declared.kind in WORDY or self.field == "pallet"

    @property
    def heading(self) -> str:
        """The title, with the unit on show."""
        measure = "" if self.is_list else self.declared.unit
        unit = getattr(self.dialect.shown, measure) if measure else ""
        return f"{self.title}, {unit}" if unit else self.title

    @cached_property
    def _notation(self) -> cells.Notation:
        return cells.notation_of(self.declared, self.dialect)

    def parse(self, text: str) -> Any:
        try:
            return self._notation.read(text, self.declared, self.dialect)
        except InputError as error:
            return Invalid(text, str(error))

    def text(self, value: Any) -> str:
        """What `parse` takes back."""
        if isinstance(value, Invalid):
            return value.text
        return self._notation.show(value, self.declared, self.dialect)


def key_of(field: str, axis: int | None) -> str:
    return field if axis is None else f"{field}.{axis}"


def field_of(key: str) -> str:
    return key.partition(".")[0]


@lru_cache(maxsize=256)
def columns_of(record: type, dialect: Dialect) -> tuple[Column, ...]:
    """Every column that rows of this class can have in the dialect's dimension."""
    declared = fields_of(record)
    names = dict.fromkeys([*(name for name in LEADING if name in declared), *declared])
    fields = (reworded(record, declared[name], dialect) for name in names if name not in NOT_SETTINGS)
    return tuple(
        column for field in fields if field.applies(dialect.dimension) for column in _spread(field, dialect)
    )


@lru_cache(maxsize=64)
def settings_of(dialect: Dialect) -> Mapping[str, Column]:
    return {column.key: column for column in columns_of(Problem, dialect)}


def plain_column(name: str, title: str, like: Field, dialect: Dialect) -> Column:
    """A column that is no field of the model, for the parts of a value that is edited as a table."""
    return Column(replace(like, name=name, title=title), title, dialect)


def _spread(field: Field, dialect: Dialect) -> list[Column]:
    if field.kind not in SPREAD:
        return [Column(field, field.title, dialect)]
    titles = field.parts or [axis_name(axis) for axis in range(dialect.dimension)]
    return [Column(field, title, dialect, axis) for axis, title in enumerate(titles)]
