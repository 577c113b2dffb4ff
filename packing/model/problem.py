"""A packing problem: container types, object types and the rules that a plan must keep.

Constructors are written out because they take more than the fields hold: lists, floats, NumPy numbers.
Rows only normalise. `Problem` checks them, since it knows the row number and the dimension.
"""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from math import prod
from typing import Literal

from packing.model.checks import check_problem
from packing.model.errors import InputError
from packing.model.numbers import AnyNumber, Number, from_fraction, plain
from packing.model.placement import Lock

Objective = Literal["bins", "cost", "strip", "knapsack"]
Rotation = Literal["none", "upright", "any"] | tuple[int, ...]


@dataclass(frozen=True, init=False)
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

    def __init__(
        self,
        size: Iterable[AnyNumber | None],
        count: int | Literal["auto"] | None = "auto",
        *,
        name: str = "",
        cost: AnyNumber | None = None,
        max_weight: AnyNumber | None = None,
        trim: AnyNumber = 0,
        door: Iterable[AnyNumber] | None = None,
        material: str = "",
        comment: str = "",
    ) -> None:
        vars(self).update(
            size=plain(size),
            count=plain(count),
            name=name,
            cost=plain(cost),
            max_weight=plain(max_weight),
            trim=plain(trim),
            door=plain(door),
            material=material,
            comment=comment,
        )

    @property
    def price(self) -> Number:
        """What using one costs: `cost`, or else its volume."""
        return _volume(self.size) if self.cost is None else self.cost


@dataclass(frozen=True, init=False)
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

    def __init__(
        self,
        size: Iterable[AnyNumber],
        count: int = 1,
        *,
        name: str = "",
        rotation: str | Iterable[int] = "none",
        weight: AnyNumber = 0,
        value: AnyNumber | None = None,
        max_load: AnyNumber | None = None,
        floor_only: bool = False,
        stop: int | None = None,
        material: str = "",
        color: str = "",
        comment: str = "",
    ) -> None:
        vars(self).update(
            size=plain(size),
            count=plain(count),
            name=name,
            rotation=plain(rotation),
            weight=plain(weight),
            value=plain(value),
            max_load=plain(max_load),
            floor_only=plain(floor_only),
            stop=plain(stop),
            material=material,
            color=color,
            comment=comment,
        )

    @property
    def worth(self) -> Number:
        """What one piece adds to a knapsack: `value`, or else its volume."""
        return _volume(self.size) if self.value is None else self.value


@dataclass(frozen=True, init=False)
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

    def __init__(
        self,
        containers: Iterable[ContainerType],
        objects: Iterable[ObjectType],
        *,
        objective: str = "bins",
        load_direction: Iterable[int] | None = None,
        gap: AnyNumber = 0,
        support: AnyNumber = 0,
        guillotine: bool = False,
        locked: Iterable[Lock] = (),
        name: str = "",
        unit: str = "",
        weight_unit: str = "",
    ) -> None:
        vars(self).update(
            containers=_rows(containers, ContainerType, "containers"),
            objects=_rows(objects, ObjectType, "objects"),
            objective=objective,
            load_direction=plain(load_direction),
            gap=plain(gap),
            support=plain(support),
            guillotine=plain(guillotine),
            locked=_rows(locked, Lock, "locked"),
            name=name,
            unit=unit,
            weight_unit=weight_unit,
        )
        check_problem(self)

    @property
    def dimension(self) -> int:
        return len(self.containers[0].size)

    def stock(self, container: int) -> int | None:
        """How many containers of this type exist; `None` is unlimited."""
        count = self.containers[container].count
        if count == "auto":
            return 1 if self.objective in ("knapsack", "strip") else None
        return 1 if self.objective == "strip" and count != 0 else count


def _rows(rows: object, kind: type, field: str) -> tuple[object, ...]:
    listed = tuple(rows) if isinstance(rows, Iterable) else (None,)
    if not all(isinstance(row, kind) for row in listed):
        raise InputError(f"{field} must be a list of {kind.__name__}.", field=field)
    return listed


def _volume(size: tuple[Number | None, ...]) -> Number:
    return from_fraction(prod([side if type(side) is int else Fraction(side or 1) for side in size]))
