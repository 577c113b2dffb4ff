"""Loads for a round of many stops, piece by piece. See docs/methods/supported-loads.md."""

from functools import partial

import numpy as np

from packing.grid.instance import Instance
from packing.grid.plan import Load, Plan
from packing.rules.declared import CAPACITY, STACKING, Rule, keeps
from packing.search.decoder import preferred_containers
from packing.search.route.loader import Loader, Manner
from packing.search.run import Budget, Run
from packing.search.shortlist import shortlist
from packing.space.boxes import LENGTH, Integers

BY_TOPS = CAPACITY | STACKING | Rule.OBSTACLES
WIDENING, WIDEST = 1.5, 2000
LONGEST_TRY = 0.08  # of the budget: many beams in different manners beat a few wide ones
OVERSUPPLY = (0.6, 1.2)  # the range of what a knapsack is offered, in times its room


def suits_route(instance: Instance) -> bool:
    return instance.stacking and instance.open_axis in (None, LENGTH)


@keeps(BY_TOPS)
def first_route(run: Run) -> None:
    """One greedy pass, which is made even with no budget left, but then in a hurry."""
    demand, random = shortlist(run.instance, 1.0), np.random.default_rng(run.seed)
    run.record.offer(_plan(run, Loader(run.instance), demand, 1, Manner(), Budget(), random))


@keeps(BY_TOPS)
def load_route(run: Run) -> None:
    loader, random, width = Loader(run.instance), np.random.default_rng(run.seed), 2.0
    while run.goes_on(1):
        before, demand = run.budget.progress, shortlist(run.instance, random.uniform(*OVERSUPPLY))
        run.record.offer(_plan(run, loader, demand, round(width), Manner.drawn(random), run.budget, random))
        if (run.budget.progress - before) * WIDENING < LONGEST_TRY:
            width = min(width * WIDENING, WIDEST)


def _plan(
    run: Run,
    loader: Loader,
    demand: Integers,
    width: int,
    manner: Manner,
    budget: Budget,
    random: np.random.Generator,
) -> Plan:
    """One container after another. A strip is closed just short of the best, so that it ends flat."""
    instance, loads = run.instance, list[Load]()
    demand, rooms = demand.copy(), instance.room.copy()
    wanted = int(demand.sum())
    if instance.open_axis is not None:
        manner, best = manner._replace(loss=Manner().loss), run.record.score
        rooms[0, LENGTH] = rooms[0, LENGTH] if best.left_out else best.value - 1
    for container in preferred_containers(instance).tolist():
        stock = int(instance.stock[container])
        while stock and demand.any():
            is_behind = partial(_is_behind, run, width, wanted, wanted - int(demand.sum()))
            load = loader.fill(container, rooms[container], demand, width, manner, budget, random, is_behind)
            if load is None:
                return tuple(loads)
            if not len(load.turns):
                break
            counts = np.bincount(instance.turn_object[load.turns], minlength=len(demand))
            copies = min(stock, int((demand[counts > 0] // counts[counts > 0]).min()))
            loads.append(load._replace(copies=copies))
            demand, stock = demand - copies * counts, stock - copies
            if not budget.spend():
                return tuple(loads)
    return tuple(loads)


def _is_behind(run: Run, width: int, wanted: int, loaded: int, placed: int) -> bool:
    """Only the greedy pass must be finished."""
    return width == 1 and run.budget.is_behind((loaded + placed) / wanted)
