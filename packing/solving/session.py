"""One solve, from the grid to the validated solution."""

import threading
import warnings
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from packing.clock import CLOCK
from packing.grid.grid import Grid
from packing.grid.plan import Plan, load_totals, score
from packing.model.problem import Problem
from packing.model.solution import Solution
from packing.plans.assemble import assemble
from packing.search.bounds import quick_bound, stated_bound
from packing.search.cartons import suits_cartons
from packing.search.finishing import finish_loads
from packing.search.run import Budget, Record, Run
from packing.solving.progress import Reporter
from packing.solving.strategy import search
from packing.validation import check

# What finishing and validating a plan take, in seconds. The search ends that much early.
FINISHING_A_PIECE, FINISHING_A_LOAD = 7e-6, 3e-5
SAWING_A_PIECE = 60e-6  # more, for parts that are arranged through their cuts
EXPLAINING_A_ROW, EXPLAINING_A_TYPE = 5e-6, 12e-6  # that is left out
LATE = 0.15  # seconds past that, from which a large plan is finished only as far as the rules need
SPARE_PLANS = 8  # the latest, to fall back on should the best fail validation


class Request(NamedTuple):
    """What to solve, and within which limits."""

    problem: Problem
    start: Solution | None
    seconds: float
    iterations: float
    stop: threading.Event | None
    method: str


class Session:
    def __init__(self, request: Request) -> None:
        problem, start, seconds, iterations, stop, method = request
        self._began, self._seconds, self._method = CLOCK.now(), seconds, method
        self._reporter: Reporter | None = None
        self._stop, self._has_whole_plan = stop, False
        self._budget = Budget(seconds, iterations, self._stopped)
        self._problem, self._start = problem, start.containers if start else ()
        # The paper's methods take the rows as they are written.
        self._grid = Grid(problem, self._start, merge=method == "auto")
        self._record = Record(self._grid.instance, self._on_better)
        self._first_plans: list[Plan] = []
        self._latest_plans: deque[Plan] = deque(maxlen=SPARE_PLANS)
        self._validated: tuple[Plan, Solution] | None = None
        self._faults: list[str] = []

    @property
    def spent(self) -> int:
        """Iterations."""
        return self._budget.spent

    def solve(self, threads: int, seed: int, on_improve: Callable[[Solution], object] | None) -> Solution:
        if on_improve is None:
            self._search(threads, seed)
            return self._final_solution()
        self._reporter = Reporter(self._grid.instance, self._solution, on_improve)
        with self._reporter:
            self._search(threads, seed)
        return self._reporter.finish(self._record.plan, self._final_solution)

    def _search(self, threads: int, seed: int) -> None:
        grid, record = self._grid, self._record
        if grid.instance.pieces == 0:
            record.raise_bound(0)
            return
        # The choice of cartons proves its own bound, in less time.
        if self._method != "auto" or self._problem.locked or not suits_cartons(grid.instance):
            record.raise_bound(quick_bound(grid.instance))
        locks = [(grid.load_of(lock), lock.closed) for lock in self._problem.locked]
        loads = {id(packed): packed for packed in self._start}
        known = {key: grid.load_of(packed) for key, packed in loads.items()}
        record.plan = tuple(known[id(packed)] for packed in self._start) or tuple(load for load, _ in locks)
        record.score = score(grid.instance, record.plan)
        if record.plan:
            self._on_better(record.plan)
        search(Run(record, self._budget, seed % 2**63, threads), self._method, locks)

    def _stopped(self) -> bool:
        failed = self._reporter is not None and self._reporter.failed
        # A part of the budget may have been cut before the plan, and so the time to finish it, was known.
        late = self._has_whole_plan and self._budget.seconds_left <= 0
        return failed or late or (self._stop is not None and self._stop.is_set())

    def _on_better(self, plan: Plan) -> None:
        (self._first_plans if len(self._first_plans) < 2 else self._latest_plans).append(plan)
        self._has_whole_plan = (
            bool(self._record.plan) and not self._record.score.left_out and not self._problem.locked
        )
        sawn = self._problem.guillotine or self._problem.dimension == 1
        a_piece = FINISHING_A_PIECE + SAWING_A_PIECE * sawn
        finishing = sum(FINISHING_A_LOAD + a_piece * len(load.turns) for load in plan)
        left_out = max(len(self._problem.objects) - sum(len(load.turns) * load.copies for load in plan), 0)
        types = min(left_out, len(self._grid.instance.demand))
        self._budget.seconds = (
            self._seconds - finishing - EXPLAINING_A_ROW * left_out - EXPLAINING_A_TYPE * types
        )
        if self._reporter is not None:
            self._reporter.post(plan)

    def _final_solution(self) -> Solution:
        """That of the best plan or, should it fail validation, of the best earlier one that passes."""
        solution = self._solution(self._record.plan)
        if solution is None:
            earlier = [*self._latest_plans, *self._first_plans, *(self._validated or ())[:1]]
            earlier.sort(key=lambda plan: score(self._grid.instance, plan))
            solution = next(filter(None, map(self._solution, earlier)), None) or self._locks_alone()
            message = f"A fault in Orthopack: its best plan failed validation ({self._faults[0]})."
            warnings.warn(f"{message} This is the last valid one.", RuntimeWarning, stacklevel=1)
        return solution

    def _solution(self, plan: Plan) -> Solution | None:
        """None if the plan fails validation."""
        bound = self._grid.objective_number(stated_bound(self._grid.instance, plan, self._record.bound))
        # After a stop, the plan is often the one last reported, and a large one is slow to validate.
        if not (self._validated and self._validated[0] is plan and self._validated[1].bound == bound):
            solution = assemble(self._problem, self._grid.packed_containers(self._finished(plan)), bound, 0.0)
            if faults := check(solution):
                self._faults.append(faults[0])
                return None
            self._validated = plan, solution
        return replace(self._validated[1], seconds=round(CLOCK.now() - self._began, 3))

    def _locks_alone(self) -> Solution:
        plan = tuple(map(self._grid.load_of, self._problem.locked))
        bound = self._grid.objective_number(stated_bound(self._grid.instance, plan))
        solution = assemble(self._problem, self._grid.packed_containers(self._finished(plan)), bound, 0.0)
        return replace(solution, seconds=round(CLOCK.now() - self._began, 3))

    def _finished(self, plan: Plan) -> Plan:
        """The locked loads first, then each material together and its fullest first."""
        instance, locks = self._grid.instance, len(self._problem.locked)
        materials = [kind.material for kind in self._problem.containers]
        first_of = {material: row for row, material in reversed(list(enumerate(materials)))}
        free = plan[locks:]
        volumes = load_totals(instance, free, instance.volume_array)
        order = sorted(
            range(len(free)), key=lambda at: (first_of[materials[free[at].container]], -volumes[at])
        )
        hurried = self._budget.seconds_left < -LATE or (self._stop is not None and self._stop.is_set())
        return (
            *finish_loads(instance, plan[:locks], movable=False),
            *finish_loads(instance, [free[at] for at in order], hurried=hurried),
        )
