"""What the cells and the title add to the words of a header."""

import re
from dataclasses import replace
from itertools import takewhile

from packing.formats.tables.headerless import is_measure
from packing.formats.tables.headers import stated_unit
from packing.formats.tables.table import Column, Row, measure, side_field
from packing.formats.tables.words import meanings, tokens


def refine_columns(columns: tuple[Column, ...], rows: list[Row], above: list[Row]) -> tuple[Column, ...]:
    return _with_stated_unit(_with_spread_size(_with_likely_count(columns, rows), rows), above)


def _with_spread_size(columns: tuple[Column, ...], rows: list[Row]) -> tuple[Column, ...]:
    """One header "Size", merged across a column for each side."""
    size = next((column for column in columns if column.field == "size"), None)
    if size is None:
        return columns
    unnamed = takewhile(lambda column: not column.header, columns[size.index + 1 :])
    sides = [size, *(c for c in unnamed if any(is_measure(row.cell(c.index)) for row in rows))]
    if len(sides) == 1 or any(re.search(r"\d ?[x×х*] ?\d", row.cell(size.index)) for row in rows):
        return columns
    if len(size.axes) == len(sides):
        sides = [sides[at] for at in size.axes]
    return tuple(
        replace(c, field=side_field(sides.index(c)), unit=size.unit, axes=()) if c in sides else c
        for c in columns
    )


def _with_likely_count(columns: tuple[Column, ...], rows: list[Row]) -> tuple[Column, ...]:
    """With no better count, "Number" is one, unless it holds text or numbers the rows."""
    if any(column.field == "count" for column in columns):
        return columns
    for column in columns:
        if "count_or_label" in meanings("cells", column.header):
            cells = [row.cell(column.index) for row in rows if row.cell(column.index)]
            small = all(cell.isdecimal() and len(cell) < 5 for cell in cells)
            if small and (column.index > 0 and cells != [str(at + 1) for at in range(len(cells))]):
                return tuple(replace(c, field="count") if c is column else c for c in columns)
    return columns


def _with_stated_unit(columns: tuple[Column, ...], above: list[Row]) -> tuple[Column, ...]:
    """Sides without a unit take the one in a title, or the one that the other sides share."""
    sides = [
        column for column in columns if measure(column.field) == "length" and column.field != "thickness"
    ]
    units = {column.unit for column in sides} - {""}
    if not units:
        texts = (" ".join(row.cells) for row in above)
        units = {
            stated_unit(text) for text in texts if not re.search(r"\d ?(?:x|[cm]m\b)", text) and tokens(text)
        }
        units -= {""}
    if len(units) != 1:
        return columns
    return tuple(replace(c, unit=next(iter(units))) if c in sides and not c.unit else c for c in columns)
