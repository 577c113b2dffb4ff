"""Puts the rows of an imported list into a draft."""

from dataclasses import replace
from typing import TYPE_CHECKING

from app.document import edits
from app.document.cells import Units
from app.document.columns import TABLES
from app.document.draft import Draft
from app.document.row import Row
from app.document.starting_points import FOR_DIMENSION, RESEARCH, StartingPoint
from packing import ContainerType, ObjectType
from packing.formats.stock import spelt_alike, stock_for_materials

if TYPE_CHECKING:
    from packing.formats.tables.table import Imported


def dimension_of(found: "Imported") -> int:
    return len((found.objects or found.containers)[0].size)


def respelt(found: "Imported", into: Draft | None) -> tuple["Imported", list[str]]:
    """The list with its materials spelt like its own containers or the draft's, and notes on that."""
    if _is_whole_problem(found):
        return found, []
    present = into.problem.containers if into and into.problem else ()
    objects, notes = spelt_alike(found.objects, found.containers or present)
    return replace(found, objects=objects), notes


def started(found: "Imported", name: str) -> tuple[Draft, StartingPoint]:
    """A new draft for a list. What the list does not say comes from the usual start for its dimension."""
    dimension = dimension_of(found)
    start = FOR_DIMENSION.get(dimension, RESEARCH)
    if found.containers:
        # It brings its own containers, so it gets no rules that it did not ask for.
        draft = Draft(dimension, Row())
    else:
        draft = edits.with_dimension(start.draft(), dimension)
        draft = edits.converted(draft, Units(found.unit, found.weight_unit))
    return merged(edits.with_setting(draft, "name", name), found), start


def merged(draft: Draft, found: "Imported") -> Draft:
    # The container that a starting point comes with gives way to those of the first list.
    append = found.append and bool(draft.objects or not found.objects)
    draft = edits.with_dimension(draft, dimension_of(found))
    draft = edits.relabelled(draft, Units(found.unit, found.weight_unit))
    draft = replace(draft, settings=draft.settings.changed(found.settings))
    for table in TABLES:
        if items := getattr(found, table):
            if not append:
                draft = edits.arranged(draft, table, [])
            rows = [Row.of(item) for item in items]
            rows = edits.colored(draft, rows) if table == "objects" else rows
            draft = edits.inserted(draft, table, len(draft.rows(table)), rows)
    if any(None in container.size for container in found.containers):
        draft = edits.with_setting(draft, "objective", "strip")
    return draft if _is_whole_problem(found) else _stocked(draft, found.objects)


def _is_whole_problem(found: "Imported") -> bool:
    return bool(found.containers) and "objective" in found.settings


def _stocked(draft: Draft, objects: tuple[ObjectType, ...]) -> Draft:
    """Parts that name materials need stock of each, where the stock names none."""
    if draft.problem is None or draft.locked or draft.objective == "strip" or not objects:
        return draft
    stock: tuple[ContainerType, ...] = stock_for_materials(draft.problem.containers, draft.problem.objects)
    return (
        draft if stock == draft.problem.containers else replace(draft, containers=tuple(map(Row.of, stock)))
    )
