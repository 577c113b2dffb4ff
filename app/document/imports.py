"""Puts the rows of an imported list into a draft."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from packing.formats.stock import spelt_alike
from packing.model.declaring import FrozenDict
from packing.model.fields import ProblemFields

from . import edits
from .cells import Invalid
from .columns import TABLES
from .dialect import Units
from .draft import Draft
from .materials import matched, stocked
from .row import Row
from .starting_points import FOR_DIMENSION, RESEARCH, SAFE_STACKING, StartingPoint
from .units import relabelled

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
        draft = edits.with_dimension(start.draft(Units(found.unit, found.weight_unit)), dimension)
    return merged(edits.with_setting(draft, "name", name), found), start


def habits(draft: Draft, first_object: Mapping[str, Any]) -> dict[str, Any]:
    """How most of this job's objects turn and travel, which a list that is silent about it follows."""
    if not draft.objects:
        return {"rotation": "none", **first_object}
    usual = {}
    for key, default in (("rotation", "none"), ("pallet", None)):
        values = Counter(row.cells.get(key, default) for row in draft.objects if not _is_invalid(row, key))
        usual[key] = values.most_common(1)[0][0] if values else default
    return usual


def turns(draft: Draft | None, first_object: Mapping[str, Any]) -> dict[int, str]:
    """How the objects of a list that is silent about it may turn, by their dimension."""
    usual = {n: start.layout.first_object.get("rotation", "none") for n, start in FOR_DIMENSION.items()}
    if draft and isinstance(habit := habits(draft, first_object)["rotation"], str):
        usual[draft.dimension] = habit
    return usual


def merged(draft: Draft, found: "Imported", pallet: int | None = None) -> Draft:
    """`pallet` is the type on which the objects travel, unless the list says."""
    # The container that a starting point comes with gives way to those of the first list.
    append = found.append and bool(draft.objects or not found.objects)
    draft = edits.with_dimension(draft, dimension_of(found))
    draft = relabelled(draft, Units(found.unit, found.weight_unit))
    if append:
        found = _beside_own_pallets(found, draft)
    draft = replace(draft, settings=_with_settings(draft, _settings_of(found)))
    is_silent = "pallets" not in found.settings and all(row.pallet is None for row in found.objects)
    for table in TABLES:
        if items := getattr(found, table):
            if not append:
                draft = edits.arranged(draft, table, [])
            rows = [Row.of(item) for item in items]
            if table == "objects":
                rows = edits.colored(draft, rows)
                if is_silent and pallet is not None and pallet < len(draft.listed("pallets")):
                    rows = [row.changed({"pallet": pallet}) for row in rows]
            draft = edits.inserted(draft, table, len(draft.rows(table)), rows)
    if any(None in container.size for container in found.containers):
        draft = edits.with_setting(draft, "objective", "strip")
    if _is_whole_problem(found):
        return draft
    draft = matched(draft)
    names_its_stock = any(container.material for container in found.containers)
    return stocked(draft) if found.objects and not names_its_stock else draft


def lacks_support(draft: Draft) -> bool:
    """Whether real cargo would be stacked on nothing."""
    return draft.dimension == 3 and bool(draft.objects) and not draft.settings.cells.get("support")


def with_safe_stacking(draft: Draft) -> Draft:
    return replace(
        draft,
        settings=draft.settings.changed(
            {**SAFE_STACKING, **draft.settings.cells, "support": SAFE_STACKING["support"]}
        ),
    )


def _beside_own_pallets(found: "Imported", draft: Draft) -> "Imported":
    """The job's pallet types keep their numbers, since its objects refer to them."""
    if not (brought := found.settings.get("pallets")):
        return found
    own = list(draft.listed("pallets"))
    kinds = own + [kind for kind in brought if kind not in own]
    objects = (
        row if row.pallet is None else replace(row, pallet=kinds.index(brought[row.pallet]))
        for row in found.objects
    )
    return replace(found, objects=tuple(objects), settings={**found.settings, "pallets": kinds})


def _settings_of(found: "Imported") -> Row:
    """In the form that the model holds them."""
    held = vars(ProblemFields((), (), **found.settings))
    return Row({key: held[key] for key in found.settings if key not in ("unit", "weight_unit")})


def _with_settings(draft: Draft, brought: Row) -> Row:
    """The job's own bands stay beside those of the list, and keep their thickness."""
    settings = draft.settings.changed(brought.cells)
    if "bands" in brought.cells:
        settings = settings.holding(
            "bands", FrozenDict({**brought.cells["bands"], **dict(draft.listed("bands"))})
        )
    return settings.without(key for key in brought.cells if settings.cells.get(key) in (None, (), {}))


def _is_invalid(row: Row, key: str) -> bool:
    return isinstance(row.cells.get(key), Invalid)


def _is_whole_problem(found: "Imported") -> bool:
    return bool(found.containers) and "objective" in found.settings
