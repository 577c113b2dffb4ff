"""Objects at their places."""

from dataclasses import dataclass
from typing import NamedTuple

from packing.model.numbers import Number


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


@dataclass(frozen=True)
class Lock:
    """Pieces that stay where they are. Lock N is container N of every solution.

    The search tops the container up, unless it is `closed`.
    """

    type: int
    placements: tuple[Placement, ...]
    closed: bool = False
