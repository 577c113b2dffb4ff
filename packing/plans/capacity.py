"""How many pieces of one object type fit into one container?"""

from dataclasses import replace
from fractions import Fraction
from math import prod

from packing.model.errors import InputError
from packing.model.problem import ContainerType, Problem
from packing.plans.pallets import pallet_container

MOST_PIECES = 1_000_000


def holders(problem: Problem) -> list[ContainerType]:
    """What the question may be asked of."""
    return [*problem.containers, *map(pallet_container, problem.pallets)]


def how_many_fit(problem: Problem, object_row: int, container_row: int) -> Problem:
    """The question as a problem under the same rules: the value of its solution is the answer.

    The problem's pallet types are numbered on after its containers.
    """
    # A group, or parts whose grain matches, would go in whole or not at all.
    piece = replace(
        problem.objects[object_row], group="", grain_match="", rotation=problem.rotation(object_row)
    )
    container = holders(problem)[container_row]
    if container_row >= len(problem.containers):
        piece = replace(piece, pallet=None, material="")
    sides = [side for side in container.size if side is not None]
    if len(sides) < len(container.size):
        raise InputError("A strip has no end, so any number fits. Give the container all its sizes.")
    by_volume = prod(map(Fraction, sides)) // prod(map(Fraction, problem.cut_size(object_row)))
    if container.max_weight is not None and piece.weight:
        by_volume = min(by_volume, Fraction(container.max_weight) // Fraction(piece.weight))
    if by_volume > MOST_PIECES:
        raise InputError(
            f"There is room for over {MOST_PIECES:,} of these, which is more than can be planned."
        )
    return replace(
        problem,
        containers=(replace(container, count=1),),
        objects=(replace(piece, count=max(by_volume, 1), value=1),),
        objective="knapsack",
        locked=(),
    )
