"""How high and heavy a pallet may be built, so that some container takes it."""

from fractions import Fraction
from math import floor
from operator import le
from typing import NamedTuple

from packing.grid.weighing import heaviest_cargo
from packing.model.numbers import Number
from packing.model.problem import ContainerType, PalletType, Problem
from packing.model.turns import placed_turns
from packing.model.units import to_number

AXLE_MARGIN = Fraction(9, 10)  # one pallet can seldom stand just where the axles bear most


class Ceiling(NamedTuple):
    """For the load on one pallet."""

    height: Number
    weight: Number | None

    def container(self, kind: PalletType) -> ContainerType:
        return ContainerType((*kind.size[:2], self.height), None, max_weight=self.weight)

    def takes(self, problem: Problem, row: int) -> bool:
        carton = problem.objects[row]
        assert carton.pallet is not None
        room = (*problem.pallets[carton.pallet].size[:2], self.height)
        fits = any(all(map(le, turn, room)) for turn in placed_turns(problem, row))
        return fits and (self.weight is None or carton.weight <= self.weight)


def own_ceiling(kind: PalletType) -> Ceiling:
    return Ceiling(kind.size[2], kind.max_weight)


def ceilings(problem: Problem, kind: PalletType) -> list[Ceiling]:
    """One for each container type that takes the pallet, the highest first; then those for two tiers."""
    single, double = [], []
    for row, holder in enumerate(problem.containers):
        length, width, height = (Fraction(10**30 if side is None else side) for side in holder.size)
        passage = [
            min(side, Fraction(opening))
            for side, opening in zip((width, height), holder.door or (width, height), strict=True)
        ]
        fits = any(
            along <= length and across <= passage[0] for along, across in (kind.size[:2], kind.size[1::-1])
        )
        if not fits or problem.stock(row) == 0:
            continue
        weights = [] if kind.max_weight is None else [Fraction(kind.max_weight)]
        if (cargo := heaviest_cargo(holder)) is not None:
            margin = 1 if cargo == holder.max_weight else AXLE_MARGIN
            weights.append(Fraction(cargo) * margin - Fraction(kind.tare))
        tallest = min(Fraction(kind.size[2]), passage[1] - Fraction(kind.deck))
        single.append(_ceiling(tallest, weights))
        half = (height - Fraction(problem.gaps[2])) / 2 - Fraction(kind.deck)
        if kind.max_load != 0 and half < tallest:
            borne = [] if kind.max_load is None else [Fraction(kind.max_load - kind.tare)]
            double.append(_ceiling(half, weights + borne))
    found = [one for tier in (single, double) for one in sorted(tier, key=_rank) if max(_rank(one)) < 0]
    return list(dict.fromkeys(found))


def _ceiling(height: Fraction, weights: list[Fraction]) -> Ceiling:
    return Ceiling(to_number(height, floor), to_number(min(weights), floor) if weights else None)


def _rank(ceiling: Ceiling) -> tuple[float, float]:
    return -float(ceiling.height), -float("inf" if ceiling.weight is None else ceiling.weight)
