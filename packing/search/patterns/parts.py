"""Which containers of a plan to plan afresh."""

from math import inf
from typing import NamedTuple

import numpy as np

from packing.grid.instance import Instance
from packing.search.patterns.pattern import Counts, Order, Usage


class Part(NamedTuple):
    rest: Usage  # stays as it is
    freed: Usage  # the emptiest first
    order: Order  # the freed pieces and those `left_out`; the freed containers and those not in use
    left_out: Counts

    @property
    def containers(self) -> int:
        return sum(copies for _, copies in self.freed)


def free_part(
    instance: Instance, usage: Usage, most_types: int, most_containers: float, random: np.random.Generator
) -> Part:
    """Free the emptiest container and others, loose ones by preference, with pieces that are left out."""
    spare = Order(instance.demand, instance.stock).copy()
    placed = [(kind, count * copies) for pattern, copies in usage for kind, count in pattern.pieces]
    np.subtract.at(spare.demand, *np.array(placed).T)
    np.subtract.at(spare.stock, *np.array([(pattern.container, copies) for pattern, copies in usage]).T)
    if np.count_nonzero(instance.demand) > most_types:
        spare.demand[random.permutation(np.flatnonzero(spare.demand))[most_types // 2 :]] = 0
    part, kinds = Part([], [], spare.copy(), spare.demand), set(np.flatnonzero(spare.demand).tolist())

    waiting = iter(_loosest_first(instance, usage, random))
    for pattern, copies in waiting:
        kinds.update(kind for kind, _ in pattern.pieces)
        if most_containers < 1 or (len(kinds) > most_types and len(part.freed) >= 2):
            part.rest.append((pattern, copies))
            break
        taken = copies
        if most_containers < inf:
            taken = int(random.integers(min(copies, int(most_containers)))) + 1 if part.freed else 1
        part.order.take(pattern, -taken)
        part.freed.append((pattern, taken))
        most_containers -= taken
        if taken < copies:
            part.rest.append((pattern, copies - taken))
    part.rest.extend(waiting)
    return part


def _loosest_first(instance: Instance, usage: Usage, random: np.random.Generator) -> Usage:
    """The emptiest, then a random order in which waste counts for two thirds of the chance to be next."""
    rooms, largest = instance.room_volumes, max(instance.room_volumes)
    fills = np.array([pattern.total(instance.volumes) / largest for pattern, _ in usage])
    waste = np.array([rooms[pattern.container] / largest for pattern, _ in usage]) - fills
    ranks = random.exponential(size=len(usage)) / (waste + waste.mean() / 2 + 1e-12)
    ranks[fills.argmin()] = -1.0
    return [usage[at] for at in np.argsort(ranks).tolist()]
