"""A problem as it stands in the tables. Unlike a `Problem`, a draft may be incomplete or wrong."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from app.document.cells import Units
from app.document.columns import SETTINGS, TABLES, Table, columns_of, key_of
from app.document.row import Row
from packing import ContainerType, InputError, Lock, ObjectType, Problem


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

    @staticmethod
    def of(problem: Problem) -> "Draft":
        return Draft(
            problem.dimension,
            Row.of(problem, skip=(*TABLES, "locked")),
            tuple(map(Row.of, problem.containers)),
            tuple(map(Row.of, problem.objects)),
            problem.locked,
        )

    @property
    def units(self) -> Units:
        return Units(self.setting("unit"), self.setting("weight_unit"))

    @property
    def objective(self) -> str:
        return self.setting("objective") or "bins"

    def setting(self, key: str) -> str:
        return self.settings.text(SETTINGS[key])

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
        return {key.partition(".")[0] for key in keys}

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
        changes = [
            f"{column.title.lower()} {self.setting(key) or column.blank or 'as usual'}"
            for key, column in SETTINGS.items()
            if self.setting(key) != before.setting(key)
        ]
        changes += [f"other {table}" for table in TABLES if self.rows(table) != before.rows(table)]
        return changes + ["other locks"] * (self.locked != before.locked)

    @cached_property
    def _outcome(self) -> Problem | Fault:
        for column in SETTINGS.values():
            if complaint := self.settings.complaint(column):
                return Fault(f"{column.title}: {complaint}", key=column.key)
        if not self.containers:
            return Fault("Add a container: type its size or pick a preset.", "containers", unfinished=True)
        built: dict[Table, list[Any]] = {"containers": [], "objects": []}
        for table in TABLES:
            for index, row in enumerate(self.rows(table)):
                item = self._item(table, row)
                if isinstance(item, Fault):
                    message = f"{table.capitalize()} row {index + 1}, {item.message}"
                    return item._replace(message=message, table=table, row=index)
                built[table].append(item)
        try:
            containers, objects = tuple(built["containers"]), tuple(built["objects"])
            return Problem(containers, objects, locked=self.locked, **self.settings.arguments())
        except InputError as error:
            return _located(error)

    def _item(self, table: Table, row: Row) -> ContainerType | ObjectType | Fault:
        """One row as the model holds it, or the first fault in its cells."""
        if "item" not in row.memo:
            row.memo["item"] = self._build(table, row)
        return row.memo["item"]

    def _build(self, table: Table, row: Row) -> ContainerType | ObjectType | Fault:
        for column in columns_of(table, self.dimension):
            if complaint := row.complaint(column):
                return Fault(
                    f"{column.title}: {complaint}", key=column.key, unfinished=column.key not in row.cells
                )
        return (ContainerType if table == "containers" else ObjectType)(**row.arguments())


def _located(error: InputError) -> Fault:
    field = error.field or ""
    axis = (error.axis or 0) if field in ("size", "door") else None
    table = next((table for table in TABLES if table == error.table), None)
    message = str(error)
    return Fault(message[:1].upper() + message[1:], table, error.row, key_of(field, axis))
