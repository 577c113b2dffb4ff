"""Opens the editor of a list, or of each edge's trim, and makes its outcome one step of undo."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from packing import InputError
from packing.model.units import convert_row, ratio

from ...controls.messages import run_dialog
from ...document import edits
from ...document.cells import Invalid
from ...document.columns import Column, Table, plain_column
from ...document.document import Document
from ...document.draft import Draft
from ...document.listings import STANDARD_PALLETS, listing_of, with_listed_setting
from ...document.row import Row
from ...drawing.words import sentence
from .list_dialog import ListDialog

_ADVICE = {
    "axles": "Two axle groups, front first. A semi-trailer has three and a kingpin. Positions run from the "
    "front wall of the load space, and are negative ahead of it. Empty is a group's load with no cargo.",
    "obstacles": "Give the corner nearest the origin of each, and its size. No piece goes there.",
    "pallets": "Load height is the most above the deck. Bears is what may stand on a loaded pallet; "
    "left blank, nothing does. Choose each object's pallet in the Pallet column.",
    "bands": "Sizes in the table are finished sizes. Each part is cut smaller by the bands on its edges, "
    "which you choose in the Edge columns.",
    "apart": "These never share a container or a pallet. Give each object's category in the Category column.",
}
_EDGES = {
    1: ("Left end", "Right end"),
    2: ("Left", "Right", "Bottom", "Top"),
}


def edit_setting(parent: QWidget, document: Document, key: str) -> None:
    draft = document.draft
    column = draft.setting_columns[key]
    listing = listing_of(column)

    def apply(rows: Sequence[Row], moved: Mapping[int, int], _: Row) -> Draft:
        return _checked(with_listed_setting(draft, key, listing.value_of(rows), moved), None, None, [key])

    dialog = ListDialog(parent, column.title, _ADVICE.get(key, column.declared.help), apply)
    offers = _standard_pallets(draft) if key == "pallets" else {}
    dialog.add_table(listing.columns, listing.rows_of(draft.listed(key)), offers)
    _run(dialog, document, column)


def edit_cell(parent: QWidget, document: Document, table: Table, index: int, column: Column) -> None:
    draft = document.draft
    row, listing = draft.rows(table)[index], listing_of(column)
    beside = [each for each in draft.columns(table) if (column.key, each.key) == ("axles", "kingpin")]
    keys = [each.key for each in (column, *beside)]

    def apply(rows: Sequence[Row], _: Mapping[int, int], answers: Row) -> Draft:
        changed = (answers if rows else row.without(keys)).holding(column.key, listing.value_of(rows))
        return _checked(edits.with_row(draft, table, index, changed), table, index, keys)

    dialog = ListDialog(parent, column.title, _ADVICE.get(column.key, column.declared.help), apply)
    value = row.cells.get(column.key, ())
    dialog.add_form(beside, row)
    dialog.add_table(listing.columns, listing.rows_of(() if isinstance(value, Invalid) else value), {})
    _run(dialog, document, column)


def edit_trim(parent: QWidget, document: Document, table: Table, index: int, column: Column) -> None:
    draft = document.draft
    row, like = draft.rows(table)[index], replace(column.declared, kind="number", help="")
    edges = [
        plain_column(f"edge{n}", title, like, draft.dialect)
        for n, title in enumerate(_EDGES[draft.dimension])
    ]
    trim = 0 if row.complaint(column) else row.cells.get(column.key, 0)
    margins = [margin for pair in trim for margin in pair] if isinstance(trim, tuple) else [trim] * len(edges)

    def apply(_rows: Sequence[Row], _moved: Mapping[int, int], answers: Row) -> Draft:
        typed = [answers.cells.get(edge.key, 0) for edge in edges]
        value = typed[0] if len(set(typed)) == 1 else tuple(zip(typed[::2], typed[1::2], strict=True))
        changed = edits.with_row(draft, table, index, row.holding(column.key, value))
        return _checked(changed, table, index, [column.key])

    advice = "What is cut off before any part, at each edge as the plan draws it."
    dialog = ListDialog(parent, column.title, advice, apply)
    dialog.add_form(edges, Row({edge.key: margin for edge, margin in zip(edges, margins, strict=True)}))
    _run(dialog, document, column)


def _run(dialog: ListDialog, document: Document, column: Column) -> None:
    if run_dialog(dialog) and dialog.draft:
        document.edit(f"Edit {column.title.lower()}", dialog.draft)


def _checked(draft: Draft, table: Table | None, index: int | None, keys: Sequence[str]) -> Draft:
    """Raises `InputError` if the draft's fault lies in what is being edited."""
    fault = replace(draft, locked=()).fault
    if fault and (fault.table, fault.row) == (table, index) and fault.key in keys:
        raise InputError(sentence(fault.message.partition(": ")[2]) if table else fault.message)
    return draft


def _standard_pallets(draft: Draft) -> dict[str, Row]:
    with suppress(InputError):  # a unit that they cannot be converted to
        length, weight = map(ratio, ("mm", "kg"), draft.units)
        return {kind.name: Row.of(convert_row(kind, length, weight)) for kind in STANDARD_PALLETS}
    return {}
