"""One row of a table, which may be half typed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from packing import ContainerType, ObjectType, Problem
from packing.model.declaring import fields_of, stated

from .cells import Invalid
from .columns import SPREAD, Column, field_of, key_of

# Fields that no rule reads: a plan stays good when they change.
COSMETIC = frozenset(
    name
    for record in (ContainerType, ObjectType, Problem)
    for name, declared in fields_of(record).items()
    if declared.cosmetic
)
MAY_BE_BLANK = ("balance", "edges")  # kinds whose blank items stand for `None`


@dataclass(frozen=True)
class Row:
    """Values by column key. A blank cell has no entry, and stands for the format's default."""

    cells: Mapping[str, Any] = field(default_factory=dict)
    # Cells that meant something in another dimension, by that dimension. They return with it.
    parked: Mapping[int, Mapping[str, Any]] = field(default_factory=dict, compare=False)
    # What was worked out from the cells, so that an edit in a long table costs one row's work.
    memo: dict[Any, Any] = field(default_factory=dict, compare=False, repr=False)

    @staticmethod
    def of(item: Any, skip: Iterable[str] = ()) -> "Row":
        """A row of any record of the model."""
        cells: dict[str, Any] = {"count": item.count} if isinstance(item, ObjectType) else {}
        declared = fields_of(item)
        for name, value in stated(item).items():
            if (kind := declared[name].kind) in SPREAD:
                parts = ((key_of(name, axis), part) for axis, part in enumerate(value))
                cells.update(part for part in parts if part[1] is not None or kind not in MAY_BE_BLANK)
            elif name not in skip:
                cells[name] = value
        return Row(cells)

    def text(self, column: Column) -> str:
        return column.text(self.cells[column.key]) if column.key in self.cells else ""

    def typed(self, column: Column, text: str) -> "Row":
        """This row after `text` is typed into one cell."""
        if text == self.text(column):
            return self
        if not text.strip():
            return self.without([column.key])
        return self.changed({column.key: column.parse(text)})

    def changed(self, cells: Mapping[str, Any]) -> "Row":
        return Row({**self.cells, **cells}, self.parked)

    def without(self, keys: Iterable[str]) -> "Row":
        dropped = set(keys)
        return Row({key: value for key, value in self.cells.items() if key not in dropped}, self.parked)

    def holding(self, key: str, value: Any) -> "Row":
        """With `value` in a cell. An empty list, 0 or `None` leaves the cell blank."""
        return self.changed({key: value}) if value else self.without([key])

    def complaint(self, column: Column) -> str:
        """What is wrong with one cell on its own, or nothing."""
        if column.key in self.cells:
            value = self.cells[column.key]
            return value.reason if isinstance(value, Invalid) else ""
        declared = column.declared
        if declared.required:
            return "A size is needed here." if column.field == "size" else "A value is needed here."
        if declared.kind == "size" and column.field in map(field_of, self.cells):
            return f"{' and '.join(declared.parts).capitalize()} are both needed."
        return ""

    def arguments(self, record: type) -> dict[str, Any]:
        """The row as keyword arguments of a class of the model."""
        arguments: dict[str, Any] = {}
        spread: dict[str, dict[int, Any]] = {}
        for key, value in self.cells.items():
            name, _, axis = key.partition(".")
            if axis:
                spread.setdefault(name, {})[int(axis)] = value
            else:
                arguments[name] = value
        for name, items in spread.items():
            arguments[name] = tuple(map(items.get, range(len(fields_of(record)[name].parts or items))))
        return arguments

    def same_rules(self, other: "Row") -> bool:
        return self is other or self.without(COSMETIC) == other.without(COSMETIC)
