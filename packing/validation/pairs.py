"""Which boxes of one set intersect which of another, without trying every pair.

Space is halved again and again, as in a k-d tree, until a part holds few enough boxes to compare at once.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from packing.validation.load import Columns

# Pairs compared in one NumPy call: fewer means more calls, more means more wasted comparisons.
_PAIRS_AT_ONCE = 160 * 160
# A cut must leave at most this share of the pairs, or the boxes that straddle it would multiply.
_WORTHWHILE_CUT = 0.9


class Boxes(NamedTuple):
    """`low` and `high` have a row an axis and a column a box. Boxes that only touch do not meet."""

    numbers: NDArray[np.intp]
    low: NDArray[Any]
    high: NDArray[Any]

    def select(self, which: NDArray[np.bool_]) -> "Boxes":
        return Boxes(self.numbers[which], self.low.compress(which, axis=1), self.high.compress(which, axis=1))


def boxes(low: Columns, high: Columns) -> Boxes:
    try:
        corners = np.array([low, high], dtype=np.int64)
    except OverflowError:
        corners = np.array([low, high], dtype=object)
    return Boxes(np.arange(len(low[0])), corners[0], corners[1])


def meeting_pairs(first: Boxes, second: Boxes) -> Iterator[tuple[int, int]]:
    """Each pair once. Given the same set twice, only pairs of different boxes, the lower number first."""
    same = first is second
    parts: list[tuple[Boxes, Boxes, dict[int, int]]] = [(first, second, {})]
    while parts:
        these, those, starts = parts.pop()
        if len(these.numbers) * len(those.numbers) <= _PAIRS_AT_ONCE:
            yield from _compare(these, those, starts, same)
        elif cut := _best_cut(these, those):
            axis, at = cut
            for beyond in (True, False):
                half = _half(these, axis, at, beyond)
                other = half if these is those else _half(those, axis, at, beyond)
                parts.append((half, other, {**starts, axis: at} if beyond else starts))
        else:
            larger = max(these, those, key=lambda part: len(part.numbers))
            early = np.arange(len(larger.numbers)) < len(larger.numbers) // 2
            for half in (larger.select(~early), larger.select(early)):
                parts.append((half, those, starts) if larger is these else (these, half, starts))


def _half(part: Boxes, axis: int, at: int, beyond: bool) -> Boxes:
    return part.select(part.high[axis] > at if beyond else part.low[axis] < at)


def _best_cut(these: Boxes, those: Boxes) -> tuple[int, int] | None:
    middle = len(those.numbers) // 2
    at = np.maximum(np.partition(those.low, middle, axis=1)[:, middle], those.high.min(axis=1))[:, None]
    before = (these.low < at).sum(axis=1) * (those.low < at).sum(axis=1)
    beyond = (these.high > at).sum(axis=1) * (those.high > at).sum(axis=1)
    left = before + beyond
    axis = int(left.argmin())
    if left[axis] > _WORTHWHILE_CUT * len(these.numbers) * len(those.numbers):
        return None
    return axis, at[axis, 0]


def _compare(these: Boxes, those: Boxes, starts: dict[int, int], same: bool) -> Iterator[tuple[int, int]]:
    meet = (these.low[:, :, None] < those.high[:, None, :]).all(axis=0)
    meet &= meet.T if these is those else (these.high[:, :, None] > those.low[:, None, :]).all(axis=0)
    this, that = np.nonzero(meet)
    keep = these.numbers[this] < those.numbers[that] if same else np.ones(len(this), dtype=np.bool_)
    # Boxes that straddle a cut meet in several parts. The part where their overlap begins reports them.
    for axis, start in starts.items():
        keep &= np.maximum(these.low[axis, this], those.low[axis, that]) >= start
    return zip(these.numbers[this[keep]].tolist(), those.numbers[that[keep]].tolist(), strict=True)
