"""A document as autosave keeps it. Unlike the real format, this holds half-typed rows too."""

import json
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from app.document.cells import Invalid
from app.document.document import State
from app.document.draft import Draft
from app.document.row import Row
from packing import InputError, Lock, Placement
from packing.formats import document
from packing.model.numbers import as_text

FORMAT = "orthopack-autosave/1"


class Snapshot(NamedTuple):
    state: State
    path: Path | None
    title: str


def dumps(snapshot: Snapshot) -> str:
    state = snapshot.state
    return json.dumps(
        {
            "format": FORMAT,
            "path": snapshot.path and str(snapshot.path),
            "title": snapshot.title,
            "plan": state.plan and document.dumps(state.plan, one_line=True),
            "draft": None if state.current_plan else _draft_as_json(state.draft),
        },
        default=lambda number: {"decimal": as_text(number)},
    )


def loads(text: str) -> Snapshot:
    try:
        data = json.loads(text, object_hook=_tagged)
        if data["format"] != FORMAT:
            raise InputError("The autosaved file comes from a newer Orthopack.")
        plan = document.loads(data["plan"]) if data["plan"] else None
        state = State.of(plan) if plan else State(_draft(data["draft"]))
        if plan and data["draft"]:
            state = replace(state, draft=_draft(data["draft"]))  # the plan is out of date
        return Snapshot(state, Path(data["path"]) if data["path"] else None, data["title"])
    except (json.JSONDecodeError, KeyError, TypeError) as error:
        raise InputError("The autosaved file is damaged.") from error


def _draft_as_json(draft: Draft) -> dict[str, Any]:
    return {
        "dimension": draft.dimension,
        "settings": _row_as_json(draft.settings),
        "containers": list(map(_row_as_json, draft.containers)),
        "objects": list(map(_row_as_json, draft.objects)),
        "locked": [[lock.type, lock.placements, lock.closed] for lock in draft.locked],
    }


def _row_as_json(row: Row) -> dict[str, Any]:
    return {key: {"invalid": cell} if isinstance(cell, Invalid) else cell for key, cell in row.cells.items()}


def _tagged(entry: dict[str, Any]) -> Any:
    if "decimal" in entry:
        return Decimal(entry["decimal"])
    return Invalid(*entry["invalid"]) if "invalid" in entry else entry


def _draft(data: dict[str, Any]) -> Draft:
    return Draft(
        data["dimension"],
        _row(data["settings"]),
        tuple(map(_row, data["containers"])),
        tuple(map(_row, data["objects"])),
        tuple(Lock(kind, _placements(pieces), closed) for kind, pieces, closed in data["locked"]),
    )


def _row(cells: dict[str, Any]) -> Row:
    return Row({key: tuple(cell) if isinstance(cell, list) else cell for key, cell in cells.items()})


def _placements(pieces: Iterable[list[Any]]) -> tuple[Placement, ...]:
    return tuple(Placement(row, tuple(position), tuple(size)) for row, position, size in pieces)
