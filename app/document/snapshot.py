"""A document as autosave keeps it. Unlike the real format, this holds half-typed rows too."""

from collections.abc import Iterable
from dataclasses import replace
from json import JSONDecodeError
from pathlib import Path
from typing import Any, NamedTuple

from packing import InputError, Lock, PackedContainer, Placement
from packing.formats import document

from .cells import as_json, from_json
from .dialect import Units
from .draft import Draft
from .row import Row
from .state import State

FORMAT = "orthopack-autosave/1"


class Snapshot(NamedTuple):
    state: State
    path: Path | None
    title: str


def dumps(snapshot: Snapshot) -> str:
    state = snapshot.state
    return as_json(
        {
            "format": FORMAT,
            "path": snapshot.path and str(snapshot.path),
            "title": snapshot.title,
            "plan": state.plan and document.dumps(state.plan, one_line=True),
            "draft": None if state.current_plan else _draft_as_json(state.draft),
            "showing": state.draft.showing,
        }
    )


def loads(text: str) -> Snapshot:
    try:
        data = from_json(text)
        if data["format"] != FORMAT:
            raise InputError("The autosaved file comes from a newer Orthopack.")
        plan = document.loads(data["plan"]) if data["plan"] else None
        state = State.of(plan) if plan else State(_draft(data["draft"]))
        if plan and data["draft"]:
            state = replace(state, draft=_draft(data["draft"]))  # the plan is out of date
        state = state.showing(Units(*data.get("showing", ())))
        return Snapshot(state, Path(data["path"]) if data["path"] else None, data["title"])
    except (JSONDecodeError, KeyError, TypeError) as error:
        raise InputError("The autosaved file is damaged.") from error


def _draft_as_json(draft: Draft) -> dict[str, Any]:
    return {
        "dimension": draft.dimension,
        "settings": draft.settings.cells,
        "containers": [row.cells for row in draft.containers],
        "objects": [row.cells for row in draft.objects],
        "locked": [
            [lock.type, lock.placements, lock.closed, *([one.type, one.placements] for one in lock.pallets)]
            for lock in draft.locked
        ],
    }


def _draft(data: dict[str, Any]) -> Draft:
    return Draft(
        data["dimension"],
        Row(data["settings"]),
        tuple(map(Row, data["containers"])),
        tuple(map(Row, data["objects"])),
        tuple(_lock(*each) for each in data["locked"]),
    )


def _lock(kind: int, pieces: Iterable[Any], closed: bool, *pallets: Any) -> Lock:
    built = (PackedContainer(pallet, _placements(cartons)) for pallet, cartons in pallets)
    return Lock(kind, _placements(pieces), closed, built)


def _placements(pieces: Iterable[Any]) -> tuple[Placement, ...]:
    return tuple(Placement(*piece) for piece in pieces)
