"""Patterns in two or more dimensions, from the beam search, which keeps every loading rule."""

from math import inf

import numpy as np

from packing.grid.instance import Instance
from packing.search.beam import Filler
from packing.search.patterns.pace import Pace
from packing.search.patterns.pattern import Counts, Floats, Layouts, Pattern, Usage, shares
from packing.search.patterns.source import Offer, Packer
from packing.search.run import Budget

SAMPLE_TYPES, SAMPLE_CONTAINERS = 200, 2  # a sample has at least so many types, and would fill so many
LARGE_FIRST = 0.25  # at first a piece is worth its volume times this power of it, so small ones stay for gaps
LIKELY_FILL = 0.85
RATION_SLACK = 1.1  # a container may take this much more than its share of each type
ALIKE = 1.01  # cargo whose densities lie within this factor has no heavy and light to mix
CORRECTION = 0.4  # how far one plan moves the values
MOST_CORRECTION = 1.6
FILL_ITERATIONS = 100  # what starting a fill counts as


class BeamSource:
    def __init__(self, instance: Instance, seed: int = 0) -> None:
        self.instance, self.layouts = instance, Layouts(instance)
        self.width, self.threads = 0, 1  # of the beam
        self._random = np.random.default_rng(seed)
        self._fillers: dict[int, Filler] = {}
        self._largest_first: dict[int, Counts] = {}
        self._volumes = shares(instance.volumes, max(instance.room_volumes))
        self._rooms = shares(instance.room_volumes)
        self._worth = self._volumes
        if instance.objective == "knapsack":  # a piece of no value still goes in where there is room
            self._worth = shares(instance.values) + 1e-9 * self._volumes
        self._corrections = np.ones(len(instance.demand))
        if instance.objective != "knapsack":
            self._corrections = MOST_CORRECTION * shares(instance.volumes) ** LARGE_FIRST

    def packer(self, demand: Counts, budget: Budget) -> Packer:
        values, latest = self._worth * self._corrections, dict[int, Pattern | None]()
        pace = Pace(self.width, budget)

        def pack(container: int) -> Pattern | None:
            known = latest.get(container)
            if container not in latest or (known and any(demand[kind] < n for kind, n in known.pieces)):
                offered = self._sample(container, self._ration(container, demand))
                containers = (self._volumes * demand).sum() / self._rooms[container]
                width = pace.next_width(min(float(containers), int(np.count_nonzero(demand))))
                latest[container] = self._fill(container, offered, values, width, budget)
            return latest[container]

        return pack

    def price(self, container: int, demand: Counts, values: Floats, least: float, budget: Budget) -> Offer:
        # A trace of volume fills the gaps with pieces that are free now and may not be later.
        trace = 1e-4 * values.max() / self._volumes.max() * self._volumes
        pattern = self._fill(container, demand, values + trace, self.width, budget)
        return Offer([pattern] if pattern else [], inf)

    def correct(self, usage: Usage) -> None:
        """Sequential value correction: pieces that ended in loose containers are wanted more next time."""
        shares_used, pieces = np.zeros((2, len(self._volumes)))
        for pattern, copies in usage:
            kinds, counts = np.array(pattern.pieces).T
            fill = (self._volumes[kinds] * counts).sum() / self._rooms[pattern.container]
            shares_used[kinds] += counts * copies / max(fill, 1 / MOST_CORRECTION)
            pieces[kinds] += counts * copies
        seen = np.flatnonzero(pieces)
        targets = shares_used[seen] / pieces[seen] * self._random.uniform(0.95, 1.05, len(seen))
        self._corrections[seen] += CORRECTION * (targets - self._corrections[seen])

    def _sample(self, container: int, demand: Counts) -> Counts:
        """Of very many types, the largest and a spread of the others: a fill costs time for each on offer."""
        if len(demand) <= SAMPLE_TYPES:
            return demand
        if container not in self._largest_first:
            kinds = np.unique(self.instance.turn_object[self.instance.admits[container]])
            self._largest_first[container] = kinds[np.argsort(-self._worth[kinds], kind="stable")]
        kinds = self._largest_first[container]
        kinds = kinds[demand[kinds] > 0]
        containers = (self._volumes[kinds] * demand[kinds]).sum() / self._rooms[container]
        stride = int(min(len(kinds) / SAMPLE_TYPES, containers / SAMPLE_CONTAINERS))
        if stride < 2 or self.instance.objective == "knapsack":
            return demand
        offered = np.zeros_like(demand)
        for chosen in (kinds[: SAMPLE_TYPES // 8], kinds[::stride]):
            offered[chosen] = demand[chosen]
        return offered

    def _ration(self, container: int, demand: Counts) -> Counts:
        """Where weight and room both bind, each container gets its share of the heavy and the light."""
        instance = self.instance
        by_weight = float((instance.weight * demand.astype(float)).sum()) / max(
            int(instance.payload[container]), 1
        )
        by_room = float((self._volumes * demand).sum()) / self._rooms[container] / LIKELY_FILL
        if by_weight <= 1 or instance.objective == "knapsack" or by_weight < by_room / 3:
            return demand
        densities = instance.weight[demand > 0] / self._volumes[demand > 0]
        if densities.max() <= ALIKE * densities.min():
            return demand
        if not instance.admits[container, instance.first_turn[np.flatnonzero(demand)]].all():
            return demand
        return np.minimum(
            demand, np.ceil(demand * RATION_SLACK / max(by_weight, by_room)).astype(np.int64) + 1
        )

    def _fill(
        self, container: int, demand: Counts, values: Floats, width: int, budget: Budget
    ) -> Pattern | None:
        if container not in self._fillers:
            self._fillers[container] = Filler(self.instance, container)
        seed, threads = int(self._random.integers(2**31)), self.threads if width >= 8 else 1
        budget.spend(FILL_ITERATIONS)
        load = self._fillers[container].fill(demand, values, budget, width=width, seed=seed, threads=threads)
        return self.layouts.add(load) if len(load.turns) else None
