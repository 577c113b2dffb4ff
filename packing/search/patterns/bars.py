"""Patterns of bars: first fit for a quick plan, and an exact knapsack for pricing."""

import numpy as np

from packing.grid.instance import Instance
from packing.search.bounds.lines import fill_table
from packing.search.patterns.bar_kernel import Knapsack, best_patterns
from packing.search.patterns.first_fit import FirstFit
from packing.search.patterns.pattern import Counts, Floats, Layouts, Pattern, shares
from packing.search.patterns.source import Offer, Packer
from packing.search.run import Budget

TABLE_CELLS = 700_000  # past this the table is put on a coarser grid: quicker to fill, slower to search
CELLS_PER_ITERATION = 10_000
NODES = (1_500_000, 20_000_000)  # a short search, and a long one if that neither finds nor proves
BLENDS = (0.0, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1.0)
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
        kinds = kinds[(demand[kinds] > 0) & (values[kinds] > 1e-200)]
        if not len(kinds):
            return Offer([], 0.0)
        kinds, knapsack = self._knapsack(container, kinds, demand, values)
        rows = np.zeros((PATTERNS_AT_ONCE, len(kinds)), np.int64)
        budget.spend(10 + knapsack.table.size // CELLS_PER_ITERATION)
        for nodes in NODES:
            found, most = best_patterns(knapsack, least, nodes, rows)
            if (
                knapsack.is_exact
                or not budget.spend(nodes // CELLS_PER_ITERATION)
                or found
                or most <= least * (1 + 1e-7)
            ):
                break
        ascending = kinds.argsort()
        kinds, rows = kinds[ascending], rows[:found, ascending]
        pieces = (zip(kinds[row > 0].tolist(), row[row > 0].tolist(), strict=True) for row in rows)
        return Offer([Pattern(container, tuple(its)) for its in pieces], most)

    def _knapsack(
        self, container: int, kinds: Counts, demand: Counts, values: Floats
    ) -> tuple[Counts, Knapsack]:
        """The knapsack of these object types, and the order that it has them in."""
        room, payload = int(self.instance.room[container, 0]), int(self.instance.payload[container])
        sizes, weights, worth = self._sizes[kinds], self.instance.weight[kinds], values[kinds]
        limits, cells = np.minimum(demand[kinds], room // sizes), TABLE_CELLS // len(kinds)
        per_size, per_weight = min(1.0, cells / room), 0.0
        if not weights.any() or (weights / sizes).max() * room * (1 + 1e-9) <= payload:
            weights, payload = np.zeros_like(weights), 0
        else:
            blend = _tightest_blend(sizes / room, weights / payload, limits, worth)
            per_size, per_weight = (1 - blend) * cells / room, blend * cells / payload
            # The search takes the last kinds first, and with two resources it needs a good start.
            order = np.argsort((sizes * per_size + weights * per_weight) / -worth, kind="stable")
            kinds, limits = kinds[order], limits[order]
            sizes, weights, worth = sizes[order], weights[order], worth[order]
        table = np.empty((len(kinds) + 2, min(cells, room + payload * cells) + 1))
        table[0] = 0.0
        uses = (sizes * per_size + weights * per_weight).astype(np.int64)
        fill_table(table, uses, limits, worth, len(kinds))
        is_exact = per_size == 1 and not payload
        scratch = np.zeros_like(limits), np.zeros_like(worth)
        return kinds, Knapsack(
            room, payload, sizes, weights, limits, worth, table, per_size, per_weight, is_exact, *scratch
        )


def _tightest_blend(lengths: Floats, weights: Floats, limits: Counts, values: Floats) -> float:
    """The share of weight in the surrogate constraint under which divisible pieces are worth least."""

    def divisible(blend: float) -> float:
        uses = (1 - blend) * lengths + blend * weights
        order = np.argsort(uses / values)
        return float(np.interp(1, (uses * limits)[order].cumsum(), (values * limits)[order].cumsum()))

    return min(BLENDS, key=divisible)
