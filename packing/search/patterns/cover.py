"""Set covering: the cheapest plan made of loads that a search has met along the way."""

from collections.abc import Sequence
from math import inf

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Load, Plan, score
from packing.search.bounds.inequality import prices_of
from packing.search.patterns.diving import Effort, dive
from packing.search.patterns.master import Master
from packing.search.patterns.pattern import Counts, Floats, Layouts, Order, shares
from packing.search.patterns.replanning import complete_goal
from packing.search.patterns.source import Offer
from packing.search.run import Budget

PATTERNS_AT_ONCE = 100
FAILURES, NODES = 15, 50
SMOOTHING = 0.5
ENTRIES_PER_ITERATION = 1_000


class Pool:
    """Prices loads from a list, so that the program only ever holds the few that matter."""

    def __init__(self, instance: Instance, loads: Sequence[Load]) -> None:
        self.layouts = Layouts(instance)
        self._loads: dict[int, list[Load]] = {}
        for load in loads:
            self._loads.setdefault(load.container, []).append(load)
        self._entries = {container: _entries(instance, its) for container, its in self._loads.items()}

    def price(self, container: int, demand: Counts, values: Floats, least: float, budget: Budget) -> Offer:
        if container not in self._loads:
            return Offer([], 0.0)
        starts, kinds, counts = self._entries[container]
        if counts is None:
            worth = np.add.reduceat((values * (demand > 0))[kinds], starts)
        else:
            worth = np.add.reduceat(values[kinds] * np.minimum(counts, demand[kinds]), starts)
        budget.spend(1 + len(kinds) // ENTRIES_PER_ITERATION)
        gaining = np.flatnonzero(worth > least)
        best = gaining[np.argsort(-worth[gaining], kind="stable")[:PATTERNS_AT_ONCE]].tolist()
        return Offer([self.layouts.add(self._loads[container][at]) for at in best], float(worth.max()))


def _entries(instance: Instance, loads: list[Load]) -> tuple[Counts, Counts, Counts | None]:
    """Where each load starts in a list of object types, that list, and their counts unless all are 1."""
    objects = len(instance.demand)
    owners = np.arange(len(loads)).repeat([len(load.turns) for load in loads])
    pieces = instance.turn_object[np.concatenate([load.turns for load in loads])]
    keys, counts = np.unique(owners * objects + pieces, return_counts=True)
    return (
        keys.searchsorted(np.arange(len(loads)) * objects),
        keys % objects,
        counts if counts.max() > 1 else None,
    )


def cheapest_cover(instance: Instance, loads: Sequence[Load], budget: Budget, upper: float) -> Plan | None:
    if not loads or not instance.pieces:
        return None
    prices, pool = prices_of(instance), Pool(instance, loads)
    typical = max(prices[load.container] for load in loads) or max(prices) or 1
    goal = complete_goal(instance, typical)
    guess = shares(instance.volumes, max(instance.room_volumes))
    master = Master(pool, goal, Order(instance.demand, instance.stock), guess, SMOOTHING)
    most = upper / typical if upper < inf else inf
    floor = master.settle(budget, 0.0, most - goal.step + 1e-6)
    best = None
    if floor is not None:
        for usage in dive(
            master, floor, most, Effort(FAILURES, NODES), np.random.default_rng(len(loads)), budget
        ):
            plan = pool.layouts.plan(usage)
            left_out, value, _ = score(instance, plan)
            if not left_out and value < upper:
                best, upper = plan, value
    return best
