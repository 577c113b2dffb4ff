"""Columns of a list without a header, told from what they hold."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from statistics import median

from packing.formats.tables.fields import Role, side_field
from packing.formats.tables.quantities import PLAIN_NUMBER, Quantity, read_sides
from packing.formats.tables.table import Column, Row
from packing.model.errors import InputError
from packing.model.units import LENGTH_UNITS, WEIGHT_UNITS

_SAMPLE_ROWS = 200
_TIMES = re.compile(r" ?[x×х*] ?", re.IGNORECASE)
_COUNT_RATIO = 4  # a column of counts is usually this many times smaller than any side


@lru_cache(maxsize=4096)
def quantities_in(cell: str) -> tuple[Quantity, ...]:
    """The numbers of a cell, or none if it holds something else."""
    try:
        return tuple(read_sides(cell, "."))
    except InputError:
        return ()


def is_measure(cell: str) -> bool:
    """Whether a cell holds a number, a length, a weight or a size."""
    return bool(cell and not cell[0].isalpha() and (PLAIN_NUMBER.fullmatch(cell) or quantities_in(cell)))


def split_counted_lengths(row: Row) -> Row:
    """In a list of bars, `4 x 1200` at the end of a row is a count and a length."""
    *before, last = row.cells
    if len(quantities_in(last)) != 2 or any(map(is_measure, before)):  # beside a length it is a cross-section
        return row
    return Row(row.number, [*before, *_TIMES.split(last, maxsplit=1)])


def guess_columns(
    rows: Sequence[Row], width: int, role: Role, dimension: int | None
) -> tuple[tuple[Column, ...], str]:
    """The usual order is name, sides, count, weight. Returns a note that says what was assumed."""
    fields = [""] * width
    plain: dict[int, list[Fraction]] = {}
    lengths: list[int] = []
    for at in range(width):
        cells = [row.cell(at) for row in rows[:_SAMPLE_ROWS] if row.cell(at)]
        values = [value for cell in cells if (value := quantities_in(cell))]
        units = {value[0].unit for value in values}
        if 2 * len(values) < len(cells) or not values:
            fields[at] = "name" if cells and "name" not in fields else ""
        elif any(len(value) > 1 for value in values):
            fields[at] = "size"
        elif units & WEIGHT_UNITS.keys():
            fields[at] = "weight" if role == "objects" else "max_weight"
        elif units & LENGTH_UNITS.keys():
            lengths.append(at)
        else:
            plain[at] = [value[0].value for value in values]
    first = next(iter(plain.values()), [])
    if len(plain) > (dimension or 2) and len(first) > 1 and 0 in plain and _numbers_rows(first):
        del plain[0]
    sides, rest = ([], list(plain)) if "size" in fields else _split(plain, lengths, dimension)
    for axis, at in enumerate(sides):
        fields[at] = side_field(axis)
    spare = ["count", "weight" if role == "objects" else "cost"]
    for at, name in zip(rest, [name for name in spare if name not in fields], strict=False):
        fields[at] = name
    note = f"There is no header, so the columns were read as: {', '.join(f or 'unused' for f in fields)}."
    return tuple(Column(at, "", name) for at, name in enumerate(fields)), note


def _numbers_rows(values: list[Fraction]) -> bool:
    return values[0] in (0, 1) and values == [values[0] + step for step in range(len(values))]


def _split(
    plain: dict[int, list[Fraction]], lengths: list[int], dimension: int | None
) -> tuple[list[int], list[int]]:
    """Which columns of numbers are sides, and the others, the count first."""
    order = list(plain)
    if lengths and len(lengths) >= (dimension or 0):
        return lengths, order

    def counts(at: int, sides: list[int]) -> bool:
        whole = all(value.denominator == 1 for value in plain[at])
        return whole and all(_COUNT_RATIO * median(plain[at]) <= median(plain[side]) for side in sides)

    wanted = (dimension or 0) - len(lengths)
    if len(order) > max(wanted, 1) and counts(order[0], order[1 : 1 + (wanted or 2)]):
        wanted = wanted or min(3, len(order) - 1)
        return sorted(lengths + order[1 : 1 + wanted]), [order[0], *order[1 + wanted :]]
    if not wanted:
        wanted = min(len(order), 3)
        if 1 < len(order) <= 3 and counts(order[-1], order[:-1]):
            wanted -= 1
    return sorted(lengths + order[:wanted]), order[wanted:]
