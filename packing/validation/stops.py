"""Delivery stops: a piece leaves upward or toward the door, and none for a later stop may be in the way."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from packing.validation.manifest import Manifest
from packing.validation.pairs import meeting_pairs
from packing.validation.whole import Indices, Wholes, apart_by, compact, where

# With more pieces than this, it pays to set aside those that lie well inside their own stop's stretch.
_MANY = 500


def stop_faults(manifest: Manifest) -> Iterator[str]:
    stated = [kind.stop or 0 for kind in manifest.kinds]
    if len(set(stated) - {0}) < 2:
        return
    stops = manifest.of_kinds(stated, np.int32)
    routed = stops.nonzero()[0]
    for axis, across, way in ((2, [0, 1], "above {}"), (0, [1, 2], "between {} and the door")):
        start, end, pieces = manifest.low[axis], manifest.high[axis], routed
        if len(routed) > _MANY:
            home, stop, (low, high) = (
                manifest.home[routed],
                stops[routed],
                compact(start[routed], end[routed]),
            )
            mirrored = (high.max() - high, high.max() - low)
            pieces = routed[_passed(home, stop, low, high) | _passed(home, stop.max() - stop, *mirrored)]
        if len(pieces) > _MANY:
            lanes = [manifest.home, stops, *manifest.low[across], *manifest.high[across]]
            pieces = pieces[_ends_of_rows([column[pieces] for column in lanes], start[pieces])]
        shadows = (table[across][:, pieces] for table in (manifest.low, manifest.high))
        for first, second in meeting_pairs(manifest.home[pieces], *shadows):
            first, second = pieces[first], pieces[second]
            in_order = stops[first] < stops[second]
            early, late = np.where(in_order, first, second), np.where(in_order, second, first)
            for pair in where((stops[early] < stops[late]) & (start[late] >= end[early])):
                blocked = way.format(f"{manifest.name(early[pair])} for stop {stops[early[pair]]}")
                yield f"{manifest.name(late[pair])} for stop {stops[late[pair]]} lies {blocked}."


def _passed(
    home: Indices, stop: NDArray[np.int32], low: NDArray[np.int32], high: NDArray[np.int32]
) -> NDArray[np.bool_]:
    """Whether some piece of the same container, for a later stop, starts beyond each piece's end."""
    rank = apart_by(home, stop.max() - stop)
    order = rank.argsort()
    furthest = np.concatenate([[-1], np.maximum.accumulate(apart_by(home, low)[order])])
    return np.asarray(furthest[rank[order].searchsorted(rank)] >= apart_by(home, high))


def _ends_of_rows(lanes: list[Wholes], start: Wholes) -> Indices:
    """The first and last of the pieces that agree in all `lanes`: a fault of their row shows at an end."""
    order = np.lexsort((start, *lanes))
    begins = np.any([lane[order][1:] != lane[order][:-1] for lane in lanes], axis=0)
    return np.sort(order[np.r_[True, begins] | np.r_[begins, True]])
