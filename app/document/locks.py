"""Keeps locks and plans pointing at the right rows, and drops locked pieces that an edit has spoilt."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from packing import InputError, Lock, PackedContainer, Placement, Problem, Solution
from packing.model.turns import placed_turns
from packing.validation import container_faults, lock_faults

from .columns import Table
from .draft import Draft


class Renumbering(NamedTuple):
    """Rows of one table have moved from key to value. What refers to any other row is dropped."""

    table: Table
    moved: Mapping[int, int]
    before: int  # rows; built pallets are numbered on after the objects
    after: int

    def locks(self, locks: tuple[Lock, ...]) -> tuple[Lock, ...]:
        if self.table == "containers":
            return tuple(
                replace(lock, type=self.moved[lock.type]) for lock in locks if lock.type in self.moved
            )
        kept = []
        for lock in locks:
            pieces = self._pieces(lock.placements)
            whole = all(row in self.moved for pallet in lock.pallets for row in pallet.objects)
            if whole and (pieces or not lock.placements):
                kept.append(replace(lock, placements=pieces, pallets=self._loads(lock.pallets)))
        return tuple(kept)

    def plan(self, plan: Solution, problem: Problem) -> Solution:
        """Every row must still be there."""
        plan = replace(plan, problem=problem, containers=self._loads(plan.containers))
        if self.table == "containers":
            return plan
        unplaced = tuple(sorted(row._replace(object=self.moved[row.object]) for row in plan.unplaced))
        return replace(plan, unplaced=unplaced, pallets=self._loads(plan.pallets))

    def _loads(self, loads: tuple[PackedContainer, ...]) -> tuple[PackedContainer, ...]:
        # Identical containers are one object, and stay one.
        done = {key: self._load(load) for key, load in {id(load): load for load in loads}.items()}
        return tuple(done[id(load)] for load in loads)

    def _load(self, load: PackedContainer) -> PackedContainer:
        if self.table == "containers":
            return replace(load, type=self.moved[load.type])
        return PackedContainer(load.type, self._pieces(load.placements))

    def _pieces(self, pieces: tuple[Placement, ...]) -> tuple[Placement, ...]:
        shift = self.after - self.before
        return tuple(
            Placement(self.moved.get(row, row + shift), position, size)
            for row, position, size in pieces
            if row in self.moved or row >= self.before
        )


def locked_pieces(draft: Draft) -> int:
    return sum(len(lock.placements) for lock in draft.locked)


def with_sound_locks(draft: Draft) -> Draft:
    """The draft without the locked pieces that break a rule. Locks wait while a cell is invalid."""
    problem = replace(draft, locked=()).problem if draft.locked else None
    if problem is None:
        return draft
    pieces: Counter[int] = Counter()
    containers: Counter[int] = Counter()
    locks: list[Lock] = []
    for lock in draft.locked:
        stock = problem.stock(lock.type)
        if stock is not None and containers[lock.type] >= stock:
            continue
        if lock.pallets:
            kept = lock.placements if _are_sound(problem, [*locks, lock]) else ()
        else:
            kept = _fitting(problem, lock.type, (), _still_listed(problem, lock, pieces))
        if kept:
            locks.append(replace(lock, placements=kept))
            containers[lock.type] += 1
            pieces.update(placement.object for placement in kept)
            pieces.update(row for pallet in lock.pallets for row in pallet.objects)
    return draft if tuple(locks) == draft.locked else replace(draft, locked=tuple(locks))


def _are_sound(problem: Problem, locks: list[Lock]) -> bool:
    try:
        return not lock_faults(replace(problem, locked=locks))
    except InputError:
        return False


def _still_listed(problem: Problem, lock: Lock, used: Counter[int]) -> tuple[Placement, ...]:
    """The pieces whose rows still have their size, and enough pieces."""
    rows = {placement.object for placement in lock.placements}
    turns = {row: set(placed_turns(problem, row)) for row in rows}
    left = {row: problem.objects[row].count - used[row] for row in rows}
    listed = []
    for placement in lock.placements:
        if left[placement.object] > 0 and placement.size in turns[placement.object]:
            left[placement.object] -= 1
            listed.append(placement)
    return tuple(listed)


def _fitting(
    problem: Problem, container: int, kept: tuple[Placement, ...], rest: tuple[Placement, ...]
) -> tuple[Placement, ...]:
    """`kept` and as much of `rest` as breaks no rule. Halving finds a few bad pieces in few checks."""
    if not rest or not container_faults(problem, PackedContainer(container, kept + rest)):
        return kept + rest
    if len(rest) == 1:
        return kept
    half = len(rest) // 2
    return _fitting(problem, container, _fitting(problem, container, kept, rest[:half]), rest[half:])
