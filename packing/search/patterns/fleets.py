"""Choosing all the containers first. Choosing one at a time never finds that two small ones beat a large."""

import numpy as np

from packing.grid.instance import Instance
from packing.search.patterns.pattern import Counts, Order

MOST_NODES = 500
LUCK = 0.08  # by which a container type's capacity is underrated, so that other fleets get their turn


def cheaper_fleet(instance: Instance, order: Order, price: int, random: np.random.Generator) -> Counts | None:
    """A count of each container type, as roomy as can be for less than `price`. None if too small."""
    demand = order.demand.astype(float)
    volume, weight = (demand * instance.volume_array.astype(float)).sum(), (demand * instance.weight).sum()
    shares = np.array(instance.room_volumes, float) / volume  # of the order, that one container could take
    if weight:
        shares = np.minimum(shares, instance.payload / weight)
    rated, costs = (shares * random.uniform(1 - LUCK, 1, len(shares))).tolist(), instance.costs
    stock = np.minimum(order.stock, demand.sum()).astype(np.int64)
    fleet = stock * np.equal(costs, 0)  # what is free is all taken
    kinds = sorted(
        np.flatnonzero((stock > fleet) & (shares > 0)).tolist(), key=lambda at: costs[at] / rated[at]
    )
    best, most, nodes = fleet.copy(), 0.0, 0

    def extend(rank: int, left: int, capacity: float) -> None:
        nonlocal best, most, nodes
        if capacity > most:
            best, most = fleet.copy(), capacity
        for later, kind in enumerate(kinds[rank:], rank + 1):
            for count in range(min(int(stock[kind]), left // costs[kind]), 0, -1):
                nodes += 1
                if nodes > MOST_NODES or capacity + rated[kind] * (left / costs[kind]) <= most:
                    break
                fleet[kind] = count
                extend(later, left - count * costs[kind], capacity + count * rated[kind])
                fleet[kind] = 0

    extend(0, price - 1, 0.0)
    return best if (best * shares).sum() >= 1 else None
