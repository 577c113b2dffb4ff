"""Rules of 3D loads: support, loading order, weight borne and delivery stops."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from packing.model.limits import MAX_PLACES
from packing.model.numbers import EXACT
from packing.validation.load import Load
from packing.validation.pairs import boxes, meeting_pairs

# Exact shares of weight would need ever longer fractions down a stack. They are rounded down instead, to
# units ten digits finer than any weight can be, so a load that just meets its limit always passes.
_WEIGHT_UNITS = 10 ** (MAX_PLACES + 10)
# Searches add up these shares in floating point, so a load may pass its limit by one part in this many.
_LOAD_PARTS = 10**9

# The piece below, the piece above, and the area where they touch.
Contact = tuple[int, int, int]


def stacking_faults(load: Load, stacked: list[tuple[int, int]]) -> Iterator[str]:
    """`stacked` pairs near pieces: the top of the first is level with the base of the second."""
    contacts = _contacts(load, stacked)
    resting = [0] * len(load.rows)
    for below, above, area in contacts:
        resting[above] += area
        if below > above:
            yield f"{load.name(above)} is loaded before {load.name(below)}, which it rests on."
        if load.kinds[below].max_load == 0:
            yield f"{load.name(above)} rests on {load.name(below)}, which may carry nothing."
    yield from _support_faults(load, resting)
    if any(kind.max_load for kind in load.used_kinds):
        yield from _overloads(load, contacts, resting)


def _contacts(load: Load, stacked: list[tuple[int, int]]) -> list[Contact]:
    (back, left, _), (front, right, _) = load.low, load.high
    contacts = []
    for below, above in stacked:
        length = min(front[below], front[above]) - max(back[below], back[above])
        width = min(right[below], right[above]) - max(left[below], left[above])
        if length > 0 and width > 0:
            contacts.append((below, above, length * width))
    return contacts


def _support_faults(load: Load, resting: list[int]) -> Iterator[str]:
    support = load.problem.support
    needed, of = support.as_integer_ratio()
    held_by_gap = load.gap > 0 and not support
    pieces = zip(load.kinds, load.low[2], load.sides[0], load.sides[1], resting, strict=True)
    for piece, (kind, height, length, width, area) in enumerate(pieces):
        if height <= 0:
            continue
        if kind.floor_only:
            yield f"{load.name(piece)} must stand on the floor."
        if not area and not held_by_gap:
            yield f"{load.name(piece)} hangs in the air, with no support."
        elif area * of < needed * length * width:
            share, least = 1000 * area // (length * width) / 10, float(support * 100)
            yield f"{load.name(piece)} has support under {share:g}% of its base, and needs {least:g}%."


def _overloads(load: Load, contacts: list[Contact], resting: list[int]) -> Iterator[str]:
    weights = {row: int(load.problem.objects[row].weight * _WEIGHT_UNITS) for row in set(load.rows)}
    borne = [0] * len(load.rows)
    heights = load.low[2]
    for below, above, area in sorted(contacts, key=lambda contact: -heights[contact[1]]):
        borne[below] += (borne[above] + weights[load.rows[above]]) * area // resting[above]
    for piece, (kind, weight) in enumerate(zip(load.kinds, borne, strict=True)):
        if kind.max_load and weight * _LOAD_PARTS > kind.max_load * _WEIGHT_UNITS * (_LOAD_PARTS + 1):
            shown = Decimal(f"{EXACT.divide(weight, _WEIGHT_UNITS):.10g}")
            limit = load.weight_text(kind.max_load)
            yield f"{load.name(piece)} bears {load.weight_text(shown)}, over its maximum load of {limit}."


def stop_faults(load: Load) -> Iterator[str]:
    """A piece leaves upward or toward the door, and no piece for a later stop may lie in either way.

    With the stop as a fourth axis, that is one more search for boxes that intersect.
    """
    if len({kind.stop for kind in load.used_kinds if kind.stop}) < 2:
        return
    stops = [kind.stop or 0 for kind in load.kinds]
    routed = np.array(stops) > 0
    after = [stop + 1 for stop in stops]
    pieces = boxes([*load.low, stops], [*load.high, after]).select(routed)
    for axis, where in ((2, "above {}"), (0, "between {} and the door")):
        low, high = [*load.low, after], [*load.high, [max(after) + 1] * len(stops)]
        low[axis], high[axis] = load.high[axis], [max(load.high[axis]) + 1] * len(stops)
        for early, late in meeting_pairs(boxes(low, high).select(routed), pieces):
            blocked = where.format(f"{load.name(early)} for stop {stops[early]}")
            yield f"{load.name(late)} for stop {stops[late]} lies {blocked}."
