"""Last touches that the objective does not count: the smallest container that will do, loaded compactly."""

from dataclasses import replace

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Load, load_extent, load_volume, packed_counts, spare_stock
from packing.rules.declared import BY_PIECES, Rule, keeps
from packing.search.beam import beam_strip
from packing.search.bounds import quick_bound
from packing.search.decoder import decode, largest_first
from packing.search.finishing import finish_load
from packing.search.local import shorten_strip
from packing.search.run import Record, Run

LOOSE = 0.7  # a container filled less than this is worth loading again
MOST_LOADS, MOST_PIECES = 8, 300  # that are loaded again
ITERATIONS_A_PIECE = 600
FOR_BLOCKS = 25  # pieces from which a supported load is compacted in blocks first


@keeps(BY_PIECES)
def tidy(run: Run) -> None:
    """Load the emptiest containers again, so that what is free lies in one piece."""
    instance, plan = run.instance, list(run.record.plan)
    fills = [load_volume(instance, load) / instance.room_volumes[load.container] for load in plan]
    loose = sorted(range(len(plan)), key=fills.__getitem__)[:MOST_LOADS]
    loose = [
        at for at in loose if (fills[at] < LOOSE or at == loose[0]) and len(plan[at].turns) <= MOST_PIECES
    ]
    for done, at in enumerate(loose):
        if not run.budget.spend():
            break
        plan[at] = _in_cheapest(instance, plan[at], spare_stock(instance, plan))
        if instance.dimension > 1 and len(plan[at].turns) > 1:
            plan[at] = _compacted(run.part(1 / (len(loose) - done)), plan[at])
    run.record.offer(tuple(plan), tidier=True)


def _in_cheapest(instance: Instance, load: Load, stock: np.ndarray) -> Load:
    """The same pieces in the cheapest container in stock that is found to hold them."""
    demand, volume = packed_counts(instance, (load._replace(copies=1),)), load_volume(instance, load)
    for container in sorted(range(len(stock)), key=instance.costs.__getitem__):
        if instance.costs[container] >= instance.costs[load.container]:
            break
        if stock[container] >= load.copies and volume <= instance.room_volumes[container]:
            alone = replace(
                instance, demand=demand, stock=(np.arange(len(stock)) == container).astype(np.int64)
            )
            for again in decode(alone, largest_first(alone)):
                if len(again.turns) == len(load.turns):
                    return again._replace(copies=load.copies)
    return load


def _compacted(run: Run, load: Load) -> Load:
    """The same pieces in the least share of one side: either side of a sheet, else the first loaded."""
    instance = run.instance
    demand, room = packed_counts(instance, (load._replace(copies=1),)), instance.room[load.container]
    axes = instance.load_direction[: 2 if instance.dimension == 2 else 1]
    options = []
    for done, axis in enumerate(axes):
        strip = instance.as_strip(load.container, axis, demand)
        record = Record(strip)
        record.offer(decode(strip, largest_first(strip)))  # first, since it looks neater if it is as short
        record.offer((finish_load(instance, load)._replace(container=0, copies=1),))
        record.raise_bound(quick_bound(strip))
        part = Run(record, run.budget.part(1 / (len(axes) - done)), run.seed)
        iterations = ITERATIONS_A_PIECE * len(load.turns)
        # A piece that carries others can hardly be moved, so local search alone leaves such loads loose.
        if Rule.SUPPORT in part.rules and len(load.turns) >= FOR_BLOCKS and beam_strip.can_solve(part):
            beam_strip(part.part(0.5, iterations))
        shorten_strip(part.part(1, iterations))
        options.append((load_extent(strip, record.plan[0])[axis] / room[axis], record.plan[0]))
    _, best = min(options, key=lambda option: option[0])
    return best._replace(container=load.container, copies=load.copies)
