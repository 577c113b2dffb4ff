"""Names and numbers as the views write them."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from packing import Problem
from packing.model.numbers import Number, as_text

_AXIS_NAMES = ("Length", "Width", "Height")


def axis_name(axis: int, dimension: int) -> str:
    return _AXIS_NAMES[axis] if dimension <= len(_AXIS_NAMES) else f"Axis {axis + 1}"


def object_name(problem: Problem, row: int) -> str:
    return one_line(problem.objects[row].name) or f"Object {row + 1}"


def container_name(problem: Problem, row: int) -> str:
    kind = problem.containers[row]
    return one_line(kind.name) or with_unit(size_text(kind.size), problem.unit)


def one_line(text: str) -> str:
    return " ".join(text.split())


def size_text(size: Iterable[Number | None]) -> str:
    return " × ".join("open" if side is None else as_text(side) for side in size)


def position_text(position: Iterable[Number]) -> str:
    return ", ".join(map(as_text, position))


def rounded(value: float | Decimal | Fraction) -> str:
    """A derived figure, to about four digits."""
    number = float(value)
    return f"{number:,.0f}" if abs(number) >= 1000 else format(Decimal(f"{number:.4g}"), "f")


def with_unit(text: str, unit: str) -> str:
    return f"{text} {unit}".strip()


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
