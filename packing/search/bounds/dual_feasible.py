"""Dual feasible functions: new sizes under which pieces that fit in a row still sum to 1 at most."""

import numpy as np

from packing.search.bounds.lines import Floats, Ints

ROUNDING_STEPS = 12  # finer roundings than this differ little from the sizes themselves


def scale_family(sizes: Ints, limits: Ints, room: int, most: int) -> Floats:
    """About `most` scales, one a row, of these ascending sizes. `limits` counts the pieces of each size.

    Row 0 is the plain share of `room`. Row 1 counts the pieces over half of it.
    """
    steps = np.arange(1, min(ROUNDING_STEPS, max(1, most // 4)) + 1)[:, None]
    thresholds = np.unique(np.where(2 * sizes <= room, sizes, room - sizes + 1))
    thresholds = thresholds[2 * thresholds <= room]
    each = max(1, (most - len(steps)) // 3)
    if len(thresholds) > each:
        thresholds = thresholds[np.linspace(0, len(thresholds) - 1, each).astype(np.int64)]
    return np.vstack(
        [
            sizes / room,
            _rounded(sizes, room, steps),
            _without_small(sizes, room, thresholds[:, None]),
            _in_multiples(sizes, room, thresholds[:, None]),
            *(_counted(sizes, limits, room, least) for least in thresholds),
        ]
    )


def _rounded(sizes: Ints, room: int, steps: Ints) -> Floats:
    """Fekete and Schepers' u(k)."""
    whole, rest = np.divmod((steps + 1) * sizes, room)
    return np.where(rest == 0, sizes / room, whole / steps)


def _without_small(sizes: Ints, room: int, least: Ints) -> Floats:
    """Fekete and Schepers' U(ε): small pieces count nothing, and those that admit only them count 1."""
    return np.where(sizes > room - least, 1.0, np.where(sizes >= least, sizes / room, 0.0))


def _in_multiples(sizes: Ints, room: int, unit: Ints) -> Floats:
    """Carlier, Clautiaux and Moukrim's f2."""
    units = room // unit
    large = (units - (room - sizes) // unit) / units
    return np.where(2 * sizes > room, large, np.where(2 * sizes == room, 0.5, sizes // unit / units))


def _counted(sizes: Ints, limits: Ints, room: int, least: int) -> Floats:
    """Their data-dependent f1: middling pieces are counted, and a large one counts those it shuts out."""
    middling = (sizes >= least) & (2 * sizes <= room)
    large = 2 * sizes > room
    if not middling.any():
        return large.astype(np.float64)
    their_sizes = sizes[middling]
    copies = np.minimum(limits[middling], room // their_sizes)
    # Ends past the room are never read; cutting there keeps the sums from overflowing.
    useful = int(np.searchsorted(np.cumsum(their_sizes * copies, dtype=np.float64), 2.0 * room)) + 1
    their_sizes, copies = their_sizes[:useful], copies[:useful]
    starts = np.cumsum(their_sizes * copies) - their_sizes * copies
    rooms = np.append(room - sizes, room)
    last = np.searchsorted(starts, rooms, side="right") - 1
    fitting = (np.cumsum(copies) - copies)[last] + np.minimum(
        copies[last], (rooms - starts[last]) // their_sizes[last]
    )
    return np.where(large, fitting[-1] - fitting[:-1], middling) / fitting[-1]
