"""A draft with its plan, and what an edit of the draft does to that plan."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import packing
from packing import InputError, Problem, Solution
from packing.model.solution import Unplaced
from packing.plans.carrying import carried_over, late_rows

from .dialect import Units
from .draft import Draft
from .totals import totals

LATE = "added after this plan was made"
# A plan is not valid while a piece with one of these is left out and its fellows are placed.
BINDING = ("group", "grain_match")


@dataclass(frozen=True, eq=False)
class State:
    draft: Draft
    plan: Solution | None = None
    planned: Draft | None = None  # the draft that the plan answers
    grown_from: "State | None" = None  # the plan as it was made, if pieces have been added since

    @staticmethod
    def of(content: Problem | Solution) -> "State":
        if isinstance(content, Problem):
            return State(Draft.of(content))
        draft = Draft.of(content.problem)
        return State(draft, content, draft)

    @property
    def out_of_date(self) -> bool:
        return self.plan is not None and self.planned is not self.draft

    @property
    def current_plan(self) -> Solution | None:
        return None if self.out_of_date else self.plan

    @property
    def late_pieces(self) -> int:
        """How many were added to the tables after the plan was made, and wait for a place."""
        before = self.plan_before_late_pieces
        return _listed(problem) - _accounted(before) if before and (problem := self.draft.problem) else 0

    @cached_property
    def plan_before_late_pieces(self) -> Solution | None:
        """The plan without a word of them, if there are any. They may also have been saved with it."""
        plan = self.grown_from.plan if self.grown_from else self.current_plan
        if plan is None or not (self.grown_from or any(row.reason == LATE for row in plan.unplaced)):
            return None
        return replace(plan, unplaced=tuple(row for row in plan.unplaced if row.reason != LATE))

    def write(self, path: Path) -> None:
        """Write the problem, with its plan unless that is out of date. Any thread may."""
        content = self.current_plan or self.draft.problem
        if content is None:
            raise InputError(self.draft.fault.message if self.draft.fault else "")
        packing.write(content, path)

    def showing(self, units: Units) -> "State":
        if units == self.draft.showing:
            return self
        draft = replace(self.draft, showing=units)
        return replace(self, draft=draft, planned=draft if self.planned is self.draft else self.planned)

    def with_draft(self, draft: Draft) -> "State":
        """A plan stays current through new names and colours, more pieces, and an edit that is typed back."""
        made = self.grown_from or self
        plan, planned = made.plan, made.planned
        if plan is None or planned is None or planned is draft:
            return State(draft, plan, planned)
        if draft.same_rules(planned) and draft.problem is not None:
            return State(draft, replace(plan, problem=draft.problem), draft)
        if (carried := _carried(plan, planned, draft)) is None:
            return State(draft, plan, planned)
        origin, late = State(planned, plan, planned), Counter(late_rows(carried))
        if any(getattr(carried.problem.objects[row], name) for row in late for name in BINDING):
            return State(draft, plan, planned, origin)
        unplaced = sorted([*carried.unplaced, *(Unplaced(row, count, LATE) for row, count in late.items())])
        return State(draft, replace(carried, unplaced=tuple(unplaced)), draft, origin)


def _carried(plan: Solution, planned: Draft, draft: Draft) -> Solution | None:
    """The plan in the rows of the draft, if the only change is more pieces."""
    if not replace(draft, objects=(), locked=()).same_rules(replace(planned, objects=(), locked=())):
        return None
    if totals(draft.objects, draft.dimension).pieces <= _listed(plan.problem) or draft.problem is None:
        return None
    before, now = _articles(plan.problem), _articles(draft.problem)
    if any(now.get(article, count) < count for article, count in before.items()):
        return None  # or another article of the same size would take its place unasked
    try:
        return carried_over(plan, draft.problem)
    except InputError:
        return None


def _articles(problem: Problem) -> Counter[tuple[str, ...]]:
    pieces = Counter[tuple[str, ...]]()
    for row in problem.objects:
        pieces[row.name, row.code, row.color] += row.count
    return pieces


def _listed(problem: Problem) -> int:
    return sum(row.count for row in problem.objects)


def _accounted(plan: Solution) -> int:
    placed = sum(load.pieces for load in (*plan.containers, *plan.pallets)) - len(plan.pallets)
    return placed + sum(row.count for row in plan.unplaced)
