"""Plans some containers of the best plan afresh, or all of them, and keeps what is no worse."""

from math import gcd, inf

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import score
from packing.search.bounds.inequality import Inequality, bound_from, prices_of
from packing.search.bounds.quick import simple_inequalities
from packing.search.bounds.shapes import wanted_turns
from packing.search.patterns.diving import Effort, dive
from packing.search.patterns.fleets import cheaper_fleet
from packing.search.patterns.master import TOLERANCE, Goal, Master
from packing.search.patterns.parts import Part, free_part
from packing.search.patterns.pattern import Floats, Order, Pattern, Usage, shares
from packing.search.patterns.sequential import pack_in_sequence
from packing.search.patterns.source import Source
from packing.search.run import Run

LEFT_OUT = 10.0  # what leaving out a piece of a plan that held it costs, in the dearest containers
PRICE_AS_TIE = 1e-4  # the weight of prices, when packing more comes first
FINEST_STEP = 1e-4
COMBINATION_WORK = 50_000
MOST_KEPT_PATTERNS = 400


def complete_goal(instance: Instance, typical_price: int) -> Goal:
    """Pack everything, as cheaply as can be."""
    exact = prices_of(instance)
    whole = typical_price or max(exact) or 1
    prices, step = shares(exact, whole), gcd(*exact) / whole
    penalties = np.full(len(instance.demand), LEFT_OUT * max(1.0, prices.max()))
    return Goal(prices, penalties, step if step >= FINEST_STEP else 0.0)


class Replanner:
    """Holds a current plan, which may drift among plans as good as the record."""

    def __init__(self, run: Run, source: Source, smoothing: float) -> None:
        self.run, self.instance, self.source, self.smoothing = run, run.instance, source, smoothing
        self.random = np.random.default_rng(run.seed)
        self.usage: Usage = []
        self._kept: list[Pattern] = []  # patterns of the last program, which give the next a start
        self._score = score(self.instance, ())
        self._volumes = shares(self.instance.volumes, max(self.instance.room_volumes))
        self._rooms = shares(self.instance.room_volumes)
        self._values = shares(self.instance.values)
        self._by_value = self.instance.objective == "knapsack"

    def start(self) -> None:
        """Go on from the record, if it is better than the current plan."""
        plan = self.run.record.plan
        if self.run.record.score < self._score:
            self.usage, self._score = self.source.layouts.usage(plan), score(self.instance, plan)
        self.source.layouts.forget_all_but([pattern for pattern, _ in self.usage] + self._kept)

    def repack(self, most_containers: float) -> Usage:
        """Pack some containers again in sequence. Gives the attempt, whether it was kept or not."""
        part = self._free(len(self.instance.demand), most_containers)
        usage = self._in_sequence(part.order.copy())
        self._finish(part, usage)
        return usage

    def change_fleet(self, most_containers: float) -> None:
        """Pack some containers again, into a cheaper set that has the room."""
        part = self._free(len(self.instance.demand), most_containers)
        price = sum(self.instance.costs[pattern.container] * copies for pattern, copies in part.freed)
        if (fleet := cheaper_fleet(self.instance, part.order, price, self.random)) is not None:
            self._finish(part, self._in_sequence(Order(part.order.demand.copy(), fleet)))

    def replan(self, most_types: int, effort: Effort) -> None:
        """Seek a better plan for some containers by column generation and diving."""
        part = self._free(most_types, inf)
        if self._by_value or part.left_out.any():
            goal = self._packing_goal(part, self._values if self._by_value else self._volumes)
        else:
            prices = prices_of(self.instance)
            paid = sum(prices[pattern.container] * copies for pattern, copies in part.freed)
            goal = complete_goal(self.instance, paid // part.containers)
        self._solve(part, part.order, goal, goal.cost(part.freed, part.left_out), effort)

    def squeeze(self, most_types: int, most_containers: float, effort: Effort | None) -> None:
        """Fill some containers fuller at the expense of the emptiest: by diving, or else in sequence."""
        part = self._free(most_types, most_containers)
        if part.containers < 2 or self._by_value or part.left_out.any():
            return
        others = Order(part.order.demand, np.zeros_like(part.order.stock))
        for pattern, copies in part.freed:
            others.stock[pattern.container] += copies
        emptiest = part.freed[0][0]
        others.stock[emptiest.container] -= 1
        if effort is None:
            self._finish(part, self._in_sequence(others.copy()))
            return
        goal = self._packing_goal(part, self._volumes)._replace(prices=np.zeros(len(others.stock)))
        # An equal plan is welcome: it moves the pieces about.
        self._solve(part, others, goal, emptiest.worth(goal.penalties) + 20 * TOLERANCE, effort)

    def is_last_emptiest(self) -> bool:
        """Whether the last container plainly cannot hold less."""
        self.start()
        instance, used = self.instance, sum(copies for _, copies in self.usage)
        if used < 2 or self._by_value:
            return True
        smallest = min(instance.volumes[kind] for kind in np.flatnonzero(instance.demand).tolist())
        least = max(smallest, instance.total_volume - (used - 1) * max(instance.room_volumes))
        return min(pattern.total(instance.volumes) for pattern, _ in self.usage) <= least

    def _free(self, most_types: int, most_containers: float) -> Part:
        self.start()
        return free_part(self.instance, self.usage, most_types, most_containers, self.random)

    def _packing_goal(self, part: Part, worth: Floats) -> Goal:
        """Pack the most `worth`."""
        loads = [pattern.worth(worth) for pattern, _ in part.freed]
        typical = max(*loads, worth[part.order.demand > 0].max(), 1e-200)
        return Goal(PRICE_AS_TIE * shares(prices_of(self.instance)), worth / typical, 0.0)

    def _solve(self, part: Part, planned: Order, goal: Goal, upper: float, effort: Effort) -> None:
        """Dive on `planned`, the part's order or less, and pack what that leaves in sequence."""
        budget, record = self.run.budget, self.run.record
        master = Master(self.source, goal, planned, self._likely_duals(goal, planned), self.smoothing)
        master.add(pattern for pattern, _ in part.freed)
        master.add(pattern for pattern in self._kept if planned.repeats(pattern))
        floor = master.settle(budget, 0.0, upper - goal.step + TOLERANCE, effort.root_rounds)
        is_whole = all(map(np.array_equal, planned, (self.instance.demand, self.instance.stock)))
        if is_whole and master.proof:
            self._prove(Inequality.from_floats(*master.proof))
        if floor is None:
            return
        if is_whole:
            self._kept = [pattern for pattern, _ in master.used()] + master.patterns[-MOST_KEPT_PATTERNS:]
        was_proven = record.proven
        for usage in dive(master, floor, upper, effort, self.random, budget):
            part = part._replace(freed=self._finish(part, usage))
            if record.proven and not was_proven:
                return

    def _likely_duals(self, goal: Goal, order: Order) -> Floats:
        """Volume at the best price in stock; where prices only break ties, what leaving a piece out costs."""
        stocked = (order.stock > 0) & (self._rooms > 0)
        if goal.prices.max() <= PRICE_AS_TIE or not stocked.any():
            return goal.penalties
        return self._volumes * (goal.prices[stocked] / self._rooms[stocked]).min()

    def _prove(self, inequality: Inequality) -> None:
        simple = simple_inequalities(self.instance, wanted_turns(self.instance))
        self.run.record.raise_bound(bound_from(self.instance, [inequality, *simple], COMBINATION_WORK))

    def _in_sequence(self, order: Order) -> Usage:
        budget = self.run.budget
        return pack_in_sequence(self.instance, order, self.source.packer(order.demand, budget), budget.spend)

    def _finish(self, part: Part, usage: Usage) -> Usage:
        """Complete `usage`, and let it replace what was freed unless it is worse. Gives the winner."""
        left, layouts = part.order.copy(), self.source.layouts
        for pattern, copies in usage:
            left.take(pattern, copies)
        usage = usage + self._in_sequence(left)
        before, after = (score(self.instance, layouts.plan(one)) for one in (part.freed, usage))
        if after > before:
            return part.freed
        self.usage = part.rest + usage
        if after < before:
            plan = layouts.plan(self.usage)
            self._score = score(self.instance, plan)
            self.run.record.offer(plan)
        return usage
