"""Aiming just below the best plan: a container fewer, a lower cost or a shorter strip."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Load, load_volume, singly
from packing.search.local.repair import NO_PIECES, Aim, Repair
from packing.search.local.state import Tuning
from packing.search.run import Run
from packing.space.boxes import Floats
from packing.space.catalogue import catalogue_of

KNOBS = {
    "keep": 0.3,
    "restart": 500,
    "retyping": 0.15,
    "price": 0.7,
    "unit": 5,
    "len": 3,
    "step": 0.1,
    "grow": 1.3,
}
TUNING = Tuning()
EMPTY = 1e-300  # a goal that only an empty pool meets


def use_less(run: Run) -> None:
    """Fewer containers, or cheaper ones, for a plan that packs everything."""
    instance, catalogue = run.instance, catalogue_of(run.instance)
    random = np.random.default_rng(run.seed)
    usable = np.flatnonzero(instance.admits.any(axis=1))
    costs = [1] * len(instance.room) if instance.objective == "bins" else instance.costs
    for repair_seed, kept_share, patience in _attempts(run):
        loads, best = singly(run.record.plan), run.record.score.value
        unit = sum(instance.room_volumes[load.container] for load in loads) / len(loads)
        worth = np.array(instance.volumes, float) / unit
        # The worst buys go, by volume held for the money; a random factor varies them between attempts.
        luck = random.uniform(1, 1.5, len(loads)).tolist()
        rates = [load_volume(instance, load) / (costs[load.container] or 1e-9) for load in loads]
        loads = [loads[at] for at in sorted(range(len(loads)), key=lambda at: -rates[at] * luck[at])]
        given_up, cost = [], best
        while loads and cost >= best:
            given_up.append(loads.pop())
            cost -= costs[given_up[-1].container]
        aim, tuning = _large_first(instance, loads, given_up, worth, kept_share), TUNING
        if len(usable) > 1:
            spare = min(instance.pieces, 4 + len(loads) // 2)
            aim = aim._replace(spare=spare, costs=costs, cost_limit=min(best - 0.5, best * (1 - 1e-12)))
            rate = instance.total_volume / unit / best
            tuning = tuning._replace(
                retyping=KNOBS["retyping"], cost_weight=KNOBS["price"] * rate * (repair_seed % 2)
            )
        elif not loads:
            return
        repair = Repair(instance, catalogue, aim, tuning, repair_seed)
        if repair.reach(EMPTY, run, _while_unbeaten(run, repair, patience)):
            run.record.offer(repair.plan())


def shorten_strip(run: Run) -> None:
    """A shorter strip, for a plan that packs everything."""
    instance, axis = run.instance, run.instance.open_axis
    volumes = np.array(instance.volumes, float)
    worth = volumes / (KNOBS["unit"] * instance.total_volume / instance.pieces)
    lengths = instance.room.astype(float)
    lengths[0, axis] = KNOBS["len"] * instance.turn_size[:, axis].mean()
    stride = Stride(run)
    for repair_seed, kept_share, patience in _attempts(run):
        (load,), room = run.record.plan, instance.room.copy()
        room[0, axis] = stride.next_length()
        inside = (load.positions + instance.turn_size[load.turns])[:, axis] <= room[0, axis]
        aim = _large_first(instance, [_part(load, inside)], [_part(load, ~inside)], worth, kept_share)
        shorter = replace(instance, room=room)
        repair = Repair(shorter, catalogue_of(shorter), aim._replace(lengths=lengths), TUNING, repair_seed)
        if repair.reach(EMPTY, run, _while_unbeaten(run, repair, patience)):
            run.record.offer(repair.plan())


class Stride:
    """How much shorter a strip to try next. On a fine grid, one step at a time would take for ever."""

    def __init__(self, run: Run) -> None:
        self._record, self._share, self._last = run.record, KNOBS["step"], 0

    def next_length(self) -> int:
        best = self._record.score.value
        self._share = self._share / 2 if best == self._last else min(KNOBS["step"], self._share * 1.5)
        self._last = best
        return best - max(1, int((best - max(self._record.bound, 0)) * self._share))


def _attempts(run: Run) -> Iterator[tuple[int, float, float]]:
    """For each attempt: its seed, the share of pieces that stay placed, and the moves that it may take.

    While the plan is far from good, attempts mend it as it is. After a failure they start again from
    the largest pieces, which is slower but gets further, and each is given longer than the last.
    """
    failures = 0
    for attempt in count():
        if not run.goes_on(1):
            return
        best, pieces = run.record.score.value, run.instance.pieces
        if failures == 0:
            yield run.seed * 7919 + attempt, 1.0, KNOBS.get("first", 10) * pieces
        else:
            yield (
                run.seed * 7919 + attempt,
                KNOBS["keep"],
                KNOBS["restart"] * pieces * KNOBS["grow"] ** failures,
            )
        failures = min(failures + 1, 40) if run.record.score.value == best else 0


def _while_unbeaten(run: Run, repair: Repair, patience: float) -> Callable[[], bool]:
    best = run.record.score.value
    return lambda: repair.moves < patience and run.record.score.value == best and not run.record.proven


def _large_first(
    instance: Instance, loads: list[Load], given_up: list[Load], worth: Floats, kept_share: float
) -> Aim:
    """Keep only the largest pieces placed, and queue the others by decreasing volume."""
    kept, queue = loads, [instance.turn_object[load.turns] for load in given_up]
    if kept_share < 1:
        least = np.sort(worth.repeat(instance.demand))[int((1 - kept_share) * (instance.pieces - 1))]
        objects = [instance.turn_object[load.turns] for load in loads]
        kept = [_part(load, worth[rows] >= least) for load, rows in zip(loads, objects, strict=True)]
        queue += [rows[worth[rows] < least] for rows in objects]
    rows = np.concatenate([NO_PIECES, *queue])
    return Aim(kept, worth, queue=rows[np.argsort(-worth[rows], kind="stable")])


def _part(load: Load, chosen: np.ndarray) -> Load:
    return Load(load.container, load.turns[chosen], load.positions[chosen])
