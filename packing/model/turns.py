"""The ways in which an object may be turned."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import TypeVar

from packing.model.numbers import Number
from packing.model.problem import Problem, Rotation

MOST_TURNS = 120  # that are worth listing for one object: all of them up to five dimensions

Side = TypeVar("Side")


def placed_turns(problem: Problem, row: int) -> Iterator[tuple[Number, ...]]:
    """Each distinct size that a placement of this row may have: the turns of its cut size."""
    return turns_of(problem.cut_size(row), problem.rotation(row))


def turns_of(size: Sequence[Side], rotation: Rotation) -> Iterator[tuple[Side, ...]]:
    sides = tuple(size)
    if rotation == "none":
        return iter([sides])
    if rotation == "upright":
        return (base + sides[2:] for base in _orders(sides[:2]))
    if rotation == "any":
        return _orders(sides)
    vertical = [sides[int(side) - 1] for side in rotation]
    return (turn for turn in _orders(sides) if turn[2] in vertical)


def _orders(sides: tuple[Side, ...]) -> Iterator[tuple[Side, ...]]:
    """Distinct permutations. Those of `itertools` repeat, 40,320 times over for an 8D cube."""
    if len(sides) <= 4:
        yield from dict.fromkeys(permutations(sides))
        return
    for index, side in enumerate(sides):
        if side not in sides[:index]:
            for rest in _orders(sides[:index] + sides[index + 1 :]):
                yield (side, *rest)
