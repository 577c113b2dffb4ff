"""Orders from a table with an order column."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice
from pathlib import Path

from packing import InputError, Problem
from packing.formats.stock import labels_alike, spelt_alike
from packing.formats.tables import TableNote
from packing.formats.tables.choices import parse_choices
from packing.formats.tables.delimited import is_comment
from packing.formats.tables.header_rows import repeats_header
from packing.formats.tables.headerless import is_measure
from packing.formats.tables.importing import column_notes, locating_faults, read_records
from packing.formats.tables.layout import choose_tables, find_tables, with_decimal
from packing.formats.tables.questions import ask_about_columns, ask_about_units
from packing.formats.tables.records import RowReader
from packing.formats.tables.sources import stream_file
from packing.formats.tables.table import Row, Table, cell_error
from packing.formats.tables.words import is_total, meanings

from .spool import Order, OrderId

_BLOCK_ROWS = 1000


@dataclass
class TableOrders:
    """Makes problems of rows. It travels to the workers, so `table` holds the columns and no rows."""

    table: Table
    catalogue: Problem
    turn: str

    @cached_property
    def reader(self) -> RowReader:
        return RowReader(
            self.table, self.catalogue.unit, self.catalogue.weight_unit, self.turn, self.catalogue.pallets
        )

    def __reduce__(self) -> tuple[type, tuple[Table, Problem, str]]:
        return TableOrders, (self.table, self.catalogue, self.turn)

    def problem(self, order: Order) -> Problem:
        if not self.reader.text(order.parts[0], "order"):
            raise cell_error(self.table, order.parts[0], self.reader.columns["order"], "The cell is empty.")
        catalogue = self.catalogue
        records, origins, bands = read_records(self.reader, order.parts, catalogue.dimension, catalogue.bands)
        if catalogue.pallets and "pallet" not in self.reader.columns:
            records = [replace(item, pallet=0) for item in records]
        objects, notes = spelt_alike(records, self.catalogue.containers)
        if "category" in self.reader.columns:
            objects, more = labels_alike(objects, "category", chain(*catalogue.apart))
            notes += more
        for note in notes:
            self.reader.note(order.parts[0], None, note, "spelling")
        with locating_faults({"objects": origins}):
            return replace(catalogue, objects=objects, bands=bands, name=str(order.id))

    def take_notes(self) -> list[tuple[str, str]]:
        """What was assumed about single cells since the last call, each with its kind."""
        return self.reader.take_notes()


def open_table(
    path: Path, catalogue: Problem, columns: str | None
) -> tuple[TableOrders, Iterator[tuple[OrderId, Row]]]:
    choices = replace(parse_choices(columns), pallets=catalogue.pallets)
    sheets, rest = stream_file(path, choices.encoding)
    tables = choose_tables(find_tables(sheets, "objects", catalogue.dimension, choices), "objects", choices)
    table, *more = tables
    if table.role != "objects" or any(other.role == "objects" for other in more):
        raise InputError("Orders must be one list of objects, under one header.")
    if not any(container.material for container in catalogue.containers):
        # Stock systems head the article number "Material", and no container could take any.
        unused = ("material", "thickness", "section")
        table = table.with_fields({column.index: "" for column in table.columns if column.field in unused})
    orders = TableOrders(replace(table, rows=[]), catalogue, choices.turn or table.turn or "any")
    if "order" not in orders.reader.columns:
        listed = ", ".join(map(str, table.columns))
        raise InputError(
            f"No column is known to hold the order. Say which, as in order=A. The columns: {listed}."
        )
    ask_about_columns(tables[0])
    ask_about_units(table, orders.reader.units)
    sides = orders.reader.sides
    if sides[0].field != "size" and len(sides) != catalogue.dimension:
        listed = ", ".join(map(str, sides))
        raise InputError(f"The containers are {catalogue.dimension}D, but the sizes are in {listed}.")
    others = replace(table, columns=tuple(column for column in table.columns if column.field != "order"))
    for note in (*table.notes, *column_notes(others, catalogue.unit)):
        warnings.warn(f"{path.name}: {note}", TableNote, stacklevel=1)
    return orders, _parts(orders, table.rows, rest)


def _parts(orders: TableOrders, block: list[Row], rest: Iterator[Row]) -> Iterator[tuple[OrderId, Row]]:
    reader = orders.reader
    while block:
        if not orders.table.decimal:  # the first number that settles it may come late
            orders.table = replace(with_decimal(replace(orders.table, rows=block)), rows=[])
        for row in block:
            if orders.table.delimiter and is_comment(row):
                continue
            name = reader.text(row, "order")
            sized = any(is_measure(row.cell(column.index)) for column in reader.sides)
            if sized and any("total" in meanings("cells", cell) for cell in ([name] if name else row.cells)):
                reader.note(row, None, "It was skipped as a total.", "total")
            elif not sized and (not name or any(map(is_total, row.cells))):
                reader.note(row, None, "It holds no size, and was skipped.", "no size")
            elif sized or not repeats_header(row, orders.table.header):
                yield name or f"row {row.number}", row
        block = list(islice(rest, _BLOCK_ROWS))
    for note in reader.notes:
        warnings.warn(note, TableNote, stacklevel=1)
    del orders.reader  # the next one knows the decimal sign
