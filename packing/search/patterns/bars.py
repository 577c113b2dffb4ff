"""Patterns of bars: first fit for a quick plan, and an exact knapsack for pricing."""

import numpy as np

from packing.grid.instance import Instance
from packing.search.bounds.lines import fill_table
from packing.search.patterns.bar_kernel import Knapsack, Resource, best_patterns
from packing.search.patterns.first_fit import FirstFit
from packing.search.patterns.pattern import Counts, Floats, Layouts, Pattern, shares
from packing.search.patterns.source import Offer, Packer
from packing.search.run import Budget

TABLE_CELLS = 700_000  # past this the table is put on a coarser grid: quicker to fill, slower to search
CELLS_PER_ITERATION = 10_000
NODES = 20_000  # for each pattern
PATTERNS_AT_ONCE = 30
MOST_KINDS = 500  # that a packer by value looks at


class Bars:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.layouts = instance, Layouts(instance)
        self._sizes = np.ones(len(instance.demand), np.int64)
        self._sizes[instance.turn_object] = instance.turn_size[:, 0]
        # For each container type, the object types that it admits, shortest first.
        kinds = [instance.turn_object[admitted] for admitted in instance.admits]
        self._kinds = [its[np.argsort(self._sizes[its], kind="stable")] for its in kinds]

    def packer(self, demand: Counts, budget: Budget) -> Packer:
        if self.instance.objective != "knapsack":
            return FirstFit(self.instance, demand)
        values = shares(self.instance.values)
        densest = np.argsort(-values / self._sizes, kind="stable")

        def most_valuable(container: int) -> Pattern | None:
            open_to = np.zeros(len(demand), bool)
            open_to[self._kinds[container]] = True
            chosen = densest[(open_to & (demand > 0))[densest]][:MOST_KINDS]
            offered = np.zeros_like(demand)
            offered[chosen] = demand[chosen]
            patterns = self.price(container, offered, values, 0.0, budget).patterns
            return max(patterns, key=lambda pattern: pattern.total(self.instance.values), default=None)

        return most_valuable

    def price(self, container: int, demand: Counts, values: Floats, least: float, budget: Budget) -> Offer:
        kinds = self._kinds[container]
        kinds = kinds[(demand[kinds] > 0) & (values[kinds] > 0)]
        if not len(kinds):
            return Offer([], 0.0)
        room, payload = int(self.instance.room[container, 0]), int(self.instance.payload[container])
        sizes, weights, worth = self._sizes[kinds], self.instance.weight[kinds], values[kinds]
        limits = np.minimum(demand[kinds], room // sizes)
        if (weights / sizes).max() * room * (1 + 1e-9) <= payload:  # it cannot bind
            weights, payload = np.zeros_like(weights), 0
        length, weight = _resource(sizes, room, limits, worth), _resource(weights, payload, limits, worth)
        is_exact = not length.shift and not weights.any()
        knapsack = Knapsack(
            length, weight, limits, worth, is_exact, np.zeros_like(limits), np.zeros_like(worth)
        )
        rows = np.zeros((PATTERNS_AT_ONCE, len(kinds)), np.int64)
        found, most = best_patterns(knapsack, least, NODES, rows)
        budget.spend(10 + (length.table.size + weight.table.size) // CELLS_PER_ITERATION)

        patterns = []
        for row in rows[:found]:
            used = np.flatnonzero(row)
            patterns.append(
                Pattern(container, tuple(sorted(zip(kinds[used].tolist(), row[used].tolist(), strict=True))))
            )
        return Offer(patterns, most)


def _resource(uses: Counts, limit: int, limits: Counts, values: Floats) -> Resource:
    shift = (limit * len(uses) // TABLE_CELLS).bit_length()
    table = np.empty((len(uses) + 2, (limit >> shift) + 1))
    table[0] = 0.0
    fill_table(table, uses >> shift, limits, values, len(uses))
    return Resource(uses, limit, table, shift)
