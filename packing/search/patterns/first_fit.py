"""First fit decreasing, a bar at a time. It needs no kernel, and its cost follows the types."""

from bisect import bisect_right

import numpy as np

from packing.grid.instance import Instance
from packing.search.patterns.pattern import Counts, Pattern

MOST_MISSES = 64  # pieces in a row that are too heavy, before a bar is closed


class FirstFit:
    """A packer of bars."""

    def __init__(self, instance: Instance, demand: Counts) -> None:
        self.instance, self.demand = instance, demand
        self._weights = instance.weight.tolist()
        self._waiting: dict[int, tuple[list[int], list[int]]] = {}  # by container: sizes, object types

    def __call__(self, container: int) -> Pattern | None:
        if container not in self._waiting:
            self._waiting[container] = self._by_size(container)
        sizes, kinds = self._waiting[container]
        room, payload = int(self.instance.room[container, 0]), int(self.instance.payload[container])
        pieces, at, misses = [], len(sizes), 0
        while misses < MOST_MISSES and (at := bisect_right(sizes, room, 0, at) - 1) >= 0:
            kind = kinds[at]
            wanted, weight = int(self.demand[kind]), self._weights[kind]
            if not wanted:
                del sizes[at], kinds[at]
            elif weight > payload:
                misses += 1
            else:
                count = min(wanted, room // sizes[at], payload // weight if weight else wanted)
                pieces.append((kind, count))
                room, payload, misses = room - count * sizes[at], payload - count * weight, 0
        return Pattern(container, tuple(sorted(pieces))) if pieces else None

    def _by_size(self, container: int) -> tuple[list[int], list[int]]:
        instance = self.instance
        turns = np.flatnonzero(instance.admits[container] & (self.demand[instance.turn_object] > 0))
        turns = turns[np.argsort(instance.turn_size[turns, 0], kind="stable")]
        return instance.turn_size[turns, 0].tolist(), instance.turn_object[turns].tolist()
