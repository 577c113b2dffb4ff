"""The changes that a user makes to a draft. Each returns a new draft."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import count
from typing import Any

from app.document.cells import Invalid, Units
from app.document.columns import SETTINGS, TABLES, Column, Table, columns_of, key_of
from app.document.draft import Draft
from app.document.locks import renumbered
from app.document.row import Row
from app.drawing.colors import distinct_color
from packing.model.units import convert, convert_problem

Entry = tuple[int, Column, str]  # row, column, text


def typed(draft: Draft, table: Table, entries: Iterable[Entry], template: Row) -> Draft:
    """Text typed or pasted into cells. Rows past the end are added, starting as `template`."""
    rows = list(draft.rows(table))
    fresh = new_rows(draft, table, template)
    units = draft.units
    for index, column, text in entries:
        while index >= len(rows) and text.strip():
            rows.append(next(fresh))
        if index < len(rows):
            rows[index] = rows[index].typed(column, text, units)
    return draft.with_rows(table, tuple(rows))


def new_rows(draft: Draft, table: Table, template: Row) -> Iterator[Row]:
    colors = _unused_colors(draft)
    while True:
        yield template.changed({"count": 1, "color": next(colors)} if table == "objects" else {})


def colored(draft: Draft, rows: Iterable[Row]) -> list[Row]:
    """Rows of objects, each with a colour of its own if it had none."""
    colors = _unused_colors(draft)
    return [row if "color" in row.cells else row.changed({"color": next(colors)}) for row in rows]


def inserted(draft: Draft, table: Table, at: int, new: Sequence[Row]) -> Draft:
    rows = draft.rows(table)
    moved = {index: index if index < at else index + len(new) for index in range(len(rows))}
    draft = draft.with_rows(table, (*rows[:at], *new, *rows[at:]))
    return replace(draft, locked=renumbered(draft.locked, table, moved))


def duplicated(draft: Draft, table: Table, indices: Sequence[int]) -> Draft:
    copies = [draft.rows(table)[index] for index in indices]
    if table == "objects":
        copies = colored(draft, (row.without(["color"]) for row in copies))
    return inserted(draft, table, max(indices) + 1, copies)


def restocked(rows: Sequence[Row], indices: Sequence[int], preset: Row) -> tuple[Row, ...]:
    """The given containers become the preset, and keep what it does not speak of, such as their number."""
    own = ("name", "max_weight", "door.0", "door.1")
    return tuple(
        row.without(own).changed(preset.cells) if i in indices else row for i, row in enumerate(rows)
    )


def arranged(draft: Draft, table: Table, order: Sequence[int]) -> Draft:
    """Only the rows in `order`, in that order."""
    rows = draft.rows(table)
    draft = draft.with_rows(table, tuple(rows[index] for index in order))
    return replace(draft, locked=renumbered(draft.locked, table, places(order)))


def removed(draft: Draft, table: Table, indices: Iterable[int]) -> Draft:
    gone = set(indices)
    return arranged(draft, table, [index for index in range(len(draft.rows(table))) if index not in gone])


def places(order: Sequence[int]) -> dict[int, int]:
    return {old: new for new, old in enumerate(order)}


def sorted_order(rows: Sequence[Row], column: Column, descending: bool) -> list[int]:
    """Numbers by size, then text by alphabet. Blank cells come last either way."""

    def rank(index: int) -> tuple[int, Any]:
        value = rows[index].cells[column.key]
        return (0, value) if isinstance(value, int | Decimal) else (1, column.text(value).casefold())

    filled = [index for index, row in enumerate(rows) if column.key in row.cells]
    blank = [index for index, row in enumerate(rows) if column.key not in row.cells]
    return sorted(filled, key=rank, reverse=descending) + blank


def shifted_order(length: int, indices: Iterable[int], step: int) -> list[int]:
    """The order after the given rows move one place up (-1) or down (+1)."""
    order = list(range(length))
    moving = sorted(indices, reverse=step > 0)
    if moving and 0 <= moving[0] + step < length:
        for index in moving:
            order[index], order[index + step] = order[index + step], order[index]
    return order


def with_setting(draft: Draft, key: str, text: str) -> Draft:
    draft = replace(draft, settings=draft.settings.typed(SETTINGS[key], text, draft.units))
    return _with_open_side(draft) if key == "objective" and text == "strip" else draft


def with_dimension(draft: Draft, dimension: int) -> Draft:
    """Sizes on new axes start blank. Keys that mean nothing in the new dimension go, and so do locks."""
    if dimension == draft.dimension:
        return draft
    gone = [key for key, column in SETTINGS.items() if not column.applies(dimension)]
    changed = Draft(dimension, draft.settings.without([*gone, "load_direction"]))
    for table in TABLES:
        keys = {column.key for column in columns_of(table, dimension)}
        rows = (_within(row, keys, dimension) for row in draft.rows(table))
        changed = changed.with_rows(table, tuple(rows))
    return _with_open_side(changed) if changed.objective == "strip" else changed


def converted(draft: Draft, units: Units) -> Draft:
    """The same problem in other units. Raises `InputError` for a unit that is not known."""
    if draft.problem is not None:
        return Draft.of(convert_problem(draft.problem, units.length, units.weight))
    settings = _converted(draft.settings, SETTINGS.values(), draft.units, units)
    changed = Draft(draft.dimension, settings)
    for table in TABLES:
        columns = columns_of(table, draft.dimension)
        rows = (_converted(row, columns, draft.units, units) for row in draft.rows(table))
        changed = changed.with_rows(table, tuple(rows))
    return relabelled(changed, units)


def relabelled(draft: Draft, units: Units) -> Draft:
    return with_setting(with_setting(draft, "unit", units.length), "weight_unit", units.weight)


def _converted(row: Row, columns: Iterable[Column], old: Units, new: Units) -> Row:
    cells = {}
    for column in columns:
        value = row.cells.get(column.key)
        if column.measure and isinstance(value, int | Decimal):
            before, after = getattr(old, column.measure), getattr(new, column.measure)
            cells[column.key] = convert(value, before, after) if before and after else value
    return row.changed(cells)


def _within(row: Row, keys: set[str], dimension: int) -> Row:
    row = row.without(row.cells.keys() - keys)
    rotation = row.cells.get("rotation")
    sides_named = isinstance(rotation, tuple) and not isinstance(rotation, Invalid)
    return row.without(["rotation"]) if sides_named or (rotation == "upright" and dimension == 1) else row


def _with_open_side(draft: Draft) -> Draft:
    """A strip needs an open side: by custom the second of a sheet, else the length."""
    if not draft.containers:
        return draft
    first, *others = draft.containers
    if any(first.cells.get(key_of("size", axis), 0) is None for axis in range(draft.dimension)):
        return draft
    first = first.without(["count"]).changed({key_of("size", 1 if draft.dimension == 2 else 0): None})
    return replace(draft, containers=(first, *others))


def _unused_colors(draft: Draft) -> Iterator[str]:
    """Colours that no row has, starting at the one that a row without a colour would be drawn in."""
    used = {str(row.cells.get("color", "")).upper() for row in draft.objects}
    start = len(draft.objects)
    for index in count(start):
        # A very long table may have used up the palette.
        if distinct_color(index).upper() not in used or index > 2 * start:
            yield distinct_color(index)
