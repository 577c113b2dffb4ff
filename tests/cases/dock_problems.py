"""Seeded problems that add axles, balance, groups, pallets and units to the other rules."""

from dataclasses import replace
from decimal import Decimal
from random import Random

from packing import Axle, Lock, PalletType
from tests.cases.random_problems import random_problem, with_rules_of_place


def dock_problem(seed, *, pallets=True):
    rng = Random(f"dock {seed}")
    wanted = 3 if rng.random() < 0.8 else rng.choice([1, 2, 4])
    problem = next(one for one in map(random_problem, range(50 * seed, 10**9)) if one.dimension == wanted)
    if rng.random() < 0.6:
        problem = with_rules_of_place(problem, seed)
    if wanted != 3 or rng.random() < 0.35:
        labels = ["", "", *"abcdef"[: rng.randint(1, 6)]]
        problem = replace(
            problem, objects=[replace(kind, group=rng.choice(labels)) for kind in problem.objects]
        )
    if wanted != 3:
        return problem
    longest = max(side for kind in problem.objects for side in kind.size)
    unit = "m" if longest < 3 else "in" if longest < 25 else "cm"
    problem = replace(
        problem,
        containers=[_as_vehicle(kind, rng, longest) for kind in problem.containers],
        objects=[replace(kind, weight=kind.weight * rng.choice([1, 1, 5])) for kind in problem.objects],
        unit=rng.choice(["", unit, unit]),
    )
    return _on_pallets(problem, rng, longest) if pallets and rng.random() < 0.25 else problem


def _as_vehicle(kind, rng, longest):
    length = Decimal(kind.size[0] or 3 * longest)

    def axle(share):
        empty = rng.randint(0, 20)
        return Axle(length * share / 10, empty, empty + rng.randint(5, 80))

    if rng.random() < 0.3:
        kind = replace(kind, axles=[axle(rng.randint(-3, 2)), axle(rng.randint(5, 9))])
    elif rng.random() < 0.3:
        kind = replace(kind, axles=[axle(-1), axle(2), axle(7)], kingpin=length / 10)
    if rng.random() < 0.35:
        shares = [rng.choice([None, 0, 0.05, 0.05, 0.2]) if side else None for side in kind.size[:2]]
        kind = replace(kind, balance=shares)
    return kind


def _on_pallets(problem, rng, longest):
    def pallet():
        return PalletType(
            [Decimal(longest) * rng.randint(5, 12) / 10 for _ in range(3)],
            deck=Decimal(longest) * rng.randint(0, 1) / 10,
            tare=rng.randint(0, 2),
            max_weight=rng.choice([None, 30]),
            max_load=rng.choice([0, None, 40]),
        )

    objects = [replace(kind, material="", pallet=rng.choice([None, 0, 0, 1])) for kind in problem.objects]
    return replace(problem, objects=objects, pallets=[pallet(), pallet()])


def with_some_locked(solution, seed):
    """The solution's problem with the first pieces of its first container locked, or all of them."""
    rng, problem, packed = Random(seed), solution.problem, solution.containers[0]
    closed = rng.random() < 0.3
    pieces = packed.placements[: None if closed else rng.randint(1, len(packed.placements))]
    rows = len(problem.objects)
    numbers = [piece.object - rows for piece in pieces if piece.object >= rows]
    pieces = [
        piece._replace(object=rows + numbers.index(piece.object - rows)) if piece.object >= rows else piece
        for piece in pieces
    ]
    return replace(
        problem, locked=[Lock(packed.type, pieces, closed, pallets=[solution.pallets[at] for at in numbers])]
    )
