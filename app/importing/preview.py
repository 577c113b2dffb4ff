"""A list on its way in: how it is read now, and the corrections that the user can make. It knows no Qt."""

from dataclasses import replace
from pathlib import Path

from packing import InputError
from packing.formats.tables.choices import Choices
from packing.formats.tables.importing import import_tables
from packing.formats.tables.layout import choose_tables, find_tables, with_decimal
from packing.formats.tables.sources import open_file, open_text
from packing.formats.tables.table import UNITS, CellError, Column, Imported, Role, Table, measure


class Preview:
    """Raises `InputError` if the source cannot be opened. Any later fault is kept in `error`."""

    def __init__(
        self, source: Path | str, unit: str, weight_unit: str, role: Role, dimension: int | None
    ) -> None:
        self.source, self.unit, self.weight_unit = source, unit, weight_unit
        self.role, self.dimension = role, dimension
        self.choices = Choices()
        self.sheets = open_file(source) if isinstance(source, Path) else open_text(source)
        self.tables: list[Table] = []  # the first is the one on show
        self.titles: list[str] = []
        self.result: Imported | None = None
        self.error: InputError | None = None
        self._lay_out()
        if not self.tables and self.error:
            raise self.error

    @property
    def faulty_cell(self) -> tuple[int, int | None] | None:
        """The row's number and the column's index, if the fault is in the table on show."""
        if isinstance(self.error, CellError) and self.tables and self.error.title == self.tables[0].title:
            return self.error.place
        return None

    def set_role(self, role: Role) -> None:
        self.role = role
        self._lay_out()

    def set_sheet(self, title: str) -> None:
        self.choices = replace(self.choices, sheet=title, header=None)
        self._lay_out()

    def set_header(self, row: int | None) -> None:
        self.choices = replace(self.choices, header=row)
        self._lay_out()

    def set_encoding(self, encoding: str) -> None:
        self.choices = replace(self.choices, encoding=encoding)
        try:
            self.sheets = open_file(Path(self.source), encoding)
        except InputError as error:
            self.result, self.error = None, error
        else:
            self._lay_out()

    def set_decimal(self, decimal: str) -> None:
        self.choices = replace(self.choices, decimal=decimal)
        self._read()

    def set_turn(self, turn: str) -> None:
        self.choices = replace(self.choices, turn=turn)
        self._read()

    def set_unit(self, unit: str) -> None:
        self.unit = unit
        self._read()

    def set_field(self, index: int, field: str) -> None:
        """Give a column a field. A column that had it is left unused."""

        def changed(column: Column) -> Column:
            if column.index == index:
                return replace(
                    column, field=field, unit=column.unit if column.unit in UNITS[measure(field)] else ""
                )
            return replace(column, field="") if column.field == field else column

        self._set_columns(tuple(map(changed, self.tables[0].columns)))

    def set_column_unit(self, index: int, unit: str) -> None:
        """Columns of the same kind to the right follow, if they had the same unit."""
        columns = self.tables[0].columns
        before = (measure(columns[index].field), columns[index].unit)
        follows = [c.index >= index and (measure(c.field), c.unit) == before for c in columns]
        self._set_columns(tuple(replace(c, unit=unit) if follows[c.index] else c for c in columns))

    def _set_columns(self, columns: tuple[Column, ...]) -> None:
        # What was assumed about the columns no longer holds.
        self.tables[0] = replace(self.tables[0], columns=columns, notes=())
        self._read()

    def _lay_out(self) -> None:
        try:
            found = find_tables(self.sheets, self.role, self.dimension, self.choices)
            self.tables = choose_tables(found, self.role, self.choices)
        except InputError as error:
            self.tables, self.result, self.error = [], None, error
            return
        self.titles = list(dict.fromkeys(table.title for table in found if table.role != "settings"))
        self._read()

    def _read(self) -> None:
        if not self.tables:
            return
        try:
            tables = [with_decimal(table, self.choices.decimal) for table in self.tables]
            self.result, self.error = (
                import_tables(tables, self.unit, self.weight_unit, self.choices.turn),
                None,
            )
            first = (self.result.objects or self.result.containers)[0]
            if self.result.objects and self.result.containers:
                sides = len(self.result.containers[0].size)
                if len(first.size) != sides:
                    raise InputError(f"The objects are {len(first.size)}D, the containers {sides}D.")
        except InputError as error:
            self.result, self.error = None, error
