"""Keeps the materials of the two tables in step."""

from collections.abc import Iterable
from dataclasses import replace

from packing.formats.stock import folded

from .columns import TABLES
from .draft import Draft
from .row import Row


def matched(draft: Draft, preferred: Iterable[str] = ()) -> Draft:
    """Materials that differ only in case or spacing get one spelling: a preferred one, or else the first."""
    spellings: dict[str, str] = {}
    written = [*preferred, *_materials(draft.containers), *_materials(draft.objects)]
    meant = {name: spellings.setdefault(folded(name), name) for name in written}
    changes = {name: spelling for name, spelling in meant.items() if name != spelling}
    for table in TABLES if changes else ():
        rows = (
            row.changed({"material": changes[name]})
            if (name := row.cells.get("material")) in changes
            else row
            for row in draft.rows(table)
        )
        draft = draft.with_rows(table, tuple(rows))
    return draft


def stocked(draft: Draft) -> Draft:
    """Each material that objects ask for gets containers, if it has none."""
    present = _materials(draft.containers)
    missing = [name for name in _materials(draft.objects) if name not in present]
    if not missing or not draft.containers or draft.objective == "strip" or (present and draft.dimension > 2):
        return draft
    kept, plain = draft.containers, [row for row in draft.containers if not row.cells.get("material")]
    if not present and not draft.locked:
        kept = ()  # containers of no material only stood in for those that now come
    # Without those, a board like the first one that can be bought: an offcut or a flaw is one of a kind.
    bought = next((row for row in draft.containers if row.cells.get("count") is None), draft.containers[0])
    models = plain or [bought.without(["count", "obstacles", "comment", *_naming(bought)])]
    added = (row.changed({"material": name}) for name in missing for row in models)
    return replace(draft, containers=(*kept, *added))


def _materials(rows: Iterable[Row]) -> list[str]:
    return [name for name in dict.fromkeys(row.cells.get("material") for row in rows) if name]


def _naming(row: Row) -> list[str]:
    """The name of a board such as “Oak 18” must not pass to one of maple."""
    words = set(row.cells.get("name", "").casefold().split())
    return ["name"] if words & set(row.cells.get("material", "").casefold().split()) else []
