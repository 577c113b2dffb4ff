"""A first plan for a large order of different pieces, in shares if there is no time to decode it whole.

Each container looks at every waiting piece, and each piece of a strip at every hole, so the work grows
with the square of the order. Fair shares of it, each with large pieces and small, pack nearly as well.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from math import ceil

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Load, Plan, load_extent, score
from packing.rules.declared import BY_PIECES, STACKING, Rule, keeps, rules_of
from packing.search.decoder import decode, decoding_order, largest_first, preferred_containers
from packing.search.run import Budget, Run
from packing.space.boxes import HEIGHT, Integers
from packing.space.catalogue import catalogue_of

SECONDS_A_LOOK = 15e-9  # of one container at one waiting piece; of one piece at another in a strip
SLOWER_BY_AXIS = 15  # beyond the third, since each multiplies the potential containers
TIME_SHARE = 0.25  # of the budget
SOON = 0.3  # seconds for a very first plan, so that there is one to show and to stop at
LEAST_CONTAINERS = 100  # for one share; the fewer, the looser the plan
LEAST_LENGTHS = 70  # likewise the length of a strip's share, in its longest pieces
LAST_LOADS = 2  # of each share, the loosest, whose pieces are decoded again together
SAMPLED_PIECES, SAMPLED_TYPES = 500, 4  # to try container types on, and the most that are tried
SAMPLED_LOADS, SAMPLING_ERROR = 20, 0.05  # a sample tells nothing by fewer loads, or by a smaller gain
END_TO_END = (STACKING & ~Rule.STOP) | Rule.GUILLOTINE  # the rules that joining strips keeps


def shares_needed(instance: Instance, seconds: float, threads: int) -> int:
    axis = instance.open_axis
    if not instance.pieces or instance.objective == "knapsack":
        return 1
    if axis is None:
        looks = instance.total_volume / max(instance.room_volumes)
        most = 1 if _may_run_out(instance) else looks / LEAST_CONTAINERS
    else:
        length = instance.total_volume / instance.room_volumes[0] * instance.room[0, axis]
        joinable = not rules_of(instance) & ~END_TO_END and not (instance.stacking and axis == HEIGHT)
        looks, most = instance.pieces, joinable * length / instance.turn_size[:, axis].max() / LEAST_LENGTHS
    a_look = SECONDS_A_LOOK * SLOWER_BY_AXIS ** max(instance.dimension - 3, 0)
    wanted = looks * instance.pieces * a_look / max(seconds, 1e-3)
    return max(1, min(ceil(wanted / threads) * threads, int(most))) if wanted > 1 else 1


def _may_run_out(instance: Instance) -> bool:
    return bool(((instance.stock > 0) & (instance.stock < instance.pieces)).any())


def tried_containers(instance: Instance) -> Integers:
    """The `preferred_containers`, but first the type that packs a fair sample of the order clearly best.

    Volumes do not show that large pieces suit a container badly, and no later search gets round to
    changing thousands of containers.
    """
    preferred = preferred_containers(instance)
    stocked, step = preferred[instance.stock[preferred] > 0], instance.pieces // SAMPLED_PIECES
    if len(stocked) < 2 or step < 2 or instance.objective == "knapsack" or _may_run_out(instance):
        return preferred
    if instance.total_volume < step * SAMPLED_LOADS * min(instance.room_volumes[kind] for kind in stocked):
        return preferred
    sample, catalogue = largest_first(instance)[step // 2 :: step], catalogue_of(instance)
    orders = [np.r_[kind, preferred[preferred != kind]] for kind in stocked[:SAMPLED_TYPES]]
    plans = [decode(instance, sample, preference=order, catalogue=catalogue) for order in orders]
    values = [score(instance, plan).value for plan in plans]
    best = values.index(min(values))
    # The last load of the usual choice may be nearly empty, so it does not count against it.
    is_clear = values[best] < (1 - SAMPLING_ERROR - 1 / max(len(plans[0]), 1)) * values[0]
    return orders[best] if is_clear else preferred


@keeps(BY_PIECES, shares_threads=True)
def decode_in_shares(run: Run) -> None:
    instance, seconds = run.instance, TIME_SHARE * run.budget.seconds_left
    many, few = (shares_needed(instance, limit, run.threads) for limit in (min(seconds, SOON), seconds))
    run.record.offer(decoded_in_shares(instance, many, run.threads, run.budget, run.may_give_up))
    if few < many and run.goes_on():
        run.record.offer(decoded_in_shares(instance, few, run.threads, run.budget, run.budget.stopped))


def decoded_in_shares(
    instance: Instance,
    count: int,
    threads: int,
    budget: Budget,
    abandoned: Callable[[], bool] = lambda: False,
) -> Plan:
    preference, catalogue = tried_containers(instance), catalogue_of(instance)
    string = _best_tiling(instance, preference[0])[instance.turn_object[largest_first(instance)]]

    def decode_share(share: int) -> Plan:
        # A strip in shares must not hurry too: it would forget the holes that small pieces fill.
        seconds = budget.seconds_left / ceil((count - share) / threads)
        own = Budget(seconds, stopped=budget.stopped) if count == 1 or instance.open_axis is None else None
        return decode(instance, string[share::count], own, preference, catalogue, abandoned, paced=True)

    with ThreadPoolExecutor(threads, "decoder") as pool:
        plans = list(pool.map(decode_share, range(count)))
    return _pooled(instance, plans) if instance.open_axis is None else _end_to_end(instance, plans)


def _best_tiling(instance: Instance, container: int) -> Integers:
    """For each object type, the turn that leaves least over when it is repeated across the container.

    The order is too large for a later search to turn its pieces one by one.
    """
    room = instance.room[container]
    used = (1 - room % instance.turn_size / room.clip(1)).prod(axis=1)
    order = np.lexsort((-used, instance.turn_object))
    return order[instance.first_turn[:-1].clip(max=len(order) - 1)]


def _pooled(instance: Instance, plans: list[Plan]) -> Plan:
    if len(plans) == 1:
        return plans[0]
    loose = np.concatenate(
        [np.empty(0, np.int64), *(load.turns for plan in plans for load in plan[-LAST_LOADS:])]
    )
    loose = loose[decoding_order(instance).argsort()[instance.turn_object[loose]].argsort(kind="stable")]
    return (*(load for plan in plans for load in plan[:-LAST_LOADS]), *decode(instance, loose))


def _end_to_end(instance: Instance, plans: list[Plan]) -> Plan:
    if not any(plans):
        return ()
    loads, start, positions = (
        [load for plan in plans for load in plan],
        np.zeros(instance.dimension, np.int64),
        [],
    )
    for load in loads:
        positions.append(load.positions + start)
        start[instance.open_axis] += load_extent(instance, load)[instance.open_axis]
    return (Load(0, np.concatenate([load.turns for load in loads]), np.concatenate(positions)),)
