"""From the rows of a table to object and container types."""

from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import ceil
from typing import Any, TypeVar

from packing.formats.tables import values
from packing.formats.tables.quantities import PLAIN_NUMBER, UNIT_WORDS, tidy
from packing.formats.tables.table import UNITS, Column, Row, Table, cell_error, located, measure, side_axis
from packing.formats.tables.words import meanings
from packing.model.errors import InputError, shorten
from packing.model.numbers import Number, as_text, plain_decimal
from packing.model.problem import ContainerType, ObjectType, Rotation
from packing.model.units import ROUNDED_PLACES, is_decimal, ratio, to_number

T = TypeVar("T")
_SOLID_ONLY = ("max_load", "stackable", "no_stack", "floor_only", "stop", "door_width", "door_height")
_COMPUTED_DIGITS = 14  # nobody measures so many; a float prints 15 to 17, of which the last may be 0


class RowReader:
    """Reads rows by the columns of `table`, into `unit` and `weight_unit`.

    Lengths and weights with all the digits of a computed float are rounded, unless `keep_digits`.
    """

    def __init__(
        self, table: Table, unit: str, weight_unit: str, turn: str = "", *, keep_digits: bool = False
    ) -> None:
        self._keep_digits = keep_digits
        self.table = table
        self.units = {"length": unit, "weight": weight_unit, "": ""}
        self.turn = turn
        self.columns = _by_field(table)
        self.sides = size_columns(table)
        self._notes: dict[object, str] = {}
        self._repeats: Counter[object] = Counter()
        self._measured = lru_cache(maxsize=4096, typed=True)(self._measure)

    def note(self, row: Row, column: Column | None, message: str, kind: object = None) -> None:
        """Remark on a cell. Of the remarks of one `kind`, the first is kept and the rest are counted."""
        kind = kind or column
        if kind not in self._notes:
            self._notes[kind] = located(self.table, row, column, message)
        self._repeats[kind] += 1

    @property
    def notes(self) -> list[str]:
        more = {kind: count - 1 for kind, count in self._repeats.items()}
        return [
            f"{note} ({more[kind]} more like it.)" if more[kind] else note
            for kind, note in self._notes.items()
        ]

    def take_notes(self) -> list[tuple[str, str]]:
        """The first remark of each kind since the last call, behind its kind."""
        taken = [(str(kind), note) for kind, note in self._notes.items()]
        self._notes.clear()
        self._repeats.clear()
        return taken

    def text(self, row: Row, field: str) -> str:
        return str(row.cell(self.columns[field].index)) if field in self.columns else ""

    def is_enabled(self, row: Row) -> bool:
        if self._read(row, "enabled", values.flag) is False:
            self.note(row, self.columns["enabled"], "The row is switched off, and was left out.")
            return False
        return True

    def object(self, row: Row) -> ObjectType:
        size = self._size(row)
        count = self.count(row)
        if count is None and "count" in self.columns:
            if text := self.text(row, "count"):  # a dash could mean none as well as one
                raise cell_error(self.table, row, self.columns["count"], f'"{text}" is not a number.')
            self.note(row, self.columns["count"], "The cell is empty, so the count is 1.")
        count = 1 if count is None else count
        if per_carton := self._whole(row, "per_carton"):
            self.note(row, self.columns["per_carton"], "The count was divided by this, to count cartons.")
            count = ceil(Fraction(count, per_carton))
        weight = self._number(row, "weight")
        if weight is None and count and (total := self._number(row, "total_weight")) is not None:
            self.note(row, self.columns["total_weight"], "The weight was shared among the row's pieces.")
            weight = to_number(Fraction(total) / count, ceil)
        elif weight is None and self.text(row, "weight"):
            self.note(row, self.columns["weight"], f'"{self.text(row, "weight")}" was read as no weight.')
        value = None if self.text(row, "value") == "-1" else self._number(row, "value")
        return ObjectType(
            size,
            count,
            name=self.text(row, "name"),
            rotation=self._rotation(row, len(size)),
            weight=weight or 0,
            value=value,
            material=self.text(row, "material"),
            color=self._color(row),
            comment=self.text(row, "comment"),
            **(self._stacking(row) if len(size) == 3 else self._flat(row)),
        )

    def container(self, row: Row) -> ContainerType:
        size = self._size(row)
        text = self.text(row, "count")
        # PackingSolver writes -1 for no limit, and for the default cost.
        unlimited = text == "-1" or "unlimited" in meanings("cells", text)
        count = None if unlimited else self.count(row)
        door = [self._number(row, f"door_{side}") for side in ("width", "height")] if len(size) == 3 else []
        if len(size) != 3:
            self._flat(row)
        return ContainerType(
            size,
            "auto" if count is None and not unlimited else count,
            name=self.text(row, "name"),
            cost=None if self.text(row, "cost") == "-1" else self._number(row, "cost"),
            max_weight=self._number(row, "max_weight"),
            trim=self._number(row, "trim") or 0,
            door=(door[0] or size[1], door[1] or size[2]) if any(door) else None,
            material=self.text(row, "material"),
            comment=self.text(row, "comment"),
        )

    def count(self, row: Row) -> int | None:
        return self._whole(row, "count")

    def _read(self, row: Row, field: str, parse: Callable[[str], T]) -> T | None:
        """What `parse` makes of a cell; `None` if it is blank or the table has no such column."""
        column = self.columns.get(field)
        if column is None or values.is_blank(text := row.cell(column.index)):
            return None
        try:
            return parse(text)
        except InputError as error:
            raise cell_error(self.table, row, column, str(error)) from None

    def _numbers(self, row: Row, field: str) -> tuple[Number, ...] | None:
        if field not in self.columns:
            return None
        unit = self._row_unit(row, field)
        found = self._read(row, field, lambda text: self._measured(text, field, unit))
        if found and found[1]:
            self.note(row, self.columns[field], found[1], (field, found[1][-20:]))
        return found[0] if found else None

    def _row_unit(self, row: Row, field: str) -> str:
        source = {"length": "unit", "weight": "weight_unit"}.get(measure(field), "")
        if source not in self.columns or self.columns[field].unit:
            return self.columns[field].unit
        unit = UNIT_WORDS.get(tidy(self.text(row, source)).rstrip("."), "")
        return unit if unit in UNITS[measure(field)] else ""

    def _measure(self, text: str, field: str, unit: str) -> tuple[tuple[Number, ...], str]:
        kind, whole = measure(field), field in ("count", "per_carton", "stop")
        if PLAIN_NUMBER.fullmatch(text) and text[0] != "0" and unit in ("", self.units[kind]):
            if text.isdecimal():
                return (int(text),), ""
            if not whole:
                return (plain_decimal(Decimal(text.replace(",", "."))),), ""
        bare = values.bare_count(text) if whole else text if kind else values.bare_price(text)
        found, remark = values.quantities(bare, self.table, unit, "whole" if whole else kind)
        numbers = []
        for value, written in found:
            if (written and written not in UNITS[kind]) or (len(found) > 1 and field != "size"):
                raise InputError(f'"{shorten(text)}" is not a single {kind or "number"}.')
            if value < 0 or (value == 0 and (field == "size" or side_axis(field) is not None)):
                raise InputError(f'"{shorten(text)}" must be {"0 or more" if value else "above 0"}.')
            computed = kind and not self._keep_digits and _is_computed(value)
            value *= ratio(written or unit, self.units[kind])
            if computed and (rounded := round(value, ROUNDED_PLACES)):
                value, remark = rounded, f'"{text}" was rounded to {ROUNDED_PLACES} decimal places.'
            numbers.append(values.whole_number(value, text) if whole else to_number(value))
            if not is_decimal(value):
                remark = remark or f'"{text}" became {as_text(numbers[-1])}, as it has no exact decimal form.'
        return tuple(numbers), remark

    def _number(self, row: Row, field: str) -> Number | None:
        numbers = self._numbers(row, field)
        return numbers[0] if numbers else None

    def _whole(self, row: Row, field: str) -> int | None:
        number = self._number(row, field)
        return None if number is None else int(number)

    def _size(self, row: Row) -> tuple[Any, ...]:
        size: list[Number | None] = []
        for column in self.sides:
            if self.table.role == "containers" and row.cell(column.index) == "open":  # the length of a strip
                size.append(None)
            elif numbers := self._numbers(row, column.field):
                ordered = len(column.axes) == len(numbers)
                size += [numbers[at] for at in column.axes] if ordered else numbers
            else:
                found = f'"{row.cell(column.index)}"' if row.cell(column.index) else "an empty cell"
                raise cell_error(self.table, row, column, f"A size is needed here, not {found}.")
        if len(size) == 2 and self._read(row, "grain", values.grain) == "across":
            self.note(
                row, self.columns["grain"], "The sides were swapped, so the grain runs along the first."
            )
            size.reverse()
        return tuple(size)

    def _rotation(self, row: Row, dimension: int) -> Rotation:
        """What the columns allow together. A column that only restricts implies that the rest may turn."""
        stated = self._read(row, "rotation", values.rotation)
        if bits := self._read(row, "rotation_bits", values.rotation_bits):
            stated = bits[0] if dimension == 3 or isinstance(bits[0], str) else "any"
            if bits[1]:
                self.note(row, self.columns["rotation_bits"], bits[1])
        if stated is None and not self.columns.keys() & {"grain", "fixed", "upright", "tilt"}:
            return self.turn or "none"  # type: ignore[return-value]
        if self._read(row, "fixed", values.flag) or self._read(row, "grain", values.grain) in (
            "along",
            "across",
        ):
            return "none"
        stands = self._read(row, "upright", values.flag) or self._read(row, "tilt", values.flag) is False
        return "upright" if stands and stated != "none" else stated or "any"

    def _stacking(self, row: Row) -> dict[str, Any]:
        bare = (
            self._read(row, "no_stack", values.flag)
            or self._read(row, "stackable", values.stackable) is False
        )
        return {
            "max_load": 0 if bare else self._number(row, "max_load"),
            "floor_only": bool(self._read(row, "floor_only", values.flag)),
            "stop": self._whole(row, "stop"),
        }

    def _flat(self, row: Row) -> dict[str, Any]:
        for field in _SOLID_ONLY:
            if self.text(row, field):
                self.note(row, self.columns[field], "This column applies only in 3D, and was not used.")
        return {}

    def _color(self, row: Row) -> str:
        color = self._read(row, "color", values.color)
        if color == "":
            text = shorten(self.text(row, "color"))
            self.note(row, self.columns["color"], f'"{text}" is not a known colour, and was not used.')
        return color or ""


def _is_computed(value: Fraction) -> bool:
    if value.denominator == 1 or not is_decimal(value):
        return False
    return len(Decimal(to_number(value)).as_tuple().digits) >= _COMPUTED_DIGITS


def size_columns(table: Table) -> list[Column]:
    """The column of each side in the order of the axes, or the one column that holds them all."""
    sides = [column for column in table.columns if side_axis(column.field) is not None]
    sides.sort(key=lambda column: side_axis(column.field) or 0)
    sides = sides or [column for column in table.columns if column.field == "size"]
    if not sides:
        listed = ", ".join(str(column) for column in table.columns[:20])
        raise InputError(
            f"No column is known to hold a size. Say which do, as in length=B. The columns: {listed}."
        )
    return sides


def _by_field(table: Table) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for column in table.columns:
        if column.field and (first := columns.setdefault(column.field, column)) is not column:
            raise InputError(
                f"Columns {first} and {column} could both be the {column.field.replace('_', ' ')}. "
                f"Say which, as in {column.field}={first.letter}."
            )
    return columns
