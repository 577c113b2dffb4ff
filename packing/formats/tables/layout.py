"""Find the lists on a sheet: where each starts, what it holds and what its columns mean."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from packing.formats.tables.choices import Choices, apply_choices
from packing.formats.tables.dialects import normalise
from packing.formats.tables.headerless import guess_columns, is_measure
from packing.formats.tables.headers import header_score, known_words, map_columns, stated_unit
from packing.formats.tables.quantities import UNIT_WORDS, decimal_mark
from packing.formats.tables.table import Column, Numeric, Role, Row, Sheet, Table, measure
from packing.formats.tables.words import meanings, tokens
from packing.model.errors import InputError

_HEADER_ROWS = 100  # how far down a header is looked for
_MAX_COLUMNS = 2000
_CONTAINERS_ONLY = {"trim", "door_width", "door_height"}
_OTHER_NUMBERS = ("count", "cost", "value")


def find_tables(sheets: Sequence[Sheet], role: Role, dimension: int | None, choices: Choices) -> list[Table]:
    """Every list in the sheets. One without a title that says otherwise holds `role`."""
    tables = [
        table
        for sheet in sheets
        for part in _sections(normalise(sheet))
        for table in _tables(*part, role, dimension, choices)
    ]
    if not tables:
        raise InputError("There is no list here: no row holds a size.")
    return tables


def choose_tables(tables: Sequence[Table], role: Role, choices: Choices) -> list[Table]:
    """The best list of each role, that of `role` first and with the user's choices applied."""
    wanted = [table for table in tables if table.role == role] or [t for t in tables if t.role != "settings"]
    if choices.sheet:
        titles = list(dict.fromkeys(table.title for table in tables))
        wanted = [table for table in tables if table.title.casefold() == choices.sheet.casefold()]
        if not wanted:
            raise InputError(f'No sheet "{choices.sheet}" holds a list. These do: {", ".join(titles)}.')
        wanted = [table for table in wanted if table.role == role] or wanted
    if not wanted:
        raise InputError("There is no list here: no row holds a size.")
    main = max(wanted, key=_merit)
    # A list that goes on under a second header is still one list.
    chosen = [table for table in wanted if (table.title, table.role) == (main.title, main.role)]
    for other in ("objects", "containers", "settings"):
        if other != main.role and (found := [table for table in tables if table.role == other]):
            chosen.append(max(found, key=_merit))
    read = {table.title for table in chosen}
    left = {table.title: None for table in tables if table.title not in read and _has_numbers(table)}
    notes = tuple(f'Sheet "{title}" was not read. To read it instead, set sheet=.' for title in left)
    first = chosen[0]
    columns = apply_choices(first.columns, choices, first.role)
    kept = () if choices.in_order else first.notes
    chosen[0] = with_decimal(replace(first, columns=columns, notes=kept + notes), choices.decimal)
    return chosen


def with_decimal(table: Table, decimal: str = "") -> Table:
    """Settle the decimal sign: as given, or as the numbers that can be read only one way show it."""
    if not decimal:
        columns = [c.index for c in table.columns if measure(c.field) or c.field in _OTHER_NUMBERS]
        cells = {cell for row in table.rows for at in columns if type(cell := row.cell(at)) is not Numeric}
        marks = {decimal_mark(cell) for cell in cells if len(cell) < 40 and is_measure(cell)} - {""}
        decimal = marks.pop() if len(marks) == 1 else ""
    return replace(table, decimal=decimal)


def _merit(table: Table) -> tuple[bool, int]:
    used = sum(bool(column.field) for column in table.columns)
    return _has_numbers(table), min(used, 3) if table.header else 0


def _has_numbers(table: Table) -> bool:
    return any(is_measure(cell) for row in table.rows for cell in row.cells)


def _title_role(text: str) -> Role | None:
    return next(iter(meanings("titles", text)), None)  # type: ignore[return-value]


def _sections(sheet: Sheet) -> Iterator[tuple[Sheet, Role | None]]:
    """Split a sheet at titles such as "Containers", each alone in its row and above a header."""
    role, start = _title_role(sheet.title), 0
    for at, row in enumerate(sheet.rows[:-1]):
        if len(filled := [cell for cell in row.cells if cell]) == 1 and (named := _title_role(filled[0])):
            below = sheet.rows[at + 1].cells
            if _is_header(below) or (named == "settings" and below[0] == "Setting"):
                if at > start and (role or any(_is_header(r.cells) for r in sheet.rows[start:at])):
                    yield replace(sheet, rows=sheet.rows[start:at]), role
                role, start = named, at + 1
    yield replace(sheet, rows=sheet.rows[start:]), role


def _is_header(cells: Sequence[str]) -> bool:
    return not any(map(is_measure, cells)) and header_score(cells) > 0


def _tables(
    sheet: Sheet, titled: Role | None, role: Role, dimension: int | None, choices: Choices
) -> Iterator[Table]:
    rows = sheet.rows
    if titled == "settings":
        if rows and rows[0].cells[0] == "Setting":
            yield Table(sheet.title, "settings", (Column(0, "Setting"), Column(1, "Value")), rows[1:])
        return
    if max((len(row.cells) for row in rows), default=0) > _MAX_COLUMNS:
        rows = [Row(row.number, _trimmed(row)) for row in rows]
    headers, start, end = _find_header(rows, choices)
    above, rows = rows[:start], rows[end:]
    if not headers and not rows:
        return
    notes = sheet.notes
    while True:
        # A later row with as many known words starts another list, or repeats the header on a new page.
        needed = max(2, header_score(headers) - 1)
        stop = next((at for at, row in enumerate(rows) if _starts_list(row, headers, needed)), len(rows))
        body = [row for row in rows[:stop] if not repeats_header(row, headers)]
        width = max([len(headers), *(len(row.cells) for row in body)])
        held = titled or _role_by_columns(headers) or role
        columns = map_columns([*headers, *[""] * (width - len(headers))], held, dimension)
        if not headers:
            columns, note = guess_columns(body, width, held, dimension)
            notes += (note,)
        columns = _with_stated_unit(columns, above)
        table = Table(sheet.title, held, columns, body, sheet.delimiter, notes=notes, header=tuple(headers))
        yield with_decimal(table, choices.decimal)
        if stop == len(rows):
            return
        headers, rows, notes = rows[stop].cells, rows[stop + 1 :], ()


def _trimmed(row: Row) -> list[str]:
    if any(row.cells[_MAX_COLUMNS:]):
        raise InputError(f"Row {row.number} is too large: the limit is {_MAX_COLUMNS} columns.")
    return row.cells[:_MAX_COLUMNS]


def repeats_header(row: Row, headers: Sequence[str]) -> bool:
    return bool(headers) and [cell for cell in row.cells if cell] == [cell for cell in headers if cell]


def _starts_list(row: Row, headers: Sequence[str], needed: int) -> bool:
    if any(cell[:1].isdecimal() for cell in row.cells) or repeats_header(row, headers):
        return False
    return _is_header(row.cells) and known_words(row.cells) >= needed


def _role_by_columns(headers: Sequence[str]) -> Role | None:
    fields = {column.field for column in map_columns(headers, "containers", None)}
    return "containers" if fields & _CONTAINERS_ONLY else None


def _find_header(rows: list[Row], choices: Choices) -> tuple[list[str], int, int]:
    """The header's text for each column, and the range of rows that it takes."""
    best: tuple[list[str], int, int] | None = None
    for at, row in enumerate(rows[:_HEADER_ROWS]):
        if choices.header is not None and row.number != choices.header:
            continue
        if choices.header is None and any(map(is_measure, row.cells)):
            if best and sum(map(is_measure, row.cells)) >= min(2, header_score(best[0])):
                break
            continue
        found = (row.cells, at, at + 1)
        if at + 1 < len(rows) and (joined := _joined(row, rows[at + 1])):
            found = (joined, at, at + 2)
        if choices.header or header_score(found[0]) > (header_score(best[0]) if best else 0):
            best = found
    if best:
        return best
    if choices.header:
        raise InputError(f"Row {choices.header} is empty, so it cannot be the header.")
    first = next(
        (at for at, row in enumerate(rows) if _looks_like_data(row, rows[at + 1 : at + 3])), len(rows)
    )
    if choices.header is None and 0 < first < len(rows):
        above = rows[first - 1].cells  # a header in words that are not known, or else a title
        if sum(map(bool, above)) >= max(2, sum(map(bool, rows[first].cells)) - 1):
            return above, first - 1, first
    return [], first, first


def _looks_like_data(row: Row, below: list[Row]) -> bool:
    """A title such as "Week; 12" has a number too, but fewer cells than the rows under it."""
    filled = sum(map(bool, row.cells))
    return any(map(is_measure, row.cells)) and all(filled + 1 >= sum(map(bool, r.cells)) for r in below)


def _joined(upper: Row, lower: Row) -> list[str] | None:
    """A header in two rows: units under the words, or L, W and H under one merged "Size (cm)"."""
    if any(map(is_measure, lower.cells)) or sum(map(bool, upper.cells)) < 2:
        return None
    units = any(cell.strip("()[] ").lower() in UNIT_WORDS for cell in lower.cells if len(cell) > 1)
    if not units and not (header_score(lower.cells) and known_words(upper.cells)):
        return None
    covered = all(below for above, below in zip_longest(upper.cells, lower.cells) if above)
    if covered and header_score(lower.cells) and not any(map(stated_unit, upper.cells)):
        return None  # the lower row is a whole header by itself
    joined, group = [], ""
    for above, below in zip_longest(upper.cells, lower.cells, fillvalue=""):
        group = above or (group if below else "")
        joined.append(f"{group} {below}".strip())
    return joined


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
