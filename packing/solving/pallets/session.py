"""One solve of a problem with pallets: build them, load them, and try other ways while that may help."""

import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import prod

from packing.clock import CLOCK
from packing.model.errors import InputError
from packing.model.numbers import Number
from packing.model.placement import PackedContainer
from packing.model.problem import Problem
from packing.model.solution import Solution
from packing.plans.assemble import assemble
from packing.plans.pallets import locked_loads
from packing.plans.reasons import Reasons
from packing.search.run import Budget
from packing.solving.pallets.bounds import pallet_bound
from packing.solving.pallets.building import Style, build, styles
from packing.solving.pallets.loading import Loading
from packing.solving.session import Request, Session
from packing.validation import check

FOR_A_STYLE, FOR_BUILDING = 0.7, 0.75  # shares of the time left


class PalletSession:
    """As `Session`, which it runs for each lot of pallets and then for the containers."""

    def __init__(self, request: Request) -> None:
        problem, stop = request.problem, request.stop
        self._request, self._problem, self._began = request, problem, CLOCK.now()
        self._budget = Budget(request.seconds, request.iterations, stop.is_set if stop else lambda: False)
        reasons = Reasons(problem)
        self._counts = [
            0 if reasons.why_excluded(row) else kind.count for row, kind in enumerate(problem.objects)
        ]
        self._bound = pallet_bound(problem, self._counts)
        self._best: Solution | None = None
        self._errors: list[Exception] = []

    def solve(self, threads: int, seed: int, on_improve: Callable[[Solution], object] | None) -> Solution:
        self._threads, self._seed, self._on_improve = threads, seed, on_improve
        budget, ways = self._budget, styles(self._problem)
        if (start := self._request.start) is not None:
            self._offer(start.containers, start.pallets)
        else:
            self._attempt(ways[0], budget.part(1, 0))
        # A plan's steps take time outside any search, and as long again for each further plan.
        budget.seconds -= (CLOCK.now() - self._began) / 2
        for number, style in enumerate(ways if self._request.method != "decode" else ()):
            proven = self._best is not None and self._best.optimal
            if budget.spend() and not (number and proven):
                self._attempt(
                    style,
                    budget.part(1 if proven or number == len(ways) - 1 else FOR_A_STYLE),
                    ties=not number,
                )
        if self._best is None:
            raise self._errors[0]
        return replace(self._best, seconds=self._elapsed())

    def _attempt(self, style: Style, budget: Budget, *, ties: bool = False) -> None:
        problem = self._problem
        locked = locked_loads(problem)[1]
        taken = Counter(row for pallet in locked for row in pallet.objects)
        counts = [max(count - taken[row], 0) for row, count in enumerate(self._counts)]
        pallets = [*locked, *build(problem, counts, style, self._solved, budget.part(FOR_BUILDING))]
        if self._best is not None and budget.stopped():
            return
        loose = [
            count * (kind.pallet is None) for kind, count in zip(problem.objects, self._counts, strict=True)
        ]
        loading = Loading(problem, pallets, loose)
        try:
            self._offer(*loading.as_pallets(self._solved(loading.problem, budget)), ties=ties)
        except InputError as error:  # these pallets do not complete a lock
            self._errors.append(error)

    def _solved(self, problem: Problem, budget: Budget) -> Solution:
        seconds, iterations = max(budget.seconds_left, 0), max(budget.iterations_left, 0)
        session = Session(
            self._request._replace(problem=problem, start=None, seconds=seconds, iterations=iterations)
        )
        solution = session.solve(self._threads, self._seed, None)
        budget.spend(session.spent)
        return solution

    def _offer(
        self, containers: Sequence[PackedContainer], pallets: Sequence[PackedContainer], *, ties: bool = False
    ) -> None:
        """Keep the plan if it is the best yet or, with `ties`, as good in value."""
        solution = assemble(self._problem, containers, self._bound, 0.0, pallets)
        if self._problem.objective != "knapsack" and any(
            self._counts[one.object] for one in solution.unplaced
        ):
            solution = replace(solution, bound=0, optimal=False)
        if self._best is not None and (_rank(solution), not ties) > (_rank(self._best), False):
            return
        if faults := check(solution):
            message = f"A fault in Orthopack: a plan failed validation ({faults[0]})."
            self._errors.append(RuntimeError(message))
            warnings.warn(f"{message} It was set aside.", RuntimeWarning, stacklevel=1)
            return
        self._best = solution
        if self._on_improve is not None:
            self._on_improve(replace(solution, seconds=self._elapsed()))

    def _elapsed(self) -> float:
        return round(CLOCK.now() - self._began, 3)


def _rank(solution: Solution) -> tuple[Fraction, Number, int]:
    """Less is better."""
    problem = solution.problem
    if problem.objective == "knapsack":
        return Fraction(0), -solution.value, len(solution.containers)
    left_out = sum(
        one.count * prod(map(Fraction, problem.objects[one.object].size)) for one in solution.unplaced
    )
    return Fraction(left_out), solution.value, 0
