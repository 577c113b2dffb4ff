"""The running totals under the table of objects."""

from collections.abc import Iterable
from decimal import Decimal
from math import prod
from typing import NamedTuple

from packing.plans.summary import counted

from .columns import key_of
from .dialect import Dialect
from .row import Row

# A total reads better in a large unit: its name, and how many of the small unit make one.
LARGE_UNITS = {"mm": ("m", 1000), "cm": ("m", 100), "in": ("ft", 12)}
POWERS = "⁰¹²³⁴⁵⁶⁷⁸⁹"


class Totals(NamedTuple):
    pieces: int
    volume: Decimal
    weight: Decimal


def totals(rows: Iterable[Row], dimension: int) -> Totals:
    """Cells that hold no number count as nothing."""
    each = [row.memo.get("totals") or _of_row(row, dimension) for row in rows]
    return Totals(*map(sum, zip(Totals(0, Decimal(0), Decimal(0)), *each, strict=True)))  # type: ignore[arg-type]


def describe(total: Totals, dialect: Dialect) -> str:
    units, dimension = dialect.shown, dialect.dimension
    volume = total.volume * Decimal(float(dialect.factor("length"))) ** dimension
    weight = total.weight * Decimal(float(dialect.factor("weight")))
    parts = [counted(total.pieces, "piece"), _volume(volume, dimension, units.length)]
    if weight:
        parts.append(f"{rounded(weight)} {units.weight}" if units.weight else f"weight {rounded(weight)}")
    return "  ·  ".join(parts)


def rounded(number: Decimal) -> str:
    if 0 < number < 1 or number >= 10**15:
        return f"{float(number):.3g}"
    return f"{number:,.2f}".rstrip("0").rstrip(".")


def _of_row(row: Row, dimension: int) -> Totals:
    def number(key: str, blank: int = 0) -> Decimal:
        value = row.cells.get(key, blank)
        return Decimal(value if isinstance(value, int | Decimal) else 0)

    pieces = number("count", 1)
    volume = prod((number(key_of("size", axis)) for axis in range(dimension)), start=pieces)
    row.memo["totals"] = Totals(int(pieces), volume, pieces * number("weight"))
    return row.memo["totals"]


def _volume(volume: Decimal, dimension: int, unit: str) -> str:
    if not unit:
        return f"{ {1: 'length', 2: 'area'}.get(dimension, 'volume') } {rounded(volume)}"
    unit, factor = LARGE_UNITS.get(unit, (unit, 1))
    power = "".join(POWERS[int(digit)] for digit in str(dimension)) if dimension > 1 else ""
    return f"{rounded(volume / factor**dimension)} {unit}{power}"
