"""The paper's decoder: a placement string and a load direction in, a plan out."""

from collections.abc import Callable
from math import inf

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Load, Plan
from packing.rules.contents import empty_contents
from packing.rules.cuts import empty_panels
from packing.rules.declared import BY_DECODING, keeps
from packing.rules.stages import staging_of
from packing.search.decoder.kernel import TALLY, Decoding, decode_some
from packing.search.run import Budget, Run
from packing.space.boxes import Boxes, Integers, positions_of
from packing.space.catalogue import Catalogue, catalogue_of
from packing.space.multilevel import empty_multilevel
from packing.space.opening import extra_spaces

WORK_PER_CALL = 500_000  # a few milliseconds
MOST_SPACES = 200_000  # in one container; past it new ones are dropped, which costs only density


@keeps(BY_DECODING)
def decode_by_volume(run: Run) -> None:
    """`--method decode`: the largest objects first."""
    instance, string = run.instance, largest_first(run.instance)
    run.record.offer(decode(instance, string, run.budget, abandoned=run.may_give_up))


def largest_first(instance: Instance) -> Integers:
    """The string of all pieces, in the order of `decoding_order`."""
    rows = decoding_order(instance)
    return instance.first_turn[rows].repeat(instance.demand[rows])


def decoding_order(instance: Instance) -> Integers:
    """Object types by decreasing volume, but first by stop, `floor_only` and `heavy_below`."""
    volumes = instance.volume_array.astype(float)
    return np.lexsort((-volumes, -instance.least_under, ~instance.floor_only, -instance.stop))


def decode(
    instance: Instance,
    string: Integers,
    budget: Budget | None = None,
    preference: Integers | None = None,
    catalogue: Catalogue | None = None,
    abandoned: Callable[[], bool] = lambda: False,
    *,
    paced: bool = False,
) -> Plan:
    """Place a string of turns. The plan is finished even past the budget, but then in a hurry.

    If `paced`, it hurries as soon as it falls behind. `preference` is the order in which container types
    are opened. Once `abandoned`, the plan is empty.
    """
    catalogue = catalogue or catalogue_of(instance)
    decoding = start_decoding(instance, catalogue, string)
    if preference is not None:
        decoding.preference[:] = preference
    hurried = False
    while not decode_some(catalogue, decoding, WORK_PER_CALL, hurried):
        if abandoned():
            return ()
        hurried = budget is not None and budget.is_behind(_share_done(decoding) if paced else 1)
    return decoded_plan(instance, decoding)


def _share_done(decoding: Decoding) -> float:
    tally = decoding.tally[0]
    return float(tally["head"] + tally["count"] * tally["is_open"]) / len(decoding.string)


def start_decoding(instance: Instance, catalogue: Catalogue, string: Integers) -> Decoding:
    pieces, dtype = len(string), catalogue.turns.dtype
    capacity = min(64 + pieces * 2 ** min(instance.dimension + 1, 10), MOST_SPACES) + extra_spaces(catalogue)
    return Decoding(
        string=np.array(string, np.int64),
        preference=preferred_containers(instance),
        stock=instance.stock.copy(),
        tally=np.zeros(1, TALLY),
        refused=np.zeros(len(instance.demand), np.int64),
        shapes=_shapes(instance, catalogue),
        spaces=np.empty(capacity, dtype),
        near=np.empty(capacity + 1, dtype),
        levels=empty_multilevel(capacity, tuple(instance.filling_axes), dtype),
        contents=empty_contents(catalogue, pieces + 1),
        panels=empty_panels(pieces + 1, dtype),
        staging=staging_of(instance, pieces, dtype),
        boxes=np.empty(pieces, dtype),
        turns=np.empty(pieces, np.int64),
        loads=np.empty((pieces + 1, 2), np.int64),
    )


def _shapes(instance: Instance, catalogue: Catalogue) -> Boxes:
    shapes = np.zeros(len(catalogue.turns) + 1, catalogue.turns.dtype)
    half = shapes["lanes"].shape[1] // 2
    # Under support the gap is not vertical, so an object's turns differ in shape by up to that much.
    slack = instance.gap if instance.support else 0
    shapes["lanes"][:-1, :half] = np.sort(catalogue.turns["lanes"][:, :half]) - slack
    return shapes


def decoded_plan(instance: Instance, decoding: Decoding) -> Plan:
    tally = decoding.tally[0]
    positions = positions_of(decoding.boxes[: tally["placed"]], instance.dimension)
    turns = decoding.turns[: tally["placed"]].copy()
    loads, start = [], 0
    for container, end in decoding.loads[: tally["loads"]].tolist():
        loads.append(Load(container, turns[start:end], positions[start:end]))
        start = end
    return tuple(loads)


def preferred_containers(instance: Instance) -> Integers:
    """Container types, the largest first; where cost counts, the cheapest by volume first.

    Only the room counts that this order's pieces can fill within the payload and `max_pieces`.
    """
    total, weight = (
        instance.total_volume,
        int(instance.weight.astype(object) @ instance.demand) if len(instance.costs) > 1 else 0,
    )
    volumes = [
        min(room, total * most // max(instance.pieces, 1), total * payload // weight if weight else room)
        for room, most, payload in zip(
            instance.room_volumes, instance.most_pieces.tolist(), instance.payload.tolist(), strict=True
        )
    ]

    def rank(container: int) -> tuple[float, int]:
        rate = instance.costs[container] / volumes[container] if volumes[container] else inf
        return rate if instance.objective == "cost" else 0.0, -volumes[container]

    return np.array(sorted(range(len(volumes)), key=rank), np.int64)
