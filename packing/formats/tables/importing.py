"""Read the chosen tables of a file into rows of the model, with notes on all that was assumed or left out."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from packing.formats.tables.quantities import UNIT_WORDS, tidy
from packing.formats.tables.records import RowReader, size_columns
from packing.formats.tables.rows import check_width, listed_rows
from packing.formats.tables.settings import read_settings
from packing.formats.tables.table import Imported, Origin, Row, Table, cell_error, measure
from packing.model.errors import InputError, row_name, shorten

DEFAULT_UNIT, DEFAULT_WEIGHT_UNIT = "mm", "kg"


def import_tables(tables: Sequence[Table], unit: str = "", weight_unit: str = "", turn: str = "") -> Imported:
    """The rows, in the given units, or else those of the file's settings, or else mm and kg."""
    settings = read_settings([table for table in tables if table.role == "settings"], unit)
    own_unit, own_weight_unit = (
        settings.pop("unit", DEFAULT_UNIT),
        settings.pop("weight_unit", DEFAULT_WEIGHT_UNIT),
    )
    unit, weight_unit = unit or own_unit, weight_unit or own_weight_unit
    found: dict[str, list[Any]] = {"objects": [], "containers": []}
    origins: dict[str, list[Origin]] = {"objects": [], "containers": []}
    notes: list[str] = []
    exported = any(table.role == "settings" for table in tables)
    for table in tables:
        if table.role != "settings":
            reader = RowReader(table, unit, weight_unit, turn, keep_digits=exported)
            dimension = len(found[table.role][0].size) if found[table.role] else None
            records, places = read_records(reader, listed_rows(reader, table.rows), dimension)
            found[table.role] += records
            origins[table.role] += places
            notes += [*table.notes, *column_notes(table, unit), *reader.notes]
    objects, containers = tuple(found["objects"]), tuple(found["containers"])
    if not objects and not containers:
        raise InputError(" ".join(["The list has no rows.", *notes]))
    return Imported(
        objects, containers, unit, weight_unit, settings, tuple(dict.fromkeys(notes)), origins=origins
    )


def column_notes(table: Table, unit: str) -> Iterator[str]:
    """Which columns were left unused, and which units were converted."""
    unused = [
        str(column)
        for column in table.columns
        if not _is_used(table, column.field, column.index)
        and any(row.cell(column.index) for row in table.rows)
    ]
    if unused:
        where = f' on sheet "{table.title}"' if table.title else ""
        yield f"Columns not used{where}: {', '.join(unused)}."
        if table.role == "objects" and all(column.field != "count" for column in table.columns):
            yield "No column is known to hold a quantity, so each row is one piece."
    units = {column.unit for column in table.columns if measure(column.field) == "length"} - {"", unit}
    if units and unit:
        yield f"Sizes were converted from {' and '.join(sorted(units))} to {unit}."


def _is_used(table: Table, field: str, index: int) -> bool:
    if field in ("unit", "weight_unit"):  # it may hold "pcs"
        return any(tidy(row.cell(index)).rstrip(".") in UNIT_WORDS for row in table.rows)
    if field == "thickness":
        return len({row.cell(index) for row in table.rows} - {""}) > 1
    return field not in ("", "order")


def read_records(
    reader: RowReader, rows: Iterable[Row], dimension: int | None = None
) -> tuple[list[Any], list[Origin]]:
    """The object or container type of each row that is switched on, and where it stands."""
    table = reader.table
    read = reader.object if table.role == "objects" else reader.container
    rows = [row for row in rows if reader.is_enabled(row)]
    records: list[Any] = []
    for row in rows:
        check_width(reader, row)
        records.append(read(row))
        if len(records[-1].size) != (sides := dimension or len(records[0].size)):
            text = shorten(" × ".join(row.cell(column.index) for column in reader.sides))
            raise cell_error(table, row, reader.sides[0], f'"{text}" needs {sides} sides, like the others.')
    origins = [Origin(table, row, record.name) for row, record in zip(rows, records, strict=True)]
    return _split_by_thickness(reader, rows, records), origins


@contextmanager
def locating_faults(origins: Mapping[str, Sequence[Origin]]) -> Iterator[None]:
    """`Problem` counts only the rows that it gets. Here its refusals name the table's own row and column."""
    try:
        yield
    except InputError as error:
        if error.row is None or not origins.get(error.table or ""):
            raise
        table, row, name = origins[str(error.table)][error.row]
        columns = [column for column in table.columns if column.field == error.field]
        if error.field == "size":
            columns = size_columns(table)[error.axis or 0 :] or size_columns(table)
        cause = str(error).removeprefix(f"{row_name(str(error.table), error.row, name)}: ")
        raise cell_error(table, row, columns[0] if columns else None, cause) from None


def _split_by_thickness(reader: RowReader, rows: list[Row], records: list[Any]) -> list[Any]:
    """Parts of different thickness cannot share a sheet, so each thickness becomes a material."""
    if "thickness" not in reader.columns:
        return records
    thicknesses = defaultdict(set)
    for row, record in zip(rows, records, strict=True):
        thicknesses[record.material].add(reader.text(row, "thickness"))
    result = []
    for row, record in zip(rows, records, strict=True):
        if len(thicknesses[record.material]) > 1 and len(record.size) < 3:
            reader.note(row, reader.columns["thickness"], "The thickness was added to the material's name.")
            record = replace(record, material=f"{record.material} {reader.text(row, 'thickness')}".strip())
        result.append(record)
    return result
