"""Solving around locked pieces: top up their containers, then pack the rest as a problem of its own."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Load, load_extent, load_value, load_volume, packed_counts, singly
from packing.model.errors import InputError
from packing.rules.declared import Rule, in_words
from packing.rules.whole import plan_holds
from packing.search.beam import Filler
from packing.search.bounds import quick_bound
from packing.search.loader.fitting import fit, with_length
from packing.search.run import Budget, Record, Run
from packing.search.staged import SheetFiller
from packing.solving.grain import top_up_joined
from packing.space.boxes import Integers

TOP_UP_SHARE = 0.5  # of the budget, when other containers may follow
TOP_UP_WIDTH = 64
STRIP_TRIALS = 12
GROUPS_IN_ANY_CASE = 10  # tried in a locked container even with no time left
GROUP_ITERATIONS = 5000  # for each of them
LOCK_EFFORT, LAST_RESORT = 16, 30_000  # of the loader; and its iterations with no time left
WEIGHING = Rule.AXLES | Rule.BALANCE


def search_around(run: Run, locks: Sequence[tuple[Load, bool]], search: Callable[[Run], None]) -> None:
    """`locks` are loads, each with whether it is closed. They come first in every plan."""
    instance = run.instance
    loads = [load for load, _ in locks]
    stock = instance.stock - np.bincount([load.container for load in loads], minlength=len(instance.stock))
    open_locks = [at for at, (_, closed) in enumerate(locks) if not closed]
    topping = run.part(TOP_UP_SHARE if stock.any() else 1)
    for done, at in enumerate(open_locks):
        demand = instance.demand - packed_counts(instance, tuple(loads))
        others = np.concatenate(
            [load.turns for load in loads[:at] + loads[at + 1 :]] or [loads[at].turns[:0]]
        )
        demand[
            np.isin(instance.group, instance.group[instance.turn_object[others]]) & (instance.group > 0)
        ] = 0
        if completed := _completed(topping.part(1 / (len(open_locks) - done)), loads[at], demand):
            loads[at] = completed
        elif not run.record.plan:  # the locks are a search's own trial, and not the user's
            return
        elif plan_holds(instance, run.rules, run.record.plan):  # one to continue from, which completes them
            loads = singly(run.record.plan)[: len(locks)]
            break
        else:
            rules = in_words(run.rules & (Rule.GROUP | WEIGHING))
            raise InputError(
                f"no way was found to complete locked container {at + 1} so that it keeps: {rules}. "
                "Lock the whole load, or fewer of its pieces."
            )
    locked = tuple(loads)
    run.record.offer(locked)

    admits = instance.admits & (stock > 0)[:, None]
    placeable = np.bincount(instance.turn_object, admits.any(axis=0), len(instance.demand)) > 0
    demand = (instance.demand - packed_counts(instance, locked)) * placeable
    rest = replace(instance, demand=demand, stock=np.minimum(stock, demand.sum()), admits=admits)
    if rest.pieces:
        record = Record(rest, lambda plan: run.record.on_better(locked + plan))
        record.raise_bound(quick_bound(rest))
        search(replace(run, record=record))
        run.record.offer(locked + record.plan, tidier=True)
    if instance.objective in ("bins", "cost"):
        prices = [1 if instance.objective == "bins" else instance.costs[load.container] for load in loads]
        beyond = record.bound if rest.pieces and not open_locks else 0
        run.record.raise_bound(sum(prices) + beyond)


def _completed(run: Run, lock: Load, demand: Integers) -> Load | None:
    """The lock with the rest of its groups, other whole groups and loose pieces, if such a load holds."""
    instance, stages = run.instance, [lock]
    present = np.isin(instance.group, instance.group[instance.turn_object[lock.turns]]) & (instance.group > 0)
    if (owed := demand * present).any():
        stages = [_topped_up(run.part(0.3), lock, owed)]
    others = np.unique(instance.group[(demand > 0) & (instance.group > 0) & ~present]).tolist()
    grouping = run.part(0.5)
    for tried, group in enumerate(others):
        own = demand * (instance.group == group)
        if tried >= GROUPS_IN_ANY_CASE and not grouping.budget.spend(instance.pieces // 10):
            break
        if (
            load_volume(instance, stages[-1]) + own @ instance.volume_array
            <= instance.room_volumes[lock.container]
        ):
            larger = _topped_up(grouping.part(1 / (len(others) - tried), GROUP_ITERATIONS), stages[-1], own)
            stages += [larger] * int(len(larger.turns) == len(stages[-1].turns) + own.sum())
    weighed = bool(instance.limits[lock.container])
    loose = demand * (instance.group == 0)
    fullest = _topped_up(run.part(0.3 if weighed else 1), stages[-1], loose)

    def holds(load: Load) -> bool:
        return plan_holds(instance, run.rules, (load,))

    if holds(fullest):
        return fullest
    if weighed or (owed.any() and instance.dimension == 3):
        stages += _reloaded(run, lock, fullest, stages, loose, owed)
    return max(filter(holds, stages), key=partial(load_value, instance), default=None)


def _reloaded(
    run: Run, lock: Load, fullest: Load, stages: list[Load], loose: Integers, owed: Integers
) -> list[Load]:
    """Loads that stand well, with ever fewer pieces on offer: groups may be cut short in the first ones."""
    instance, found = run.instance, list[Load]()
    if instance.open_axis is not None:
        instance = with_length(instance, None)
    locked = packed_counts(instance, (lock,))
    offers = [(fullest, np.maximum(packed_counts(instance, (stages[-1],)), locked + owed) + loose)]
    if instance.group.any():
        offers += [(lock, locked + owed + loose), (lock, locked + owed)]
    for start, wanted in offers:
        # The lock must be completed even with no time left.
        part = run.part(0.6) if run.budget.spend() else replace(run, budget=Budget(iterations=LAST_RESORT))
        for load in fit(
            replace(part, record=Record(instance)),
            instance,
            [start],
            wanted,
            LOCK_EFFORT,
            fixed=[len(lock.turns)],
        ):
            found.append(load)
            if plan_holds(instance, run.rules, (load,)):
                return found
    return found


def _topped_up(run: Run, load: Load, demand: Integers) -> Load:
    if run.instance.grain_match[demand > 0].any():
        return top_up_joined(run, load, demand, _topped_up)
    # Nothing settles in a locked container afterwards, so each box must come to rest as it is placed.
    instance = replace(run.instance, stacking=run.instance.dimension == 3, demand=demand)
    if not instance.pieces:
        return load
    values = np.array(instance.values if instance.objective == "knapsack" else instance.volumes, float)
    filler = (SheetFiller if instance.stages else Filler)(instance, load.container)
    if instance.open_axis is not None:
        return _shortest_strip(run, instance, filler, load, values)
    width = TOP_UP_WIDTH if instance.stock.sum() > 1 else None
    return filler.fill(
        demand, values, run.budget, width=width, threads=run.threads, seed=run.seed, fixed=load
    )


def _shortest_strip(
    run: Run, instance: Instance, filler: Filler | SheetFiller, load: Load, volumes: np.ndarray
) -> Load:
    """Bisect for the least length that takes all that the open strip takes."""
    axis, room = instance.open_axis, instance.room[0].copy()
    best = filler.fill(instance.demand, volumes, run.budget, width=0, fixed=load)
    too_short = max(int(load_extent(instance, load)[axis]), run.record.bound) - 1
    for trial in range(STRIP_TRIALS):
        length = int(load_extent(instance, best)[axis])
        if length - too_short < 2 or not run.budget.spend():
            break
        room[axis] = (too_short + length + 1) // 2
        budget = run.budget.part(1 / (STRIP_TRIALS - trial))
        shorter = filler.fill(instance.demand, volumes, budget, width=TOP_UP_WIDTH, fixed=load, room=room)
        if len(shorter.turns) >= len(best.turns):
            best = shorter
        else:
            too_short = int(room[axis])
    return best
