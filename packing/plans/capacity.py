"""How many pieces of one object type fit into one container?"""

from dataclasses import replace
from fractions import Fraction
from math import prod

from packing.model.errors import InputError
from packing.model.problem import Problem

MOST_PIECES = 1_000_000


def how_many_fit(problem: Problem, object_row: int, container_row: int) -> Problem:
    """The question as a problem under the same rules: the value of its solution is the answer."""
    piece, container = problem.objects[object_row], problem.containers[container_row]
    sides = [side for side in container.size if side is not None]
    if len(sides) < len(container.size):
        raise InputError("A strip has no end, so any number fits. Give the container all its sizes.")
    by_volume = prod(map(Fraction, sides)) // prod(map(Fraction, piece.size))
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
