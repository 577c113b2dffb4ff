"""Where the window says more than the table of fields does, or says it in a trade's own words."""

from dataclasses import replace
from typing import Any

from packing import ContainerType, ObjectType, Obstacle, Problem
from packing.model.declaring import Field

from .cells import FIRST_CUTS, NO_GRAIN, WITH_GRAIN
from .dialect import Dialect

_ALWAYS: dict[tuple[type, str], dict[str, Any]] = {
    (ContainerType, "count"): {"help": "How many exist. Type “unlimited” for as many as needed."},
    (ContainerType, "size"): {"help": "The inner size. One side of a strip is “open”."},
    (ContainerType, "trim"): {"help": "Margin kept free at every edge. Press Space to set each edge apart."},
    (ObjectType, "size"): {"help": "The finished size. 12,5 and 23 5/8 and 1.2 m all work."},
    (ObjectType, "color"): {"help": "Double-click to pick another."},
    (ObjectType, "edges"): {
        "parts": ("Edge L1", "Edge L2", "Edge W1", "Edge W2"),
        "help": "The band on an edge. L1 and L2 run along the length, W1 and W2 along the width.",
    },
    (Problem, "max_load_factor"): {"title": "A piece bears"},
    (Problem, "support_tolerance"): {"title": "Uneven by"},
    (Problem, "first_cut"): {"help": "A rip runs along the sheet's length, a crosscut across it."},
}
_CUTTING: dict[tuple[type, str], dict[str, Any]] = {
    (ContainerType, "size"): {"help": "The full size, before trimming."},
    (ContainerType, "cost"): {"title": "Price", "help": "The price of one. 0 for what you already own."},
    (ContainerType, "obstacles"): {"title": "Defects", "help": "Knots and flaws that no part may include."},
    (ContainerType, "max_pieces"): {"title": "Most parts", "help": "The most parts cut from one."},
    (Problem, "gap"): {"title": "Kerf", "help": "The width that the saw blade takes."},
}
_GRAIN = {
    "title": "Grain",
    "help": f"{WITH_GRAIN}: the part's length follows the sheet's. {NO_GRAIN}: the grain does not matter.",
    "blank": WITH_GRAIN,
}
# Values to pick from, with what each means.
_CHOICES = {
    "heavy_below": {"100%": "strictly", "50%": "twice as heavy may go on top"},
    "stages": {"2": "strips, then parts", "3": "the usual", "4": ""},
    "first_cut": dict(zip(FIRST_CUTS.values(), ("along the length", "across it"), strict=True)),
}
_TURNS = {"none": "exactly as given", "upright": "this side up", "any": "every turn"}
_SIDES_UP = {
    "sides 2, 3 up": "width or height stands vertical",
    "sides 1, 3 up": "length or height stands vertical",
    "sides 1, 2 up": "length or width stands vertical",
    "side 1 up": "length stands vertical",
    "side 2 up": "width stands vertical",
}


def reworded(record: type, field: Field, dialect: Dialect) -> Field:
    key = record, field.name
    words = _ALWAYS.get(key, {})
    if dialect.dimension < 3:
        words = words | _CUTTING.get(key, {}) if dialect.sawn or field.name == "gap" else words
    elif field.name == "gap":
        words = {"title": "Gap", "help": "The least clearance between two objects."}
    if field.name == "rotation" and dialect.sawn and dialect.dimension == 2:
        words = _GRAIN
    if key == (Obstacle, "position"):
        starts = ("From front", "From side", "From floor") if dialect.dimension == 3 else ("Along", "Across")
        words = {"parts": starts[: dialect.dimension]} if dialect.dimension <= 3 else {}
    return replace(field, **words)


def choices_for(field: Field, dialect: Dialect) -> dict[str, str]:
    """Texts that may be picked instead of typed, and what each means."""
    if field.name == "pallet":
        return dict.fromkeys(dialect.pallets, "")
    if field.name != "rotation":
        return _CHOICES.get(field.name, {})
    if dialect.dimension == 2 and dialect.sawn:
        return {WITH_GRAIN: "along the part's length", NO_GRAIN: "the grain does not matter"}
    if dialect.dimension <= 2:
        return {"none": "exactly as given", "any": "may be turned"}
    return _TURNS | _SIDES_UP if dialect.dimension == 3 else _TURNS


def objectives(dialect: Dialect) -> dict[str, str]:
    return {
        "bins": f"Fewest {dialect.noun('containers')}s",
        "cost": "Least cost",
        "strip": "Shortest strip",
        "knapsack": "Most value",
    }
