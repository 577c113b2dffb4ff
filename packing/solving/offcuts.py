"""Owned offcuts before new stock: what costs nothing relieves the emptiest sheet that is paid for.

The cost is the same, but more of the new sheet stays whole, and the rack empties. Easing a sawn plan takes
up an offcut only where that means less work. This step takes the rest, with or without guillotine cuts.
"""

from dataclasses import replace

import numpy as np

from packing.grid.instance import Instance, Integers
from packing.grid.plan import Load, load_volume, packed_counts
from packing.rules.declared import BY_DECODING, rules_of
from packing.search.decoder import decode, largest_first
from packing.search.run import Run
from packing.solving.parts import independent_parts

MOST_OFFCUTS, MOST_TYPES = 40, 8  # that are tried; each pair takes one decoding
SPLIT_TYPE = 0.6  # what a load is still worth for each type of part that it spreads over one more sheet


def use_offcuts(run: Run, locks: int) -> None:
    """The first `locks` loads stay as they are."""
    instance, record = run.instance, run.record
    if instance.objective != "cost" or instance.dimension > 2 or all(instance.costs):
        return
    locked, loads = record.plan[:locks], list(record.plan[locks:])
    spare = instance.stock.copy()
    for load in record.plan:
        spare[load.container] -= load.copies
    before = spare.sum()
    for part in independent_parts(instance):
        free = [row for row in np.flatnonzero(part.stock).tolist() if not instance.costs[row]]
        free.sort(key=instance.room_volumes.__getitem__)
        for container in np.repeat(free, spare[free].clip(max=MOST_OFFCUTS))[:MOST_OFFCUTS].tolist():
            spare[container] -= _relieve(part, loads, container)
    if spare.sum() < before:
        record.prefer((*locked, *loads))  # `offer` would keep the plan with fewer containers


def _relieve(instance: Instance, loads: list[Load], container: int) -> bool:
    """Move parts from the emptiest paid load into one `container`, and say whether any moved."""
    paid = [
        at
        for at, load in enumerate(loads)
        if instance.costs[load.container] and instance.stock[load.container]
    ]
    if not paid:
        return False
    at = min(paid, key=lambda at: load_volume(instance, loads[at]))
    source = loads[at]
    movable = (instance.group == 0) & (instance.grain_match == 0)
    taken = _best_load(instance, container, packed_counts(instance, (source._replace(copies=1),)) * movable)
    if taken is None:
        return False
    stays = np.ones(len(source.turns), bool)
    for kind in instance.turn_object[taken.turns].tolist():
        same = np.flatnonzero(stays & (instance.turn_object[source.turns] == kind))
        stays[same[source.positions[same].sum(axis=1).argmax()]] = False  # the farthest out
    rest = Load(source.container, source.turns[stays], source.positions[stays])
    others = source._replace(copies=source.copies - 1)
    loads[at : at + 1] = [load for load in (others, rest, taken) if load.copies and len(load.turns)]
    return True


def _best_load(instance: Instance, container: int, demand: Integers) -> Load | None:
    """Of all the parts, or of one type alone."""
    admitted = np.bincount(instance.turn_object, instance.admits[container], len(demand)) > 0
    demand = demand * admitted
    alone = replace(
        instance, demand=demand, stock=(np.arange(len(instance.stock)) == container).astype(np.int64)
    )
    if not demand.any() or rules_of(alone) & ~BY_DECODING:
        return None

    def worth(load: Load) -> float:
        counts = packed_counts(instance, (load,))
        return load_volume(instance, load) * SPLIT_TYPE ** int(((counts > 0) & (counts < demand)).sum())

    largest = sorted(np.flatnonzero(demand).tolist(), key=lambda kind: -instance.volumes[kind])[:MOST_TYPES]
    tasks = [alone, *(replace(alone, demand=demand * (np.arange(len(demand)) == kind)) for kind in largest)]
    return max(
        (load for task in tasks for load in decode(task, largest_first(task))), key=worth, default=None
    )
