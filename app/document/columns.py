"""The columns of the two tables and the problem's own settings: one for each key of the format."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import cache, cached_property
from typing import Any, Literal

from app.document import cells
from app.document.cells import Invalid, Units
from app.drawing.words import axis_name
from packing import InputError

Table = Literal["containers", "objects"]
TABLES: tuple[Table, Table] = ("containers", "objects")


@dataclass(frozen=True)
class Column:
    field: str
    title: str
    help: str
    read: Callable[[str, Units], Any] = cells.read_text
    show: Callable[[Any], str] = cells.show
    _: KW_ONLY
    axis: int | None = None  # from 0, for a field that is spread over several columns
    measure: Literal["length", "weight", ""] = ""
    dimensions: tuple[int, ...] = ()  # those in which the key means something; empty for all
    blank: str = ""  # what an empty cell stands for

    @cached_property
    def key(self) -> str:
        return key_of(self.field, self.axis)

    def parse(self, text: str, units: Units) -> Any:
        try:
            return self.read(text, units)
        except InputError as error:
            return Invalid(text, str(error))

    def text(self, value: Any) -> str:
        return value.text if isinstance(value, Invalid) else self.show(value)

    def applies(self, dimension: int) -> bool:
        return not self.dimensions or dimension in self.dimensions


def key_of(field: str, axis: int | None) -> str:
    return field if axis is None else f"{field}.{axis}"


@cache
def columns_of(table: Table, dimension: int) -> tuple[Column, ...]:
    """Every column that the table can have in this dimension."""
    columns = _container_columns(dimension) if table == "containers" else _object_columns(dimension)
    return tuple(column for column in columns if column.applies(dimension))


# fmt: off
def _container_columns(dimension: int) -> list[Column]:
    door = "Each object, as placed, must pass the door."
    return [
        Column("name", "Name", "What the container is called in plans and reports."),
        Column("count", "Number", "How many exist. Type “unlimited” for as many as needed.",
               cells.read_stock, cells.show_stock),
        *(Column("size", axis_name(axis), f"Inner size along axis {axis + 1}. One side of a strip is “open”.",
                 cells.read_container_side, cells.show_container_side, axis=axis, measure="length")
          for axis in range(dimension)),
        Column("max_weight", "Payload", "The most weight that it carries.",
               cells.read_weight, measure="weight", blank="no limit"),
        Column("door", "Door width", door, cells.read_side, axis=0, measure="length", dimensions=(3,)),
        Column("door", "Door height", door, cells.read_side, axis=1, measure="length", dimensions=(3,)),
        Column("trim", "Trim", "Margin kept free at every edge.",
               cells.read_margin, measure="length", dimensions=(1, 2), blank="0"),
        Column("cost", "Cost", "Price of using one, for the least-cost objective.",
               cells.read_amount, blank="by size"),
        Column("material", "Material", "Objects that name a material go only into containers of it."),
        Column("comment", "Comment", "Your own notes."),
    ]


def _object_columns(dimension: int) -> list[Column]:
    return [
        Column("name", "Name", "What the object is called in plans and reports."),
        Column("count", "Number", "How many pieces. 0 switches the row off.", cells.read_count, blank="1"),
        *(Column("size", axis_name(axis), f"Size along axis {axis + 1}. 12,5 and 23 5/8 and 1.2 m all work.",
                 cells.read_side, axis=axis, measure="length")
          for axis in range(dimension)),
        Column("rotation", "Rotation",
               "none: as given, along the grain. upright: length and width may swap. any: every turn.",
               cells.read_rotation, cells.show_rotation, blank="none"),
        Column("weight", "Weight", "Of one piece.", cells.read_weight, measure="weight", blank="0"),
        Column("max_load", "Bears", "Weight that one piece can bear. 0: nothing rests on it.",
               cells.read_weight, measure="weight", dimensions=(3,), blank="no limit"),
        Column("floor_only", "On floor", "Stands only on the floor.", cells.read_flag, dimensions=(3,)),
        Column("stop", "Stop", "Delivery stop. 1 is unloaded first.", cells.read_stop, dimensions=(3,)),
        Column("value", "Value", "Of one piece, for the most-value objective.",
               cells.read_amount, blank="by size"),
        Column("material", "Material", "Goes only into a container of this material.", blank="any"),
        Column("color", "Colour", "Double-click to pick another.", cells.read_color),
        Column("comment", "Comment", "Your own notes."),
    ]


SETTINGS = {column.key: column for column in (
    Column("name", "Name", "The title of plans and reports."),
    Column("objective", "Objective", "What makes one plan better than another."),
    Column("unit", "Length unit", "The unit of every size."),
    Column("weight_unit", "Weight unit", "The unit of every weight."),
    Column("load_direction", "Load direction",
           "Free places are ranked by the first axis listed, then by the second, and so on.",
           cells.read_axes),
    Column("gap", "Gap or kerf", "Least distance between two objects: a saw's kerf, or clearance.",
           cells.read_margin, measure="length", blank="0"),
    Column("support", "Support", "Share of each base that rests on the floor or on other objects.",
           cells.read_share, cells.show_share, dimensions=(3,), blank="0%"),
    Column("guillotine", "Edge-to-edge cuts", "Guillotine cuts alone separate all parts, as on a panel saw.",
           cells.read_flag, dimensions=(2,)),
)}
# fmt: on
