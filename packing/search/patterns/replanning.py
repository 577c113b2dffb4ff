"""Plans some containers of the best plan afresh, or all of them, and keeps what is no worse."""

from math import gcd, inf

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Plan, score
from packing.search.bounds.inequality import Inequality, bound_from, prices_of
from packing.search.bounds.quick import simple_inequalities
from packing.search.bounds.shapes import wanted_turns
from packing.search.patterns.diving import Effort, dive
from packing.search.patterns.master import TOLERANCE, Goal, Master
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
        self.kept: list[Pattern] = []  # patterns of the last program, which give the next a start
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

    def repack(self, most_containers: float) -> Usage:
        """Pack some containers again in sequence. Gives the attempt, whether it was kept or not."""
        self.start()
        rest, freed, order, _ = self._free(len(self.instance.demand), most_containers)
        usage = self._in_sequence(order.copy())
        self._finish(rest, freed, usage, order)
        return usage

    def replan(self, most_types: int, most_containers: float, effort: Effort) -> None:
        """Seek a better plan for some containers by column generation and diving."""
        self.start()
        rest, freed, order, left_out = self._free(most_types, most_containers)
        if self._by_value or left_out.any():
            goal = self._packing_goal(order, freed, self._values if self._by_value else self._volumes)
        else:
            prices = prices_of(self.instance)
            paid = sum(prices[pattern.container] * copies for pattern, copies in freed)
            goal = complete_goal(self.instance, paid // sum(copies for _, copies in freed))
        self._solve(goal, goal.cost(freed, left_out), (rest, freed), order, order, effort)

    def squeeze(self, most_types: int, most_containers: float, effort: Effort | None) -> None:
        """Fill some containers fuller at the expense of the emptiest."""
        self.start()
        rest, freed, order, left_out = self._free(most_types, most_containers)
        if sum(copies for _, copies in freed) < 2 or self._by_value or left_out.any():
            return
        others = Order(order.demand, np.zeros_like(order.stock))
        for pattern, copies in freed:
            others.stock[pattern.container] += copies
        emptiest = freed[0][0]
        others.stock[emptiest.container] -= 1
        if effort is None:
            self._finish(rest, freed, self._in_sequence(others.copy()), order)
            return
        for kind, count in emptiest.pieces:
            left_out[kind] = count
        goal = self._packing_goal(others, freed, self._volumes)._replace(prices=np.zeros(len(order.stock)))
        # An equal plan is welcome: it moves the pieces about.
        self._solve(goal, goal.cost([], left_out) + 20 * TOLERANCE, (rest, freed), others, order, effort)

    def is_last_emptiest(self) -> bool:
        """Whether the last container plainly cannot hold less."""
        self.start()
        instance, used = self.instance, sum(copies for _, copies in self.usage)
        if used < 2 or self._by_value:
            return True
        smallest = min(instance.volumes[kind] for kind in np.flatnonzero(instance.demand).tolist())
        least = max(smallest, instance.total_volume - (used - 1) * max(instance.room_volumes))
        return min(pattern.total(instance.volumes) for pattern, _ in self.usage) <= least

    def _free(self, most_types: int, most_containers: float) -> tuple[Usage, Usage, Order, np.ndarray]:
        """Split the plan: the emptiest container, loose ones and some others are freed, with pieces left out."""
        instance, random = self.instance, self.random
        spare = Order(instance.demand.copy(), instance.stock.copy())
        for pattern, copies in self.usage:
            spare.take(pattern, copies)
        missing = random.permutation(np.flatnonzero(spare.demand))
        if np.count_nonzero(instance.demand) > most_types:
            spare.demand[missing[most_types // 2 :]] = 0
        order, kinds = spare.copy(), set(np.flatnonzero(spare.demand).tolist())

        fills = np.array([sum(self._volumes[k] * n for k, n in pattern.pieces) for pattern, _ in self.usage])
        waste = np.maximum(self._rooms[[pattern.container for pattern, _ in self.usage]] - fills, 0.0)
        ranks = random.exponential(size=len(waste)) / (waste + waste.sum() / (2 * len(waste) + 1) + 1e-12)
        if len(fills):
            ranks[fills.argmin()] = -1.0
        rest, freed = [], []
        for at in np.argsort(ranks).tolist():
            pattern, copies = self.usage[at]
            taken = int(min(copies, most_containers))
            if taken and most_containers < inf:
                taken = 1 if not freed else int(random.integers(1, taken + 1))
            if (
                taken
                and len(freed) >= 2
                and len(kinds) + sum(k not in kinds for k, _ in pattern.pieces) > most_types
            ):
                taken = most_containers = 0
            if taken:
                kinds.update(kind for kind, _ in pattern.pieces)
                order.take(pattern, -taken)
                freed.append((pattern, taken))
                most_containers -= taken
            if taken < copies:
                rest.append((pattern, copies - taken))
        return rest, freed, order, spare.demand

    def _packing_goal(self, order: Order, freed: Usage, worth: Floats) -> Goal:
        """Pack the most `worth`."""
        loads = [sum(worth[kind] * count for kind, count in pattern.pieces) for pattern, _ in freed]
        typical = max(*loads, worth[order.demand > 0].max(), 1e-200)
        return Goal(PRICE_AS_TIE * shares(prices_of(self.instance)), worth / typical, 0.0)

    def _solve(
        self,
        goal: Goal,
        upper: float,
        split: tuple[Usage, Usage],
        planned: Order,
        order: Order,
        effort: Effort,
    ) -> None:
        """Dive on `planned`, a part of `order`, and pack what that leaves in sequence."""
        rest, freed = split
        budget, stocked = self.run.budget, (planned.stock > 0) & (self._rooms > 0)
        rate = float(np.min(goal.prices[stocked] / self._rooms[stocked], initial=inf))
        guess = self._volumes * rate if PRICE_AS_TIE < goal.prices.max() and rate < inf else goal.penalties
        master = Master(self.source, goal, planned, guess, self.smoothing)
        master.add(pattern for pattern, _ in freed)
        master.add(pattern for pattern in self.kept if planned.repeats(pattern))
        floor = master.settle(budget, 0.0, upper - goal.step + TOLERANCE, effort.root_rounds)
        if planned is order and master.proof and not rest and (order.demand == self.instance.demand).all():
            self._prove(Inequality.from_floats(*master.proof))
        if floor is None:
            return
        if not rest and planned is order:
            self.kept = [pattern for pattern, _ in master.used()] + master.patterns[-MOST_KEPT_PATTERNS:]
        was_proven = self.run.record.proven
        for usage in dive(master, floor, upper, effort, self.random, budget):
            freed = self._finish(rest, freed, usage, order)
            if self.run.record.proven and not was_proven:
                return

    def _prove(self, inequality: Inequality) -> None:
        simple = simple_inequalities(self.instance, wanted_turns(self.instance))
        self.run.record.raise_bound(bound_from(self.instance, [inequality, *simple], COMBINATION_WORK))

    def _in_sequence(self, order: Order) -> Usage:
        budget = self.run.budget
        return pack_in_sequence(self.instance, order, self.source.packer(order.demand, budget), budget.spend)

    def _finish(self, rest: Usage, freed: Usage, usage: Usage, order: Order) -> Usage:
        """Complete `usage`, and put it in the place of `freed` unless it is worse. Gives the one that stands."""
        left = order.copy()
        for pattern, copies in usage:
            left.take(pattern, copies)
        usage = usage + self._in_sequence(left)
        layouts = self.source.layouts
        before, after = (score(self.instance, layouts.plan(part)) for part in (freed, usage))
        if after > before:
            return freed
        self.usage = rest + usage
        if after < before:
            plan: Plan = layouts.plan(self.usage)
            self._score = score(self.instance, plan)
            self.run.record.offer(plan)
        return usage
