"""Among plans of equal value, the one that a good loader would build. See docs/methods/loading.md."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from math import inf
from typing import NamedTuple

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Load, Plan, load_totals, packed_counts
from packing.rules.declared import Rule
from packing.rules.whole import load_holds
from packing.search.finishing import finish_loads
from packing.search.loader.fitting import ITERATIONS_A_BLOCK, fit_better, with_length
from packing.search.loader.loader import BUILDING, MOST_BLOCKS, POLISHING, Loader, can_reload, usual_blocks
from packing.search.run import Run
from packing.space.boxes import NONE

Locks = Sequence[tuple[Load, bool]]

# So few iterations, in all or for each piece, ask for speed, as in a batch.
HASTY_ITERATIONS, HASTY_ITERATIONS_A_PIECE = 20_000, 300
# The share of the time for the value alone. Where it moves in large steps, it is soon as good as it gets.
FOR_LARGE_STEPS, FOR_SMALL_STEPS = 0.35, 0.88
FEW_CONTAINERS, MANY_CONTAINERS, FEW_BLOCKS = 12, 20, 300
FOR_LESS = 0.45  # of the rest, for the loader's own attempts at a better value
FIRST_EFFORT_FOR_LESS = 4
HOPELESS = 0.5  # the share of the volume that an attempt leaves out, times its effort
MOST_HOLDS = 20  # loaded again together
EFFORT_GROWTH = 4  # from round to round
MOST_IDLE_EFFORT = 64  # from which a round without a gain is the last
FOR_BUILDING = 0.7  # of a round; the rest polishes the best plan
GAIN = 0.03  # of the flaws. Less is no reason for another round


def with_good_loads(run: Run, locks: Locks, search: Callable[[Run], None]) -> None:
    instance = run.instance
    if not _is_worthwhile(run):
        search(run)
        return
    containers = instance.total_volume // max(instance.room_volumes) + 1
    in_large_steps = (
        instance.objective in ("bins", "cost")
        and containers <= FEW_CONTAINERS
        and usual_blocks(instance.demand, containers) <= FEW_BLOCKS
    )
    if in_large_steps:
        first = run.part(FOR_LARGE_STEPS)
        first.budget.stopped = lambda: run.budget.stopped() or _takes_many(run.record.plan)
        search(first)
        in_large_steps = not _takes_many(run.record.plan)
    if not in_large_steps:
        search(run.part(FOR_SMALL_STEPS))
    while in_large_steps and not locks and Rule.GROUP not in run.rules and run.goes_on():
        # The value comes first: while it is still falling when its time is up, it gets more.
        part, value = run.part(FOR_LESS), run.record.score[:2]
        part.side_by_side([_try_for_less] * run.threads)
        if run.record.score[:2] == value or part.budget.spend():
            break
    _reload(run, locks)
    if run.goes_on() and run.budget.progress < FOR_SMALL_STEPS:  # nothing was left to gain, but in value
        good, value = run.record.plan, run.record.score[:2]
        search(run.part(FOR_SMALL_STEPS))
        if run.record.score[:2] == value:
            run.record.prefer(good)
        else:
            _reload(run, locks)


def _takes_many(plan: Plan) -> bool:
    """Far more containers than the volume suggested, as with heavy or fragile goods."""
    return sum(load.copies for load in plan) > MANY_CONTAINERS


def _is_worthwhile(run: Run) -> bool:
    instance, handling = run.instance, run.instance.handling
    if handling is None or run.budget.iterations <= max(
        HASTY_ITERATIONS, HASTY_ITERATIONS_A_PIECE * instance.pieces
    ):
        return False
    # Nothing is out of reach in a carton, and light goods crush nothing.
    return bool(instance.room.max() > handling.reach or instance.mass.max() >= handling.crushing_mass)


def _try_for_less(run: Run) -> None:
    effort = FIRST_EFFORT_FOR_LESS
    while run.goes_on(100):
        before = run.record.score[:2]
        left_out = fit_better(run, effort, afresh=True)
        if run.record.score[:2] == before:
            if left_out * effort > HOPELESS:
                return
            effort = min(2 * effort, 10**6)


class Outcome(NamedTuple):
    flaws: float
    faults: float
    loads: Sequence[Load]


@dataclass(frozen=True)
class Task:
    """Some loads, which are loaded again together. Each begins with its `fixed` pieces."""

    instance: Instance
    wanted: np.ndarray
    fixed: Sequence[int]
    last: int

    def attempt(self, run: Run, loads: Sequence[Load], *, afresh: bool) -> Outcome:
        if not (afresh or can_reload(self.instance, loads)):
            return Outcome(inf, inf, loads)
        loader = Loader(
            self.instance, loads, self.wanted, run.seed, fixed=self.fixed, afresh=afresh, last=self.last
        )
        loader.anneal(run.budget, BUILDING if afresh else POLISHING)
        if loader.left_out == 0:
            best = loader.best()
            if all(load_holds(self.instance, run.rules, load) for load in best if len(load.turns)):
                return Outcome(loader.flaws, loader.faults, best)
        return Outcome(inf, inf, loads)


def _reload(run: Run, locks: Locks) -> None:
    instance, plan = run.instance, run.record.plan
    if not (plan and run.budget.spend()):
        return
    if instance.open_axis is not None:
        instance = with_length(instance, run.record.score.value)
    loads = [
        *(_lock_first(load, lock) for load, (lock, _) in zip(plan, locks, strict=False)),
        *finish_loads(run.instance, plan[len(locks) :]),
    ]
    fixed = [len(lock.turns) for lock, _ in locks] + [0] * len(plan)
    volumes = load_totals(instance, loads, instance.volume_array)
    movable = sorted(
        (at for at in range(len(plan)) if at >= len(locks) or not locks[at][1]), key=volumes.__getitem__
    )
    emptiest = movable[0] if len(movable) > 1 and instance.objective != "knapsack" else NONE
    shares = list(_shares(instance, loads, movable))
    for done, share in enumerate(shares):
        if not run.budget.spend():
            break
        own = [loads[at]._replace(copies=1) for at in share]
        task = Task(
            instance,
            packed_counts(instance, tuple(own)),
            [fixed[at] for at in share],
            0 if share[0] == emptiest else NONE,
        )
        for at, load in zip(share, _reloaded(run.part(1 / (len(shares) - done)), task, own), strict=True):
            loads[at] = load._replace(copies=loads[at].copies)
    run.record.prefer(tuple(load for load in loads if len(load.turns)))


def _lock_first(load: Load, lock: Load) -> Load:
    locked = set(map(tuple, lock.positions.tolist()))
    order = np.argsort([tuple(position) not in locked for position in load.positions.tolist()], kind="stable")
    return load._replace(turns=load.turns[order], positions=load.positions[order])


def _shares(instance: Instance, loads: Plan | list[Load], movable: list[int]) -> Iterator[list[int]]:
    """The loads that go together: some with equally many copies, and not too many different pieces."""
    shares: dict[int, list[int]] = {}
    kinds: dict[int, int] = {}
    for at in movable:
        copies, own = loads[at].copies, len(np.unique(instance.turn_object[loads[at].turns]))
        if own <= MOST_BLOCKS:
            shares.setdefault(copies, []).append(at)
            kinds[copies] = kinds.get(copies, 0) + own
            if len(shares[copies]) == MOST_HOLDS or kinds[copies] > MOST_BLOCKS:
                kinds[copies] = 0
                yield shares.pop(copies)
    yield from shares.values()


def _reloaded(run: Run, task: Task, loads: list[Load]) -> Sequence[Load]:
    """In rounds of growing effort, until one gains nothing."""
    best = task.attempt(run.part(0), loads, afresh=False)
    blocks = usual_blocks(task.wanted, len(loads))
    for number in count():
        if not run.budget.spend(1):
            break
        # Where nearly all pieces differ there are no large blocks to find, and polishing gains more.
        builds = number < 2 or task.wanted.sum() >= 2 * blocks or best.flaws == inf
        effort, outcomes = EFFORT_GROWTH**number, [best] * run.threads
        part = replace(run.part(1, effort * ITERATIONS_A_BLOCK * blocks), seed=run.seed * 31 + number)
        part.side_by_side(
            [partial(_round, task, outcomes, lane, builds and lane % 2 == 0) for lane in range(run.threads)]
        )
        before, best = best, min(outcomes, key=lambda outcome: outcome.flaws)
        gained = best.faults < before.faults or best.flaws < (1 - GAIN) * before.flaws
        if not gained and effort >= (MOST_IDLE_EFFORT if best.faults else EFFORT_GROWTH**2):
            break
    return best.loads


def _round(task: Task, outcomes: list[Outcome], lane: int, builds: bool, run: Run) -> None:
    for afresh, share in ((True, FOR_BUILDING), (False, 1.0))[not builds :]:
        if run.budget.spend():
            outcome = task.attempt(run.part(share), outcomes[lane].loads, afresh=afresh)
            if outcome.flaws < outcomes[lane].flaws:
                outcomes[lane] = outcome
