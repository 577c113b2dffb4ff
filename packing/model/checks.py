"""What makes a problem well formed. Whether its locked pieces keep the rules is the validator's work."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING

from packing.model import limits
from packing.model.errors import InputError
from packing.model.numbers import Number, as_text, decimal_places
from packing.model.values import (
    check_applies,
    check_choice,
    check_flag,
    check_number,
    check_texts,
    check_whole,
    refuse,
)

if TYPE_CHECKING:
    from packing.model.placement import Lock
    from packing.model.problem import ContainerType, ObjectType, Problem

OBJECTIVES = ("bins", "cost", "strip", "knapsack")
ROTATIONS = ("none", "upright", "any")
_COLOR = re.compile(r"#[0-9A-Fa-f]{6}")


def check_problem(problem: Problem) -> None:
    """Raise `InputError` at the first fault."""
    check_row_count("containers", len(problem.containers))
    check_row_count("objects", len(problem.objects))
    check_choice("objective", problem.objective, OBJECTIVES)
    if not problem.containers:
        raise InputError("containers is empty: give at least one container type.", field="containers")
    if problem.objective == "strip" and len(problem.containers) > 1:
        raise InputError(
            f"The objective strip takes one container type, not {len(problem.containers)}.", field="objective"
        )
    for row, container in enumerate(problem.containers):
        try:
            _check_container(container, problem)
        except InputError as error:
            raise error.in_row("containers", row, container.name) from None
    dimension, pieces = problem.dimension, 0
    for row, kind in enumerate(problem.objects):
        try:
            _check_object(kind, dimension)
            pieces += kind.count
            if pieces > limits.MAX_PIECES:
                message = f"count brings the pieces to {pieces:,}; the limit is {limits.MAX_PIECES:,}."
                raise InputError(message, field="count")
        except InputError as error:
            raise error.in_row("objects", row, kind.name) from None
    _check_settings(problem)
    for row, lock in enumerate(problem.locked):
        try:
            _check_lock(lock, problem)
        except InputError as error:
            raise InputError(f"locked row {row + 1}: {error}", field="locked") from None
    _check_digits(problem, "length", list(_lengths(problem)))
    _check_digits(problem, "weight", list(_weights(problem)))


def check_row_count(table: str, rows: int) -> None:
    most = limits.MAX_CONTAINER_TYPES if table == "containers" else limits.MAX_OBJECT_TYPES
    if rows > most:
        raise InputError(f"{table} has {rows:,} rows; the limit is {most:,}.", field=table)


def _check_settings(problem: Problem) -> None:
    dimension, direction = problem.dimension, problem.load_direction
    check_texts(problem, "name", "unit", "weight_unit")
    check_number("gap", problem.gap)
    check_number("support", problem.support)
    if problem.support > 1:
        refuse("support", "a share from 0 to 1, such as 0.75", problem.support)
    if problem.support:
        check_applies("support", dimension, 3)
    check_flag("guillotine", problem.guillotine)
    if problem.guillotine:
        check_applies("guillotine", dimension, 2)
    if direction is not None and not (_are_axes(direction, dimension) and len(direction) == dimension):
        refuse("load_direction", f"a list of the axes 1 to {dimension}, each once", direction)


def _are_axes(axes: object, dimension: int) -> bool:
    return (
        isinstance(axes, tuple)
        and all(type(axis) is int and 1 <= axis <= dimension for axis in axes)
        and 0 < len(axes) == len(set(axes))
    )


def _check_sides(size: object, dimension: int | None) -> None:
    if not isinstance(size, tuple) or not size:
        refuse("size", "a list with one number for each axis", size)
    if len(size) > limits.MAX_DIMENSION:
        raise InputError(f"size has {len(size)} sides; the limit is {limits.MAX_DIMENSION}.", field="size")
    if dimension is not None and len(size) != dimension:
        refuse("size", f"{dimension}D like the first container", size)


def _check_container(container: ContainerType, problem: Problem) -> None:
    size = container.size
    _check_sides(size, None if container is problem.containers[0] else problem.dimension)
    for axis, side in enumerate(size):
        if side is not None:
            check_number("size", side, positive=True, axis=axis)
        elif problem.objective != "strip":
            refuse("size", "a number", None, axis, " Only the objective strip leaves a side open.")
    if problem.objective == "strip" and size.count(None) != 1:
        refuse("size", "open (null) on exactly one axis for the objective strip", size)
    if container.count not in ("auto", None):
        check_whole("count", container.count, 0, limits.MAX_COUNT)
    check_texts(container, "name", "material", "comment")
    if container.cost is not None:
        check_number("cost", container.cost)
    if container.max_weight is not None:
        check_number("max_weight", container.max_weight)
    check_number("trim", container.trim)
    if container.trim:
        check_applies("trim", len(size), 1, 2)
        if any(side is not None and 2 * container.trim >= side for side in size):
            refuse("trim", "less than half of every side", container.trim)
    if container.door is not None:
        check_applies("door", len(size), 3)
        if not isinstance(container.door, tuple) or len(container.door) != 2:
            refuse("door", "[width, height]", container.door)
        for axis, side in enumerate(container.door):
            check_number("door", side, positive=True, axis=axis)


def _check_object(kind: ObjectType, dimension: int) -> None:
    _check_sides(kind.size, dimension)
    for axis, side in enumerate(kind.size):
        check_number("size", side, positive=True, axis=axis)
    check_whole("count", kind.count, 0, limits.MAX_PIECES)
    check_texts(kind, "name", "material", "color", "comment")
    if kind.color and not _COLOR.fullmatch(kind.color):
        refuse("color", 'of the form "#RRGGBB"', kind.color)
    if isinstance(kind.rotation, tuple) and dimension == 3:
        if not _are_axes(kind.rotation, 3):
            refuse("rotation", "a list of the sides that may stand vertical, such as [2, 3]", kind.rotation)
    else:
        check_choice("rotation", kind.rotation, ROTATIONS)
    check_number("weight", kind.weight)
    if kind.value is not None:
        check_number("value", kind.value)
    if kind.max_load is not None:
        check_applies("max_load", dimension, 3)
        check_number("max_load", kind.max_load)
    check_flag("floor_only", kind.floor_only)
    if kind.floor_only:
        check_applies("floor_only", dimension, 3)
    if kind.stop is not None:
        check_applies("stop", dimension, 3)
        check_whole("stop", kind.stop, 1, limits.MAX_COUNT)


def _check_lock(lock: Lock, problem: Problem) -> None:
    check_whole("type", lock.type, 0, len(problem.containers) - 1)
    check_flag("closed", lock.closed)
    if not lock.placements:
        refuse("placements", "a list of at least one piece", lock.placements)
    for placement in lock.placements:
        check_whole("object", placement.object, 0, len(problem.objects) - 1)
        for field, numbers in (("position", placement.position), ("size", placement.size)):
            if not isinstance(numbers, tuple) or len(numbers) != problem.dimension:
                refuse(field, f"a list of {problem.dimension} numbers", numbers)
            for axis, number in enumerate(numbers):
                check_number(field, number, positive=field == "size", axis=axis)


# A number, with its table, row, field and axis.
_Cell = tuple[Number, str | None, int, str, int | None]


def _lengths(problem: Problem) -> Iterator[_Cell]:
    yield problem.gap, None, 0, "gap", None
    for row, container in enumerate(problem.containers):
        yield container.trim, "containers", row, "trim", None
        for field, sides in (("size", container.size), ("door", container.door or ())):
            for axis, side in enumerate(sides):
                yield side or 0, "containers", row, field, axis
    for row, kind in enumerate(problem.objects):
        for axis, side in enumerate(kind.size):
            yield side, "objects", row, "size", axis
    for lock in problem.locked:
        for coordinate in {coordinate for piece in lock.placements for coordinate in piece.position}:
            yield coordinate, None, 0, "locked", None


def _weights(problem: Problem) -> Iterator[_Cell]:
    for row, container in enumerate(problem.containers):
        yield container.max_weight or 0, "containers", row, "max_weight", None
    for row, kind in enumerate(problem.objects):
        yield kind.weight, "objects", row, "weight", None
        yield kind.max_load or 0, "objects", row, "max_load", None


def _check_digits(problem: Problem, quantity: str, cells: list[_Cell]) -> None:
    numbers = [cell[0] for cell in cells]
    largest = max(numbers)
    finest = max((number for number in numbers if type(number) is not int), key=decimal_places, default=0)
    whole_digits, places = Decimal(largest).adjusted() + 1, decimal_places(finest)
    if whole_digits + places <= limits.MAX_DIGITS:
        return
    # Blame the end that is further from everyday numbers.
    culprit = finest if places >= whole_digits else largest
    _, table, row, field, axis = cells[numbers.index(culprit)]
    label = field if axis is None else f"{field} {axis + 1}"
    error = InputError(
        f"{label} is {as_text(culprit)}, so the {quantity}s span {whole_digits + places} digits, "
        f"from the first digit of {as_text(largest)} to the finest decimal. "
        f"The limit is {limits.MAX_DIGITS}: "
        + ("round it." if culprit is not largest else f"make it smaller, or round the other {quantity}s."),
        field=field,
        axis=axis,
    )
    raise error if table is None else error.in_row(table, row, getattr(problem, table)[row].name)
