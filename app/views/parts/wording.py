"""Names and numbers as the views write them. `app.drawing.words` has those that the reports share."""

from collections.abc import Iterable
from decimal import Decimal

from app.drawing.words import length_text, one_line, size_text
from packing import PackedContainer, Problem
from packing.model.numbers import Number
from packing.plans.summary import container_noun

_AXIS_NAMES = ("Length", "Width", "Height")


def axis_name(axis: int, dimension: int) -> str:
    return _AXIS_NAMES[axis] if dimension <= len(_AXIS_NAMES) else f"Axis {axis + 1}"


def type_title(problem: Problem, row: int) -> str:
    """A container type by its name, or else by its size."""
    kind = problem.containers[row]
    return one_line(kind.name) or size_text(kind.size, problem.unit)


def container_title(problem: Problem, number: int, packed: PackedContainer) -> str:
    return f"{container_noun(problem).title()} {number + 1} · {type_title(problem, packed.type)}"


def position_text(position: Iterable[Number], unit: str) -> str:
    return ", ".join(length_text(at, unit) for at in position)


def rounded(value: float | Number) -> str:
    """A derived figure, to about four digits."""
    number = float(value)
    return f"{number:,.0f}" if abs(number) >= 1000 else format(Decimal(f"{number:.4g}"), "f")


def with_unit(text: str, unit: str) -> str:
    return f"{text} {unit}".strip()


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
