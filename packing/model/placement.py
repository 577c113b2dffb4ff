"""Objects at their places."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from packing.model.numbers import Number, plain


class Placement(NamedTuple):
    """One piece: its row in `Problem.objects`, its corner nearest the origin and its size as turned."""

    object: int
    position: tuple[Number, ...]
    size: tuple[Number, ...]


class PotentialContainer(NamedTuple):
    """A free box that no larger free box contains."""

    position: tuple[Number, ...]
    size: tuple[Number, ...]


@dataclass(frozen=True)
class PackedContainer:
    """A used container: its row in `Problem.containers` and its pieces in loading order."""

    type: int
    placements: tuple[Placement, ...]


@dataclass(frozen=True, init=False)
class Lock:
    """Pieces that stay where they are. Lock N is container N of every solution.

    The search tops the container up, unless it is `closed`.
    """

    type: int
    placements: tuple[Placement, ...]
    closed: bool = False

    def __init__(self, type: int, placements: Iterable[Placement], closed: bool = False) -> None:
        exact = tuple(Placement(*map(plain, placement)) for placement in placements)
        vars(self).update(type=plain(type), placements=exact, closed=plain(closed))
