"""A packing problem: container types, object types and the rules that a plan must keep."""

from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from math import prod
from typing import Literal

from packing.model.numbers import Number, from_fraction
from packing.model.placement import Lock

Objective = Literal["bins", "cost", "strip", "knapsack"]
Rotation = Literal["none", "upright", "any"] | tuple[int, ...]


@dataclass(frozen=True)
class ContainerType:
    """A kind of container, sheet or bar. One side of a strip is `None`."""

    size: tuple[Number | None, ...]
    count: int | Literal["auto"] | None = "auto"  # None is unlimited; "auto" follows the objective
    _: KW_ONLY
    name: str = ""
    cost: Number | None = None
    max_weight: Number | None = None
    trim: Number = 0
    door: tuple[Number, Number] | None = None
    material: str = ""
    comment: str = ""

    @property
    def price(self) -> Number:
        """What using one costs: `cost`, or else its volume."""
        return _volume(self.size) if self.cost is None else self.cost


@dataclass(frozen=True)
class ObjectType:
    """A kind of box, panel or piece."""

    size: tuple[Number, ...]
    count: int = 1
    _: KW_ONLY
    name: str = ""
    rotation: Rotation = "none"
    weight: Number = 0
    value: Number | None = None
    max_load: Number | None = None
    floor_only: bool = False
    stop: int | None = None
    material: str = ""
    color: str = ""
    comment: str = ""

    @property
    def worth(self) -> Number:
        """What one piece adds to a knapsack: `value`, or else its volume."""
        return _volume(self.size) if self.value is None else self.value


@dataclass(frozen=True)
class Problem:
    """What to pack, into what, and under which rules. `docs/format.md` explains each field."""

    containers: tuple[ContainerType, ...]
    objects: tuple[ObjectType, ...]
    _: KW_ONLY
    objective: Objective = "bins"
    load_direction: tuple[int, ...] | None = None
    gap: Number = 0
    support: Number = 0
    guillotine: bool = False
    locked: tuple[Lock, ...] = ()
    name: str = ""
    unit: str = ""
    weight_unit: str = ""

    @property
    def dimension(self) -> int:
        return len(self.containers[0].size)

    def stock(self, container: int) -> int | None:
        """How many containers of this type exist; `None` is unlimited."""
        count = self.containers[container].count
        if count == "auto":
            return 1 if self.objective in ("knapsack", "strip") else None
        return count


def _volume(size: tuple[Number | None, ...]) -> Number:
    return from_fraction(prod(Fraction(side) for side in size if side is not None))
