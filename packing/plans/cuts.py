"""The cuts that free the parts of a sheet or bar, worked out from the placements alone.

Cuts go in stages, as at a panel saw: trim, then strips, then each strip in turn across, and so on. Plain
stages may chop free space into slivers, so the largest offcuts that edge-to-edge cuts can free are looked
for first and treated as parts.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import localcontext
from math import prod
from typing import NamedTuple

from packing.model.numbers import EXACT, Number
from packing.model.placement import PackedContainer
from packing.model.problem import Problem
from packing.plans.summary import container_size

# Parts looked at in the search for the largest offcut. It is exact on usual sheets; this caps the rest.
OFFCUT_EFFORT = 20_000
SAVED_OFFCUTS = 2  # each costs one more search


class Cut(NamedTuple):
    """One pass of the saw. The blade takes away `position` to `position + gap` on `axis` (from 0).

    It runs from `start` to `end` on the other axis; on a bar both are 0. At an edge the blade may overhang.
    """

    axis: int
    position: Number
    start: Number
    end: Number
    stage: int  # 0 trims an edge, 1 crosses the whole sheet, 2 crosses a strip, and so on
    measure: Number  # of the piece that comes off on the origin's side: what the fence is set to
    frees: tuple[int, ...] = ()  # the placements that are finished by this cut

    @property
    def length(self) -> Number:
        return EXACT.subtract(self.end, self.start)


class Offcut(NamedTuple):
    """A piece of stock that is left over, with the kerf taken off."""

    position: tuple[Number, ...]
    size: tuple[Number, ...]


@dataclass(frozen=True)
class CutPlan:
    cuts: tuple[Cut, ...]  # in sawing order
    length: Number  # of all cuts; 0 for a bar
    offcuts: tuple[Offcut, ...]  # largest first


class _Box(NamedTuple):
    low: tuple[Number, ...]
    high: tuple[Number, ...]
    placement: int | None = None

    @property
    def size(self) -> tuple[Number, ...]:
        return tuple(high - low for low, high in zip(self.low, self.high, strict=True))

    def between(self, axis: int, low: Number, high: Number) -> "_Box":
        return _Box(
            (*self.low[:axis], low, *self.low[axis + 1 :]), (*self.high[:axis], high, *self.high[axis + 1 :])
        )


class _Strip(NamedTuple):
    """Parts that no cut across some axis separates, and their extent on it."""

    low: Number
    high: Number
    parts: list[_Box]


def cut_plan(problem: Problem, packed: PackedContainer) -> CutPlan | None:
    """The cuts for a bar or a guillotine sheet. None for other problems, or if no such cuts exist."""
    if not (problem.dimension == 1 or (problem.dimension == 2 and problem.guillotine)):
        return None
    with localcontext(EXACT):
        size = container_size(problem, packed)
        if not packed.placements:
            return CutPlan((), 0, (Offcut((0,) * len(size), size),) if all(size) else ())
        parts = [
            _Box(p.position, tuple(at + side for at, side in zip(p.position, p.size, strict=True)), index)
            for index, p in enumerate(packed.placements)
        ]
        trims, usable = _trim(size, problem.containers[packed.type].trim, problem.gap)
        layouts = [parts]
        for _ in range(SAVED_OFFCUTS if len(size) == 2 else 0):
            if offcut := _largest_offcut(usable, layouts[-1], problem.gap):
                layouts.append([*layouts[-1], offcut])
        # Between equal plans the first wins: the one that rips along the length.
        plans = (
            _staged(usable, layout, axis, problem.gap, trims)
            for layout in layouts
            for axis in reversed(range(len(size)))
        )
        return min(filter(None, plans), key=_rank, default=None)


def _rank(plan: CutPlan) -> tuple[Number, int, Number]:
    return -prod(plan.offcuts[0].size) if plan.offcuts else 0, len(plan.cuts), plan.length


def _cut(piece: _Box, axis: int, position: Number, stage: int, measure: Number) -> Cut:
    start, end = (piece.low[1 - axis], piece.high[1 - axis]) if len(piece.low) == 2 else (0, 0)
    return Cut(axis, position, start, end, stage, max(measure, 0))


def _trim(size: tuple[Number, ...], trim: Number, gap: Number) -> tuple[list[Cut], _Box]:
    """The cuts that take off the margins, with the kerf inside the margin, and what they leave."""
    piece = _Box((0,) * len(size), size)
    cuts = []
    for axis in reversed(range(len(size))) if trim else ():
        cuts.append(_cut(piece, axis, trim - gap, 0, trim - gap))
        cuts.append(_cut(piece, axis, size[axis] - trim, 0, size[axis] - 2 * trim))
        piece = piece.between(axis, trim, size[axis] - trim)
    return cuts, piece


def _strips(parts: list[_Box], axis: int, gap: Number) -> list[_Strip]:
    strips: list[_Strip] = []
    for part in sorted(parts, key=lambda part: part.low[axis]):
        if strips and part.low[axis] < strips[-1].high + gap:
            low, high, members = strips[-1]
            members.append(part)
            strips[-1] = _Strip(low, max(high, part.high[axis]), members)
        else:
            strips.append(_Strip(part.low[axis], part.high[axis], [part]))
    return strips


def _staged(
    usable: _Box, parts: list[_Box], first_axis: int, gap: Number, trims: list[Cut]
) -> CutPlan | None:
    """Make every possible cut across one axis, then treat each strip in turn across the other."""
    cuts = list(trims)
    waste: list[_Box] = []
    pending = [(usable, parts, first_axis, 1, False)]
    while pending:
        piece, inside, axis, stage, stuck = pending.pop()
        strips = _strips(inside, axis, gap)
        if len(strips) == 1 and (strips[0].low, strips[0].high) == (piece.low[axis], piece.high[axis]):
            if len(inside) == 1 and inside[0].size == piece.size:  # the stock is the part
                waste.extend(part for part in inside if part.placement is None)
            elif stuck:
                return None
            else:
                pending.append((piece, inside, (axis + 1) % len(piece.low), stage, True))
            continue

        edge = piece.low[axis]
        unfinished = []
        for low, high, members in strips:
            if low > edge:
                cuts.append(_cut(piece, axis, low - gap, stage, low - gap - edge))
                waste.append(piece.between(axis, edge, low - gap))
            if high < piece.high[axis]:
                cuts.append(_cut(piece, axis, high, stage, high - low))
            edge = high + gap
            strip = piece.between(axis, low, high)
            if len(members) > 1 or members[0].size != strip.size:
                unfinished.append((strip, members, (axis + 1) % len(piece.low), stage + 1, True))
            elif members[0].placement is None:
                waste.append(strip)
            else:
                cuts[-1] = cuts[-1]._replace(frees=(*cuts[-1].frees, members[0].placement))
        waste.append(piece.between(axis, edge, piece.high[axis]))
        pending.extend(reversed(unfinished))

    offcuts = [Offcut(box.low, box.size) for box in waste if min(box.size) > 0]
    offcuts.sort(key=lambda offcut: -prod(offcut.size))
    return CutPlan(tuple(cuts), sum(cut.length for cut in cuts), tuple(offcuts))


def _largest_offcut(usable: _Box, parts: list[_Box], gap: Number) -> _Box | None:
    """Best-first search over the pieces that cuts can free. A piece's free area bounds its offcuts."""
    areas = {part: prod(part.size) for part in parts}
    best: _Box | None = None
    best_area: Number = 0
    queue = [(sum(areas.values()) - prod(usable.size), usable, parts)]
    seen = set()
    effort = 0
    while queue and -queue[0][0] > best_area and effort < OFFCUT_EFFORT:
        _, piece, inside = heapq.heappop(queue)
        for side, members in _sides(piece, inside, gap):
            if side in seen or min(side.size) <= 0:
                continue
            seen.add(side)
            effort += len(members)
            free = prod(side.size) - sum(areas[part] for part in members)
            if free > best_area and members:
                heapq.heappush(queue, (-free, side, members))
            elif free > best_area:
                best, best_area = side, free
        effort += len(inside)
    return best


def _sides(piece: _Box, parts: list[_Box], gap: Number) -> Iterator[tuple[_Box, list[_Box]]]:
    """What is left of `piece` when its first or its last strip is cut away, on each axis."""
    for axis in range(2):
        strips = _strips(parts, axis, gap)
        first, last = strips[0], strips[-1]
        after = [part for strip in strips[1:] for part in strip.parts]
        before = [part for strip in strips[:-1] for part in strip.parts]
        yield piece.between(axis, first.high + gap, piece.high[axis]), after
        yield piece.between(axis, piece.low[axis], last.low - gap), before
