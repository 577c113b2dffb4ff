"""Another unit, without a change to any value.

Where every number has an exact form in the new unit, the document is rewritten in it. Otherwise, as for
720 mm in inches, the document keeps its numbers, and the new unit is only shown.
"""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Context
from fractions import Fraction

import packing
from packing import InputError, Problem, Solution
from packing.model.units import ratio, to_number
from packing.plans.assemble import assemble

from .dialect import Units
from .draft import Draft
from .scaling import Scaling
from .state import State

# A plan is shown through factors of this many digits, for lengths and for weights: with more, its numbers
# would be too long for a problem. All is scaled alike, so what touches still touches.
_FACTORS = (Context(prec=7), Context(prec=6))


def relabelled(draft: Draft, units: Units) -> Draft:
    """The same numbers under other names."""
    if units == draft.units:
        return draft
    settings = draft.settings.holding("unit", units.length).holding("weight_unit", units.weight)
    unchanged = (
        shown * (old == new) for shown, old, new in zip(draft.showing, draft.units, units, strict=True)
    )
    return replace(draft, settings=settings, showing=Units(*unchanged))


def in_unit(state: State, measure: str, unit: str) -> State:
    """Raises `InputError` for a unit that is not known."""
    draft, plan = state.draft, state.current_plan
    units = draft.units._replace(**{measure: unit})
    if units == draft.units:
        return state.showing(draft.showing._replace(**{measure: ""}))
    scaling = Scaling(*map(ratio, draft.units, units))
    rewritten = relabelled(scaling.draft(draft), units)
    if scaling.exact and (rewritten.problem or not draft.problem):
        if not (plan and rewritten.problem):
            return State(rewritten, state.plan, state.planned)
        plan = scaling.plan(plan, rewritten.problem)
        if scaling.exact:
            return State(rewritten, plan, rewritten)
    return state.showing(draft.showing._replace(**{measure: unit}))


def as_last_shown(state: State, units: Sequence[str]) -> State:
    """With the units that were on show before, unless the file's own are no longer known ones."""
    try:
        list(map(ratio, state.draft.units, units))
    except InputError:
        return state
    return state.showing(
        Units(*(shown if own else "" for own, shown in zip(state.draft.units, units, strict=False)))
    )


class Lens:
    """Gives the views and reports a plan in the units on show, and takes back their edits."""

    def __init__(self) -> None:
        self._units = Units()
        self._plans: tuple[Solution, Solution] | None = None  # as kept, and as shown
        self._problems: tuple[Problem, Problem] | None = None

    def shown(self, plan: Solution | None, showing: Units) -> Solution | None:
        if showing != self._units:
            self._units, self._plans, self._problems = showing, None, None
        if plan is None or not any(showing):
            return plan
        if self._plans is None or self._plans[0] is not plan:
            self._plans = plan, self._scaled(plan)
        return self._plans[1]

    def kept(self, edited: Solution) -> Solution:
        """An edit of the plan last shown, in the document's units. Raises `InputError` if it has none."""
        if self._plans is None or self._plans[0] is self._plans[1]:
            return edited
        before, shown = self._plans
        back = Scaling(*(1 / factor for factor in self._factors(before.problem)))
        problem = before.problem
        if edited.problem is not shown.problem:
            problem = replace(problem, locked=back.locks(edited.problem.locked))
        known = dict(zip(map(id, shown.containers), before.containers, strict=True))
        loads = [known.get(id(load)) or back.loads((load,))[0] for load in edited.containers]
        plan = assemble(problem, loads, before.bound, before.seconds, back.loads(edited.pallets))
        if not back.exact and packing.check(plan):
            raise InputError(f"That place has no exact value in {problem.unit}, the document's own unit.")
        self._plans, self._problems = (plan, edited), (problem, edited.problem)
        return plan

    def _scaled(self, plan: Solution) -> Solution:
        try:
            scaling = Scaling(*self._factors(plan.problem))
        except InputError:  # an earlier plan, in a unit that is not known
            return plan
        if self._problems is None or self._problems[0] is not plan.problem:
            draft = Draft.of(plan.problem)
            problem = relabelled(
                scaling.draft(draft), replace(draft, showing=self._units).dialect.shown
            ).problem
            if problem is None:  # it would have too many digits
                return plan
            self._problems = plan.problem, problem
        scaled = scaling.plan(plan, self._problems[1])
        value, bound = (to_number(round(Fraction(number), 3)) for number in (scaled.value, scaled.bound))
        return replace(scaled, value=value, bound=bound)

    def _factors(self, problem: Problem) -> list[Fraction]:
        exact = map(ratio, (problem.unit, problem.weight_unit), self._units)
        return [
            Fraction(digits.divide(*by.as_integer_ratio()))
            for digits, by in zip(_FACTORS, exact, strict=True)
        ]
