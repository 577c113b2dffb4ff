"""What a search works with: a budget of time and iterations, and the best plan so far."""

import threading
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from math import ceil, inf
from typing import Any

from packing.clock import CLOCK
from packing.grid.instance import Instance
from packing.grid.plan import Plan, Score, score
from packing.rules.declared import Declared, Rule, rules_of
from packing.rules.whole import plan_holds

HEAD_START = 0.4  # of the time, that work may take before its pace is judged


class Budget:
    """Time and iterations. One iteration is a move of local search, or an object or block placed.

    A search calls `spend` between kernel calls of a few milliseconds. With no `seconds`, nothing
    that it is told depends on the clock, so its plans can be repeated.
    """

    def __init__(
        self, seconds: float = inf, iterations: float = inf, stopped: Callable[[], bool] = lambda: False
    ) -> None:
        self.seconds, self.iterations, self.stopped = seconds, iterations, stopped
        self.spent = 0
        self._start = CLOCK.now()
        self._parent: Budget | None = None

    def spend(self, iterations: int = 0) -> bool:
        """Count work done, and say whether more may follow."""
        self.spent += iterations
        if self._parent is not None:
            self._parent.spend(iterations)
        return self.iterations_left > 0 and self.seconds_left > 0 and not self.stopped()

    @property
    def seconds_left(self) -> float:
        return self.seconds - (CLOCK.now() - self._start)

    @property
    def iterations_left(self) -> float:
        return self.iterations - self.spent

    @property
    def progress(self) -> float:
        """The share used, from 0 to 1."""
        if self.seconds <= 0 or self.iterations <= 0:
            return 1.0
        return min(1.0, max((CLOCK.now() - self._start) / self.seconds, self.spent / self.iterations))

    def is_behind(self, done: float) -> bool:
        """Whether work that must be finished, of which this share is, has to hurry to end in time."""
        used = 1 - self.seconds_left / self.seconds if 0 < self.seconds < inf else float(self.seconds <= 0)
        return used >= HEAD_START + (1 - HEAD_START) * done or self.stopped()

    def part(self, share: float, most_iterations: float = inf) -> "Budget":
        """A share of what is left. What it spends is spent here too."""
        iterations = min(self.iterations_left * share if share else 0, most_iterations)
        # Whole iterations, since a kernel that is allowed half of one would never get on.
        iterations = ceil(iterations) if iterations < inf else inf
        part = Budget(self.seconds_left * share if share else 0, iterations, self.stopped)
        part._parent = self
        return part


class Record:
    """The best plan and the best bound. Any thread may offer to it.

    The bound is a proven least `Score.value` of any plan that packs all demand; for a knapsack, of
    any plan, so it is a negated upper bound.
    """

    def __init__(self, instance: Instance, on_better: Callable[[Plan], object] = lambda plan: None) -> None:
        self.instance, self.on_better = instance, on_better
        self.rules = rules_of(instance)
        self.plan: Plan = ()
        self.score: Score = score(instance, ())
        self.bound: float = -inf
        self.unbeatable = False  # proven so by trying everything, though the plan may leave pieces out
        self.learnt: dict[object, Any] = {}  # what a search takes up again in its next round
        self._lock = threading.Lock()
        self._gains: Counter[int] = Counter()  # by thread

    def offer(self, plan: Plan, *, tidier: bool = False) -> bool:
        """Keep `plan` if it is the best yet or, being `tidier`, as good, and its whole-load rules hold."""
        offered = score(self.instance, plan)
        if not (self._is_wanted(offered, tidier) and plan_holds(self.instance, self.rules, plan)):
            return False
        with self._lock:
            if not self._is_wanted(offered, tidier):
                return False
            self._gains[threading.get_ident()] += offered < self.score
            self.plan, self.score = plan, offered
        self.on_better(plan)
        return True

    def prefer(self, plan: Plan) -> None:
        """Keep `plan` unless its value is worse, whatever breaks ties. Only while no search runs."""
        offered = score(self.instance, plan)
        if offered[:2] <= self.score[:2] and plan_holds(self.instance, self.rules, plan):
            self.plan, self.score = plan, offered
            self.on_better(plan)

    def _is_wanted(self, offered: Score, tidier: bool) -> bool:
        return offered < self.score or (tidier and offered == self.score)

    def raise_bound(self, bound: float) -> None:
        with self._lock:
            self.bound = max(self.bound, bound)

    @property
    def own_gains(self) -> int:
        """How often the calling thread has bettered the plan."""
        return self._gains[threading.get_ident()]

    @property
    def proven(self) -> bool:
        """Whether the best plan's value meets the bound, or nothing can beat it."""
        return self.unbeatable or (self.score.left_out == 0 and self.score.value <= self.bound)


@dataclass(frozen=True)
class Run:
    """One search's view of a solve. A search is a function of a run: `while run.goes_on(work): ...`."""

    record: Record
    budget: Budget = field(default_factory=Budget)
    seed: int = 0
    threads: int = 1

    @property
    def instance(self) -> Instance:
        return self.record.instance

    @property
    def rules(self) -> Rule:
        return self.record.rules

    def goes_on(self, iterations: int = 0) -> bool:
        return self.budget.spend(iterations) and not self.record.proven

    def part(self, share: float, most_iterations: float = inf) -> "Run":
        return replace(self, budget=self.budget.part(share, most_iterations))

    def may_give_up(self) -> bool:
        """Whether to drop a first plan under way: the run is stopped, and has a whole plan already."""
        return bool(self.record.plan) and not self.record.score.left_out and self.budget.stopped()

    def until_proven(self) -> "Run":
        """All that is left, for a search with a record of its own. It ends when this one's is proven."""
        budget = self.budget.part(1)
        budget.stopped = lambda: self.budget.stopped() or self.record.proven
        return replace(self, budget=budget)

    def side_by_side(self, searches: Sequence[Callable[["Run"], object]]) -> None:
        """Run searches on a thread each, each with its own seed and all that is left of the budget.

        Against the clock they share one record. Under an iteration limit each keeps its own, and the
        earliest search wins a tie, so that the result does not depend on which thread ran faster.
        """
        if len(searches) == 1:
            searches[0](self)
            return
        failed = threading.Event()
        lanes: list[Run] = []
        for _ in searches:
            lanes.append(self._lane(lanes.copy(), failed))

        def guarded(search: Callable[[Run], object], lane: Run) -> None:
            try:
                search(lane)
            except BaseException:
                failed.set()
                raise

        with ThreadPoolExecutor(len(searches) - 1, "search") as pool:
            others = [pool.submit(guarded, *pair) for pair in zip(searches[1:], lanes[1:], strict=True)]
            guarded(searches[0], lanes[0])
            for other in others:
                other.result()
        for lane in lanes:
            self.record.offer(lane.record.plan)
            self.record.raise_bound(lane.record.bound)
            self.record.unbeatable |= lane.record.unbeatable
            if lane.record.proven:
                break
        self.budget.spend(lanes[0].budget.spent)

    def _lane(self, earlier: list["Run"], failed: threading.Event) -> "Run":
        record = self.record
        if self.budget.iterations < inf:
            record = Record(self.instance, self.record.on_better)
            record.plan, record.score, record.bound = self.record.plan, self.record.score, self.record.bound

        def stopped() -> bool:
            outrun = any(lane.record is not record and lane.record.proven for lane in earlier)
            return outrun or failed.is_set() or self.budget.stopped()

        budget = Budget(self.budget.seconds_left, self.budget.iterations_left, stopped)
        return Run(record, budget, self.seed * 1009 + len(earlier))


Search = Declared[Run]
