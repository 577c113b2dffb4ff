"""Patterns: what a container holds, apart from where. Their layouts are kept on the side."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packing.grid.instance import Instance
from packing.grid.plan import Load, Plan
from packing.rules.support import finder_of_resting

Counts = NDArray[np.int64]
Floats = NDArray[np.float64]

SPARE_LAYOUTS = 5_000


class Pattern(NamedTuple):
    container: int
    pieces: tuple[tuple[int, int], ...]  # object type and count, by ascending type

    def total(self, per_piece: tuple[int, ...]) -> int:
        return sum(per_piece[kind] * count for kind, count in self.pieces)

    def worth(self, values: Floats) -> float:
        return float(sum(values[kind] * count for kind, count in self.pieces))


Usage = list[tuple[Pattern, int]]  # patterns and their copies


class Order(NamedTuple):
    """Pieces still to pack and containers still free. `take` changes both in place."""

    demand: Counts
    stock: Counts

    def copy(self) -> "Order":
        return Order(self.demand.copy(), self.stock.copy())

    def repeats(self, pattern: Pattern) -> int:
        """How many copies of the pattern are left to make."""
        return int(
            min(self.stock[pattern.container], *(self.demand[kind] // n for kind, n in pattern.pieces))
        )

    def take(self, pattern: Pattern, copies: int) -> None:
        self.stock[pattern.container] -= copies
        for kind, count in pattern.pieces:
            self.demand[kind] -= count * copies


class Layouts:
    """One valid layout for each known pattern. Any pattern of a bar has one: its pieces in a row."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._loads: dict[Pattern, Load] = {}

    def add(self, load: Load) -> Pattern:
        counts = Counter(self.instance.turn_object[load.turns].tolist())
        pattern = Pattern(load.container, tuple(sorted(counts.items())))
        self._loads.setdefault(pattern, load)
        return pattern

    def usage(self, plan: Iterable[Load]) -> Usage:
        return [(self.add(load), load.copies) for load in plan]

    def plan(self, usage: Usage) -> Plan:
        copies: Counter[Pattern] = Counter()
        for pattern, count in usage:
            copies[pattern] += count
        return tuple(self._load(pattern, count) for pattern, count in copies.items() if count)

    def forget_all_but(self, needed: list[Pattern]) -> None:
        """Keep a long search from filling memory."""
        if len(self._loads) > len(needed) + SPARE_LAYOUTS:
            self._loads = {pattern: self._loads[pattern] for pattern in needed if pattern in self._loads}

    def cut_down(self, pattern: Pattern, demand: Counts) -> Pattern | None:
        """The pattern without the pieces that pass `demand`, and without whatever rests on those."""
        surplus = {kind: count - int(demand[kind]) for kind, count in pattern.pieces if count > demand[kind]}
        if not surplus:
            return pattern
        if self.instance.dimension == 1 and not len(self.instance.obstacles[pattern.container]):
            pieces = tuple((kind, n - surplus.get(kind, 0)) for kind, n in pattern.pieces if demand[kind])
            return Pattern(pattern.container, pieces) if pieces else None
        load = self._loads[pattern]
        kept = self._kept(load, surplus)
        return self.add(Load(load.container, load.turns[kept], load.positions[kept])) if kept.any() else None

    def _kept(self, load: Load, surplus: dict[int, int]) -> NDArray[np.bool_]:
        instance = self.instance
        kinds = instance.turn_object[load.turns]
        kept = np.ones(len(kinds), bool)
        low, high = load.positions, load.positions + instance.turn_size[load.turns]
        if not instance.stacking:  # the farthest go, which leaves the free room in one piece
            order = np.lexsort(high.T[list(reversed(instance.load_direction))])[::-1]
            for kind, count in surplus.items():
                kept[order[kinds[order] == kind][:count]] = False
            return kept

        resting_on = finder_of_resting(instance, low, high)

        def borne_by(piece: int) -> list[int]:
            return [upper for upper in resting_on(piece) if kept[upper]]

        from_top = np.lexsort(high.T)[::-1]
        candidates = from_top[np.isin(kinds[from_top], list(surplus))].tolist()
        for only_if_free in (True, False):
            for piece in candidates:
                if not kept[piece] or surplus[kinds[piece]] <= 0 or (only_if_free and borne_by(piece)):
                    continue
                falling = [piece]
                while falling:
                    if kept[gone := falling.pop()]:
                        kept[gone] = False
                        surplus[kinds[gone]] = surplus.get(kinds[gone], 0) - 1
                        falling += borne_by(gone)
        return kept

    def _load(self, pattern: Pattern, copies: int) -> Load:
        if pattern not in self._loads:
            self._loads[pattern] = self._in_a_row(pattern)
        load = self._loads[pattern]
        return load if load.copies == copies else load._replace(copies=copies)

    def _in_a_row(self, pattern: Pattern) -> Load:
        kinds, counts = np.array(pattern.pieces).T
        turns = self.instance.first_turn[kinds].repeat(counts)
        turns = turns[np.argsort(-self.instance.turn_size[turns, 0], kind="stable")]
        sizes = self.instance.turn_size[turns]
        return Load(pattern.container, turns, sizes.cumsum(axis=0) - sizes)


def shares(numbers: Sequence[int], whole: int = 0) -> Floats:
    """Exact numbers of any size as fractions of `whole`, or else of the greatest."""
    whole = whole or max(numbers) or 1
    return np.array([min(number, whole << 200) / whole for number in numbers])
