"""Words for gaps, axle loads and pallets, the same on screen and on paper. No Qt."""

from collections import Counter

from packing import PackedContainer, Problem
from packing.plans.loads.axles import Leg
from packing.plans.loads.gaps import BETWEEN, Gap

from .words import object_name, rounded, with_unit

# For each axis, a gap at its low wall, between pieces, and at its high wall. Sides are as seen from the door.
_PLACES = (("At the front wall", "In the load", "At the door"), ("Left wall", "In the load", "Right wall"))


def leg_name(leg: Leg) -> str:
    return f"After stop {leg.after_stop}" if leg.after_stop else "Full load"


def gap_place(problem: Problem, gap: Gap) -> str:
    """With its stretch from the front wall, where that is not plain."""
    place = _PLACES[gap.axis][gap.side]
    if not gap.axis and gap.side != BETWEEN:
        return place
    return f"{place}, {_span(gap.low[:, 0].min(), gap.high[:, 0].max(), problem.unit)}"


def gap_way(gap: Gap) -> str:
    return "across" if gap.axis else "along"


def gap_size(problem: Problem, gap: Gap) -> str:
    return _span(gap.least, gap.most, problem.unit)


def _span(least: float, most: float, unit: str) -> str:
    return with_unit("–".join(dict.fromkeys(map(rounded, (least, most)))), unit)


def contents_lines(problem: Problem, pallet: PackedContainer, most: int) -> list[str]:
    """Such as "24 × Pasta", the most numerous first."""
    counts = Counter(placement.object for placement in pallet.placements).most_common()
    shown = counts if len(counts) <= most else counts[: most - 1]
    lines = [f"{count:,} × {object_name(problem, row)}" for row, count in shown]
    rest = sum(count for _, count in counts[len(shown) :])
    return [*lines, f"and {rest:,} more"] if rest else lines
