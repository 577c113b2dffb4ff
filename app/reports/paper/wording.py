"""Figures as they are written on paper."""

from collections.abc import Sequence
from itertools import groupby
from math import floor, log10

from app.drawing.words import one_line
from packing import ObjectType, Problem
from packing.model.numbers import Number, as_text
from packing.plans.summary import Summary

# As seen from the door, looking in: toward the origin, then away from it.
DIRECTIONS = (("toward the far wall", "toward the door"), ("left", "right"))


def amount(value: Number, unit: str = "") -> str:
    return f"{as_text(value)} {unit}".rstrip()


def titled(title: str, unit: str) -> str:
    return f"{title}, {unit}" if unit else title


def percent(share: float) -> str:
    """Rounded down, so that only a full container reads 100%."""
    return f"{floor(share * 1000 + 1e-9) / 10:g}%"


def about(value: float, side: Number) -> str:
    """A worked-out length, to about a thousandth of the container's `side`."""
    digits = max(0, 2 - floor(log10(side))) if side else 0
    return f"{round(value, digits) + 0.0:.{digits}f}"


def balance(problem: Problem, summary: Summary) -> str:
    """Where the centre of gravity lies from the middle of the floor."""
    offsets = []
    for words, offset, side in zip(DIRECTIONS, summary.offset, summary.size, strict=False):
        if float(distance := about(abs(offset), side)):
            offsets.append(" ".join(filter(None, (distance, problem.unit, words[offset > 0]))))
    return ", ".join(offsets) or "in the middle"


def ranges(numbers: Sequence[int]) -> str:
    """Such as "1–3, 7"."""
    runs = ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda n: n[1] - n[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def handling(problem: Problem, kind: ObjectType) -> list[str]:
    """What the person who carries it must know."""
    notes = [f"stop {kind.stop}"] if kind.stop else []
    if kind.max_load is not None:
        limit = amount(kind.max_load, problem.weight_unit)
        notes.append(f"at most {limit} on top" if kind.max_load else "nothing on top")
    return [*notes, "floor only"] if kind.floor_only else notes


def joined(*parts: object) -> str:
    """The parts that say something, with dots between."""
    return " · ".join(one_line(str(part)) for part in parts if part)
