"""The open document: its draft, its plan, the file that they came from, and undo."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from packing import Solution

from . import edits
from .columns import Table
from .draft import Draft
from .locks import Renumbering, locked_pieces, with_sound_locks
from .state import State
from .units import Lens

# Steps share their unchanged rows, so this mostly limits how many large plans are held.
UNDO_STEPS = 300


class Step(NamedTuple):
    text: str
    state: State


class Document:
    """Calls `listeners` after every change, and `resets` first when another document is loaded."""

    def __init__(self, state: State) -> None:
        self.listeners: list[Callable[[], None]] = []
        self.resets: list[Callable[[], None]] = []
        self.lens = Lens()
        self.start(state)

    def start(self, state: State, path: Path | None = None, *, title: str = "", saved: bool = True) -> None:
        self.state = state
        self.path = path
        self.unlocked = 0  # pieces that the last edit had to unlock
        self._title = title
        self._saved = state if saved else None
        self._past: list[Step] = []
        self._future: list[Step] = []
        for reset in self.resets:
            reset()
        self._announce()

    @property
    def draft(self) -> Draft:
        return self.state.draft

    @property
    def title(self) -> str:
        return self.path.name if self.path else self._title or self.draft.setting("name") or "Untitled"

    @property
    def modified(self) -> bool:
        return self.state is not self._saved

    @property
    def undo_text(self) -> str:
        return self._past[-1].text if self._past else ""

    @property
    def redo_text(self) -> str:
        return self._future[-1].text if self._future else ""

    def shown(self, plan: Solution | None) -> Solution | None:
        """A plan in the units on show, for the views and the reports."""
        return self.lens.shown(plan, self.draft.showing)

    def edit(self, text: str, draft: Draft) -> None:
        """Change the problem. The plan goes out of date, unless it still answers the new draft."""
        if draft == self.draft:
            return
        draft = with_sound_locks(draft)
        unlocked = locked_pieces(self.draft) - locked_pieces(draft)
        self._push(text, self.state.with_draft(draft), unlocked)

    def reorder(self, text: str, table: Table, order: Sequence[int]) -> None:
        """Sort or move rows. The plan follows them."""
        draft = edits.arranged(self.draft, table, order)
        plan = self.state.current_plan
        if plan is None or draft == self.draft or draft.problem is None:
            self.edit(text, draft)
        else:
            plan = Renumbering(table, edits.places(order), len(order), len(order)).plan(plan, draft.problem)
            self._push(text, State(draft, plan, draft))

    def solved(self, text: str, plan: Solution, planned: Draft) -> None:
        """Take a search's plan. The user may have edited the draft since the search began."""
        self._push(text, State(planned, plan, planned).with_draft(self.draft))

    def edit_plan(self, text: str, plan: Solution) -> None:
        """Take a plan in the document's own units that was changed by hand, with its locks."""
        draft = replace(self.draft, locked=plan.problem.locked)
        self._push(text, State(draft, plan, draft))

    def restore(self, text: str, state: State) -> None:
        self._push(text, state)

    def undo(self) -> None:
        self._travel(self._past, self._future)

    def redo(self) -> None:
        self._travel(self._future, self._past)

    def save(self, path: Path) -> None:
        self.state.write(path)
        self.mark_saved(self.state, path)

    def mark_saved(self, state: State, path: Path) -> None:
        """`state` has been written. The user may have edited on meanwhile."""
        self.path, self._saved, self.unlocked = path, state, 0
        self._announce()

    def _push(self, text: str, state: State, unlocked: int = 0) -> None:
        self._past = [*self._past[1 - UNDO_STEPS :], Step(text, self.state)]
        self._future = []
        self.state, self.unlocked = state, max(unlocked, 0)
        self._announce()

    def _travel(self, source: list[Step], target: list[Step]) -> None:
        if source:
            step = source.pop()
            target.append(Step(step.text, self.state))
            self.state, self.unlocked = step.state, 0
            self._announce()

    def _announce(self) -> None:
        for listener in self.listeners:
            listener()
