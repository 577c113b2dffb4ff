"""The changes that a user makes to a draft. Each returns a new draft."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import count
from typing import Any

from packing import Problem
from packing.model.declaring import fields_of

from ..drawing.colors import distinct_color
from .cells import Invalid
from .columns import RECORD_OF, TABLES, Column, Table, columns_of, field_of, key_of
from .dialect import Dialect
from .draft import Draft
from .locks import Renumbering
from .marks import with_their_marks
from .materials import matched, stocked
from .row import Row

Entry = tuple[int, Column, str]  # row, column, text
# What a preset decides. A row keeps the rest, such as its number and price.
OF_A_PRESET = ("name", "max_weight", "door", "obstacles", "axles", "kingpin")
NEED_GUILLOTINE = ("stages", "first_cut")


def typed(draft: Draft, table: Table, entries: Iterable[Entry], template: Row) -> Draft:
    """Text typed or pasted into cells. Rows past the end are added, starting as `template`."""
    rows = list(draft.rows(table))
    fresh = new_rows(draft, table, template)
    materials = []
    for index, column, text in entries:
        while index >= len(rows) and text.strip():
            rows.append(next(fresh))
        if index < len(rows):
            rows[index] = rows[index].typed(column, text)
            materials += [text] if column.field == "material" and text.strip() else []
    draft = draft.with_rows(table, tuple(rows))
    if materials and table == "objects":
        return stocked(matched(draft))
    return matched(draft, materials) if materials else draft


def filled(draft: Draft, table: Table, source: Row, cells: Iterable[tuple[int, Column]]) -> Draft:
    """The cells take the values of `source`, exactly, whatever the unit on show."""
    rows = list(draft.rows(table))
    for index, column in cells:
        for key in (column.key, "kingpin") if column.key == "axles" else (column.key,):
            row = rows[index]
            rows[index] = row.changed({key: source.cells[key]}) if key in source.cells else row.without([key])
    return draft.with_rows(table, tuple(rows))


def with_row(draft: Draft, table: Table, index: int, row: Row) -> Draft:
    rows = draft.rows(table)
    return draft.with_rows(table, (*rows[:index], row, *rows[index + 1 :]))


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
    locked = Renumbering(table, moved, len(rows), len(rows) + len(new)).locks(draft.locked)
    return replace(_with_moved_rows(draft, table, (*rows[:at], *new, *rows[at:]), moved), locked=locked)


def duplicated(draft: Draft, table: Table, indices: Sequence[int]) -> Draft:
    copies = [draft.rows(table)[index] for index in indices]
    if table == "objects":
        copies = colored(draft, (row.without(["color", "mark"]) for row in copies))
    return inserted(draft, table, max(indices) + 1, copies)


def restocked(rows: Sequence[Row], indices: Sequence[int], preset: Row) -> tuple[Row, ...]:
    """The given containers become the preset, and keep what it does not speak of, such as their number."""
    return tuple(
        row.without(key for key in row.cells if field_of(key) in OF_A_PRESET).changed(preset.cells)
        if index in indices
        else row
        for index, row in enumerate(rows)
    )


def arranged(draft: Draft, table: Table, order: Sequence[int]) -> Draft:
    """Only the rows in `order`, in that order."""
    rows = draft.rows(table)
    locked = Renumbering(table, places(order), len(rows), len(order)).locks(draft.locked)
    after = tuple(rows[index] for index in order)
    return replace(_with_moved_rows(draft, table, after, places(order)), locked=locked)


def _with_moved_rows(draft: Draft, table: Table, rows: tuple[Row, ...], moved: dict[int, int]) -> Draft:
    return draft.with_rows(
        table, with_their_marks(draft.objects, rows, moved) if table == "objects" else rows
    )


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
    settings = draft.settings.typed(draft.setting_columns[key], text)
    if key == "guillotine" and settings.cells.get(key) is not True:
        settings = settings.without(NEED_GUILLOTINE)
    draft = replace(draft, settings=settings)
    return _with_open_side(draft) if key == "objective" and text == "strip" else draft


def with_dimension(draft: Draft, dimension: int) -> Draft:
    """Sizes on new axes start blank, and locks go. What the new dimension lacks returns with the old one."""
    if dimension == draft.dimension:
        return draft

    def moved(rows: Iterable[Row], record: type) -> tuple[Row, ...]:
        keys = {column.key for column in columns_of(record, Dialect(dimension))}
        return tuple(_in_dimension(row, record, keys, draft.dimension, dimension) for row in rows)

    tables = (moved(draft.rows(table), RECORD_OF[table]) for table in TABLES)
    (settings,), (containers, objects) = moved([draft.settings], Problem), tables
    changed = Draft(dimension, settings, containers, objects, showing=draft.showing)
    return _with_open_side(changed) if changed.objective == "strip" else changed


def _in_dimension(row: Row, record: type, keys: set[str], old: int, new: int) -> Row:
    def stays(key: str, value: Any) -> bool:
        kind = fields_of(record)[field_of(key)].kind
        has_axes = isinstance(value, tuple) and not isinstance(value, Invalid) and kind != "pairs"
        return key in keys and not has_axes and not (key == "rotation" and value == "upright" and new == 1)

    cells = {key: value for key, value in row.cells.items() if stays(key, value)}
    parked = {**row.parked, old: {key: value for key, value in row.cells.items() if key not in cells}}
    returning = {key: value for each in parked.values() for key, value in each.items() if stays(key, value)}
    returning |= parked.pop(new, {})
    waiting = {at: {k: v for k, v in each.items() if not stays(k, v)} for at, each in parked.items()}
    return Row({**returning, **cells}, waiting)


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
