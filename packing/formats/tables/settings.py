"""The "Settings" list, which carries the rest of a problem beside its objects and containers."""

import re
from collections.abc import Sequence
from typing import Any

from packing.formats.tables import values
from packing.formats.tables.cells import Value
from packing.formats.tables.quantities import parse_length, parse_number
from packing.formats.tables.table import Table, cell_error
from packing.model.errors import InputError, shorten
from packing.model.problem import Problem
from packing.model.units import convert

_TEXTS = ("name", "unit", "weight_unit")
_KEYS = (*_TEXTS, "objective", "load_direction", "gap", "support", "guillotine")


def settings_rows(problem: Problem) -> list[list[Value]]:
    shown = {key: getattr(problem, key) for key in _KEYS}
    shown["load_direction"] = " ".join(map(str, problem.load_direction or ()))
    shown["guillotine"] = "yes" if problem.guillotine else "no"
    return [["Setting", "Value"], *([key, value] for key, value in shown.items())]


def read_settings(tables: Sequence[Table], unit: str) -> dict[str, Any]:
    """Keyword arguments of `Problem`. The gap is in `unit`, if one is given."""
    settings: dict[str, Any] = {}
    for table in tables:
        for row in sorted(table.rows, key=lambda row: row.cell(0) != "unit"):
            key, text = row.cell(0).lower(), str(row.cell(1))
            if key not in _KEYS:
                message = f'"{shorten(key)}" is not one of {", ".join(_KEYS)}.'
                raise cell_error(table, row, table.columns[0], message)
            try:
                if text or key in _TEXTS:
                    settings[key] = _value(key, text, settings.get("unit", unit), unit)
            except InputError as error:
                raise cell_error(table, row, table.columns[1], str(error)) from None
    return settings


def _value(key: str, text: str, own_unit: str, unit: str) -> object:
    if key == "gap":
        return convert(parse_length(text, own_unit), own_unit, unit)
    if key == "support":
        return parse_number(text)
    if key == "guillotine":
        return values.flag(text)
    if key == "load_direction":
        return tuple(parse_number(axis) for axis in re.split("[ ,;]+", text))
    return text
