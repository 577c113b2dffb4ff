"""Finishing loads. Each keeps every rule, or stays as it was."""

from collections.abc import Sequence

from packing.grid.instance import Instance
from packing.grid.plan import Load
from packing.rules.declared import rules_of
from packing.rules.whole import load_holds
from packing.search.finishing.batch import Batch, batches
from packing.search.finishing.ordering import loading_order
from packing.search.finishing.settling import balance, let_fall, settle
from packing.search.finishing.strips import arranged_loads

MOST_NEATENED = 20_000  # pieces in different loads; for more, only what the rules need is worth the wait
MOST_NEATENED_IN_A_HURRY = 3000


def finish_loads(
    instance: Instance, loads: Sequence[Load], *, movable: bool = True, hurried: bool = False
) -> list[Load]:
    """The loads as people want them. Pieces that are not `movable` are only put in order."""
    if movable:
        rules = rules_of(instance)
        pairs = zip(_moved(instance, loads, hurried), loads, strict=True)
        loads = [
            moved if moved is load or load_holds(instance, rules, moved) else load for moved, load in pairs
        ]
    return [
        load for batch in batches(instance, loads) for load in batch.as_loads(loading_order(instance, batch))
    ]


def finish_load(instance: Instance, load: Load, *, movable: bool = True) -> Load:
    return finish_loads(instance, [load], movable=movable)[0]


def _moved(instance: Instance, loads: Sequence[Load], hurried: bool) -> list[Load]:
    hurried = hurried and sum(len(load.turns) for load in loads) > MOST_NEATENED_IN_A_HURRY
    if instance.dimension == 1 or instance.guillotine:
        return list(loads) if hurried and instance.dimension > 1 else arranged_loads(instance, loads)
    # Sliding knows no obstacles, and could take a box off the top of one.
    stays = [load.settled or len(instance.obstacles[load.container]) for load in loads]
    free = [load for load, firm in zip(loads, stays, strict=True) if not firm]
    neatly = not hurried and sum(len(load.turns) for load in free) <= MOST_NEATENED
    settled = (load for batch in batches(instance, free) for load in _settled(instance, batch, neatly))
    return [load if firm else next(settled) for load, firm in zip(loads, stays, strict=True)]


def _settled(instance: Instance, batch: Batch, neatly: bool) -> list[Load]:
    if not neatly:
        let_fall(instance, batch)
        return batch.as_loads()
    settle(instance, batch)
    if instance.dimension == 3 and instance.mass[batch.objects].any():
        balance(instance, batch)
    return batch.as_loads()
