"""Figures as they are written on paper."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import localcontext
from itertools import groupby
from math import floor, log10

from packing import ObjectType, PackedContainer, Problem
from packing.model.numbers import EXACT, Number
from packing.plans.loads.cargo import is_walked_into
from packing.plans.summary import Summary, grouped

from ...drawing.words import brief, one_line, size_text


def amount(value: Number, unit: str = "") -> str:
    """A weight or a price."""
    return f"{grouped(brief(value))} {unit}".rstrip()


def total_weight(problem: Problem, rows: Iterable[int]) -> Number:
    with localcontext(EXACT):
        return sum(problem.objects[row].weight * count for row, count in Counter(rows).items())


def stays_upright(problem: Problem, kind: ObjectType) -> bool:
    return problem.dimension == 3 and kind.rotation in ("none", "upright", (3,))


def distance(problem: Problem, length: Number) -> str:
    return size_text([length], problem.unit)


def ends(problem: Problem, packed: PackedContainer) -> tuple[str, str]:
    """What to call the two ends of axis 1. A pallet or a carton has no door."""
    if is_walked_into(problem, packed) or any(problem.objects[p.object].stop for p in packed.placements):
        return "front wall", "door"
    return "far end", "near end"


def titled(title: str, unit: str) -> str:
    return f"{title}, {unit}" if unit else title


def about(value: float, side: Number) -> str:
    """A worked-out length, to about a thousandth of the container's `side`."""
    digits = max(0, 2 - floor(log10(side))) if side else 0
    return f"{round(value, digits) + 0.0:.{digits}f}"


def balance(problem: Problem, packed: PackedContainer, summary: Summary) -> str:
    """Where the centre of gravity lies from the middle of the floor, as seen from the door."""
    directions = ([f"toward the {end}" for end in ends(problem, packed)], ["left", "right"])
    offsets = []
    for words, offset, side in zip(directions, summary.offset, summary.size, strict=False):
        if float(length := about(abs(offset), side)):
            offsets.append(" ".join(filter(None, (length, problem.unit, words[offset > 0]))))
    return ", ".join(offsets) or "in the middle"


def ranges(numbers: Sequence[int]) -> str:
    """Such as "1–3, 7"."""
    runs = ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda n: n[1] - n[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def marks_text(marks: Iterable[str], most: int = 20) -> str:
    """Such as "3×B, D", the most numerous first."""
    counts = Counter(marks).most_common()
    named = ", ".join(f"{count}×{mark}" if count > 1 else mark for mark, count in counts[:most])
    return named + " and others" * (len(counts) > most)


def handling(problem: Problem, kind: ObjectType, briefly: bool = False) -> list[str]:
    """What the person who carries it must know. `briefly` leaves out limits that the plan keeps anyway."""
    notes = [f"stop {kind.stop}"] if kind.stop else []
    if kind.max_load == 0 or (kind.max_load and not briefly):
        limit = amount(kind.max_load, problem.weight_unit)
        notes.append(f"at most {limit} on top" if kind.max_load else "nothing on top")
    if stays_upright(problem, kind) and not briefly:
        notes.append("this side up")
    return [*notes, "floor only"] if kind.floor_only and not briefly else notes


def joined(*parts: object) -> str:
    """The parts that say something, with dots between."""
    return " · ".join(one_line(str(part)) for part in parts if part)
