"""Drafts and plans with every length and weight multiplied, exactly."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from packing import ContainerType, Lock, ObjectType, PackedContainer, Placement, Problem, Solution
from packing.model.declaring import Field, FrozenDict, fields_of, stated
from packing.model.numbers import Number, decimal_places
from packing.model.units import is_decimal, to_number

from .cells import Invalid
from .columns import field_of
from .draft import Draft
from .row import Row

FINEST_PLACES = 6  # 1/64 in has this many in mm. A number with more is no longer one that people write.


class Factor(dict[Number, Number]):
    """Numbers times `by`, each worked out once. `exact` says whether all had a short decimal form."""

    def __init__(self, by: Fraction) -> None:
        super().__init__()
        self.by, self.exact = by, True

    def __missing__(self, number: Number) -> Number:
        product = Fraction(number) * self.by
        self[number] = result = to_number(product)
        self.exact &= self.by == 1 or (is_decimal(product) and decimal_places(result) <= FINEST_PLACES)
        return result


class Scaling:
    def __init__(self, length: Fraction, weight: Fraction) -> None:
        self._factors = {"length": Factor(length), "weight": Factor(weight)}

    @property
    def exact(self) -> bool:
        """Whether everything so far came out exactly."""
        return all(factor.exact for factor in self._factors.values())

    def draft(self, draft: Draft) -> Draft:
        """Its units keep their names."""
        return replace(
            draft,
            settings=self.row(draft.settings, Problem),
            containers=tuple(self.row(row, ContainerType) for row in draft.containers),
            objects=tuple(self.row(row, ObjectType) for row in draft.objects),
            locked=self.locks(draft.locked),
        )

    def row(self, row: Row, record: type) -> Row:
        declared = fields_of(record)

        def scaled(cells: Mapping[str, Any]) -> dict[str, Any]:
            return {key: self._value(value, declared[field_of(key)]) for key, value in cells.items()}

        return Row(scaled(row.cells), {dimension: scaled(cells) for dimension, cells in row.parked.items()})

    def locks(self, locks: Iterable[Lock]) -> tuple[Lock, ...]:
        return tuple(
            replace(lock, placements=self._pieces(lock.placements), pallets=self.loads(lock.pallets))
            for lock in locks
        )

    def loads(self, loads: tuple[PackedContainer, ...]) -> tuple[PackedContainer, ...]:
        """Identical containers are one object, and stay one."""
        distinct = {id(load): load for load in loads}
        done = {key: PackedContainer(one.type, self._pieces(one.placements)) for key, one in distinct.items()}
        return tuple(done[id(load)] for load in loads)

    def plan(self, plan: Solution, problem: Problem) -> Solution:
        """`problem` is the plan's own, scaled."""
        worth = self._worth(plan.problem)
        return replace(
            plan,
            problem=problem,
            containers=self.loads(plan.containers),
            pallets=self.loads(plan.pallets),
            value=to_number(Fraction(plan.value) * worth),
            bound=to_number(Fraction(plan.bound) * worth),
        )

    def _worth(self, problem: Problem) -> Fraction:
        """What the objective's value is multiplied by. A blank price or value stands for a volume."""
        length = self._factors["length"]
        if problem.objective in ("bins", "strip"):
            return length.by if problem.objective == "strip" else Fraction(1)
        if problem.objective == "cost":
            by_size = {kind.cost is None for kind in problem.containers}
        else:
            by_size = {kind.value is None for kind in problem.objects}
        length.exact &= len(by_size) < 2 or length.by == 1  # volumes would change, and prices would not
        return length.by**problem.dimension if by_size == {True} else Fraction(1)

    def _pieces(self, pieces: Iterable[Placement]) -> tuple[Placement, ...]:
        times = self._factors["length"].__getitem__
        return tuple(
            Placement(row, tuple(map(times, at)), tuple(map(times, size))) for row, at, size in pieces
        )

    def _value(self, value: Any, field: Field) -> Any:
        if isinstance(value, Invalid) or not (field.unit or field.record):
            return value
        if isinstance(value, tuple):
            return tuple(self._value(part, field) for part in value)
        if isinstance(value, dict):
            return FrozenDict({name: self._value(part, field) for name, part in value.items()})
        if field.record:
            declared = fields_of(value)
            return replace(
                value, **{key: self._value(part, declared[key]) for key, part in stated(value).items()}
            )
        return self._factors[field.unit][value] if isinstance(value, int | Decimal) else value
