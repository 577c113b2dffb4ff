"""One row of a table, which may be half typed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from app.document.cells import Invalid, Units
from app.document.columns import Column, key_of
from packing import ContainerType, ObjectType, Problem

# Fields whose items each have a column.
SPREAD = ("size", "door")
# Fields that no rule reads: a plan stays good when they change.
COSMETIC = ("name", "color", "comment")


@dataclass(frozen=True)
class Row:
    """Values by column key. A blank cell has no entry, and stands for the format's default."""

    cells: Mapping[str, Any] = field(default_factory=dict)
    # What was worked out from the cells, so that an edit in a long table costs one row's work.
    memo: dict[Any, Any] = field(default_factory=dict, compare=False, repr=False)

    @staticmethod
    def of(item: ContainerType | ObjectType | Problem, skip: Iterable[str] = ()) -> "Row":
        cells: dict[str, Any] = {}
        for spec in fields(item):
            value = getattr(item, spec.name)
            if spec.name in skip or (value == spec.default and not _always_shown(item, spec.name)):
                continue
            if spec.name in SPREAD:
                cells.update({key_of(spec.name, axis): side for axis, side in enumerate(value)})
            else:
                cells[spec.name] = value
        return Row(cells)

    def text(self, column: Column) -> str:
        return column.text(self.cells[column.key]) if column.key in self.cells else ""

    def typed(self, column: Column, text: str, units: Units) -> "Row":
        """This row after `text` is typed into one cell."""
        if text == self.text(column):
            return self
        if not text.strip():
            return self.without([column.key])
        return self.changed({column.key: column.parse(text, units)})

    def changed(self, cells: Mapping[str, Any]) -> "Row":
        return Row({**self.cells, **cells})

    def without(self, keys: Iterable[str]) -> "Row":
        dropped = set(keys)
        return Row({key: value for key, value in self.cells.items() if key not in dropped})

    def complaint(self, column: Column) -> str:
        """What is wrong with one cell on its own, or nothing."""
        if column.key in self.cells:
            value = self.cells[column.key]
            return value.reason if isinstance(value, Invalid) else ""
        if column.field == "size":
            return "A size is needed here."
        if column.field == "door" and ("door.0" in self.cells or "door.1" in self.cells):
            return "A door needs both its width and its height."
        return ""

    def arguments(self) -> dict[str, Any]:
        """The row as keyword arguments of the model's class."""
        arguments: dict[str, Any] = {}
        spread: dict[str, dict[int, Any]] = {}
        for key, value in self.cells.items():
            name, _, axis = key.partition(".")
            if axis:
                spread.setdefault(name, {})[int(axis)] = value
            else:
                arguments[name] = value
        return arguments | {name: tuple(items[a] for a in sorted(items)) for name, items in spread.items()}

    def same_rules(self, other: "Row") -> bool:
        return self is other or self.without(COSMETIC) == other.without(COSMETIC)


def _always_shown(item: object, name: str) -> bool:
    return isinstance(item, ObjectType) and name == "count"
