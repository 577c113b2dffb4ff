"""Bounds that hold however the pallets are built. Those of the pallets that were built would not."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil

from packing.grid.grid import Grid
from packing.grid.weighing import heaviest_cargo
from packing.model.numbers import Number
from packing.model.problem import ContainerType, ObjectType, Problem
from packing.search.bounds import quick_bound
from packing.solving.pallets.building import Lot, building_problem
from packing.solving.pallets.limits import Ceiling, ceilings, own_ceiling


def pallet_bound(problem: Problem, counts: Sequence[int]) -> Number:
    """For plans with `counts` pieces of each row; for a knapsack, with no more than those."""
    pieces = [
        ObjectType(
            kind.size,
            count,
            rotation=kind.rotation if kind.pallet is None else "any",
            weight=kind.weight,
            value=problem.worth(row),
        )
        for row, (kind, count) in enumerate(zip(problem.objects, counts, strict=True))
    ]
    if problem.objective == "knapsack":
        return _bound(problem, 3, pieces)
    least = [(problem.pallets[at], count) for at, count in _least_pallets(problem, counts).items()]
    decks = [
        ObjectType((*kind.size[:2], kind.deck), count, rotation="upright", weight=kind.tare)
        for kind, count in least
        if kind.deck
    ]
    bound = _bound(problem, 3, pieces + decks)
    loose = any(count and kind.pallet is None for kind, count in zip(problem.objects, counts, strict=True))
    raised = (
        loose
        or any(kind.max_load != 0 for kind, _ in least)
        or any(holder.obstacles for holder in problem.containers)
    )
    if not raised and all(
        holder.size[2] is not None for holder in problem.containers
    ):  # all stand on the floor
        bound = max(
            bound,
            _bound(problem, 2, [ObjectType(kind.size[:2], count, rotation="any") for kind, count in least]),
        )
    return bound


def _least_pallets(problem: Problem, counts: Sequence[int]) -> dict[int, int]:
    lots: dict[tuple[int, int | None], dict[int, int]] = defaultdict(dict)
    for row, (kind, count) in enumerate(zip(problem.objects, counts, strict=True)):
        if count and kind.pallet is not None:
            lots[kind.pallet, kind.stop][row] = count
    least: dict[int, int] = defaultdict(int)
    for (at, stop), cartons in lots.items():
        own = own_ceiling(problem.pallets[at])
        height = max(one.height for one in ceilings(problem, problem.pallets[at]) or [own])
        building = building_problem(problem, Lot(at, Ceiling(height, own.weight), stop, "any"), cartons)
        least[at] += quick_bound(Grid(replace(building, support=problem.support)).instance)
    return least


def _bound(problem: Problem, dimension: int, objects: list[ObjectType]) -> Number:
    """For plain containers, with no rules of place."""
    if not any(kind.count for kind in objects):
        return 0
    containers = [
        ContainerType(
            holder.size[:dimension],
            problem.stock(row),
            cost=holder.price,
            max_weight=_payload(holder),
            max_pieces=holder.max_pieces if dimension == 2 else None,
        )
        for row, holder in enumerate(problem.containers)
    ]
    grid = Grid(Problem(containers, objects, objective=problem.objective))
    return grid.objective_number(quick_bound(grid.instance))


def _payload(holder: ContainerType) -> Number | None:
    cargo = heaviest_cargo(holder)
    return holder.max_weight if cargo is None or cargo == holder.max_weight else max(ceil(Fraction(cargo)), 1)
