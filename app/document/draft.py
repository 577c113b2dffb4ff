"""A problem as it stands in the tables. Unlike a `Problem`, a draft may be incomplete or wrong."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from packing import ContainerType, InputError, Lock, ObjectType, Problem
from packing.model.declaring import fields_of

from .cells import Invalid
from .columns import (
    NOT_SETTINGS,
    RECORD_OF,
    SPREAD,
    TABLES,
    Column,
    Table,
    columns_of,
    field_of,
    key_of,
    settings_of,
)
from .dialect import NO_UNITS, Dialect, Units
from .row import Row


class Fault(NamedTuple):
    """Why a draft is not a problem yet. Without a table, `key` names a setting."""

    message: str
    table: Table | None = None
    row: int | None = None
    key: str = ""
    unfinished: bool = False  # something is still blank, as against wrong


@dataclass(frozen=True)
class Draft:
    dimension: int
    settings: Row
    containers: tuple[Row, ...] = ()
    objects: tuple[Row, ...] = ()
    locked: tuple[Lock, ...] = ()
    showing: Units = NO_UNITS  # each unit that is on show in place of the draft's own

    @staticmethod
    def of(problem: Problem) -> "Draft":
        return Draft(
            problem.dimension,
            Row.of(problem, skip=NOT_SETTINGS),
            tuple(map(Row.of, problem.containers)),
            tuple(map(Row.of, problem.objects)),
            problem.locked,
        )

    @property
    def units(self) -> Units:
        """Those of its numbers."""
        return Units(self.settings.cells.get("unit", ""), self.settings.cells.get("weight_unit", ""))

    @cached_property
    def dialect(self) -> Dialect:
        cells, kept = self.settings.cells, self.units
        shown = Units(self.showing.length or kept.length, self.showing.weight or kept.weight)
        sawn = self.dimension == 1 or cells.get("guillotine") is True
        names: list[str] = []
        for number, kind in enumerate(self.listed("pallets"), 1):
            names.append(f"{kind.name or 'Pallet'} {number}" if kind.name in ("", *names) else kind.name)
        return Dialect(self.dimension, kept, shown, sawn, tuple(names))

    @property
    def objective(self) -> str:
        return self.settings.cells.get("objective", "bins")

    @property
    def setting_columns(self) -> Mapping[str, Column]:
        return settings_of(self.dialect)

    def setting(self, key: str) -> str:
        return self.settings.text(self.setting_columns[key])

    def listed(self, key: str) -> Any:
        """A setting that holds a list, such as the pallet types."""
        value = self.settings.cells.get(key, ())
        return () if isinstance(value, Invalid) else value

    def columns(self, table: Table) -> tuple[Column, ...]:
        return columns_of(RECORD_OF[table], self.dialect)

    def rows(self, table: Table) -> tuple[Row, ...]:
        return self.containers if table == "containers" else self.objects

    def with_rows(self, table: Table, rows: tuple[Row, ...]) -> "Draft":
        return replace(self, containers=rows) if table == "containers" else replace(self, objects=rows)

    @property
    def problem(self) -> Problem | None:
        return self._outcome if isinstance(self._outcome, Problem) else None

    @property
    def fault(self) -> Fault | None:
        """The first thing to mend. A draft has either a fault or a problem."""
        return self._outcome if isinstance(self._outcome, Fault) else None

    def fields_in_use(self, table: Table) -> set[str]:
        keys: set[str] = set().union(*(row.cells for row in self.rows(table)))
        return set(map(field_of, keys))

    def same_rules(self, other: "Draft") -> bool:
        """Whether the two differ at most in names, colours and comments."""
        mine = (self.settings, *self.containers, *self.objects)
        theirs = (other.settings, *other.containers, *other.objects)
        return (
            (len(self.containers), len(self.objects)) == (len(other.containers), len(other.objects))
            and self.locked == other.locked
            and all(map(Row.same_rules, mine, theirs))
        )

    def differences(self, before: "Draft") -> list[str]:
        """In a few words each, what has changed since `before`."""
        changes = []
        for key, column in self.setting_columns.items():
            if self.settings.cells.get(key) != before.settings.cells.get(key):
                value = "changed" if column.is_list else self.setting(key) or column.declared.blank
                changes.append(f"{column.title.lower()} {value or 'as usual'}")
        changes += [f"other {table}" for table in TABLES if self.rows(table) != before.rows(table)]
        return changes + ["other locks"] * (self.locked != before.locked)

    @cached_property
    def _outcome(self) -> Problem | Fault:
        for column in self.setting_columns.values():
            if complaint := self.settings.complaint(column):
                return Fault(f"{column.title}: {complaint}", key=column.key)
        if not self.containers:
            noun = self.dialect.noun("containers")
            return Fault(f"Add a {noun}: type its size or pick a preset.", "containers", unfinished=True)
        built: dict[Table, list[Any]] = {"containers": [], "objects": []}
        for table in TABLES:
            for index, row in enumerate(self.rows(table)):
                item = self._item(table, row)
                if isinstance(item, Fault):
                    message = f"{self.dialect.noun(table).capitalize()}s row {index + 1}, {item.message}"
                    return item._replace(message=message, table=table, row=index)
                built[table].append(item)
        try:
            containers, objects = tuple(built["containers"]), tuple(built["objects"])
            return Problem(containers, objects, locked=self.locked, **self.settings.arguments(Problem))
        except InputError as error:
            return _located(error)

    def _item(self, table: Table, row: Row) -> ContainerType | ObjectType | Fault:
        """One row as the model holds it, or the first fault in its cells."""
        if "item" not in row.memo:
            row.memo["item"] = self._build(table, row)
        return row.memo["item"]

    def _build(self, table: Table, row: Row) -> ContainerType | ObjectType | Fault:
        for column in self.columns(table):
            if complaint := row.complaint(column):
                return Fault(
                    f"{column.title}: {complaint}", key=column.key, unfinished=column.key not in row.cells
                )
        return RECORD_OF[table](**row.arguments(RECORD_OF[table]))


def _located(error: InputError) -> Fault:
    field = error.field or ""
    table = next((table for table in TABLES if table == error.table), None)
    declared = fields_of(RECORD_OF[table] if table else Problem).get(field)
    axis = (error.axis or 0) if declared and declared.kind in SPREAD else None
    message = str(error)
    return Fault(message[:1].upper() + message[1:], table, error.row, key_of(field, axis))
