"""The containers that all orders choose from, and the rules that come with them."""

import warnings
from dataclasses import replace
from pathlib import Path

from packing import InputError, Problem
from packing.formats import document, json_text
from packing.formats.files import read_bytes
from packing.formats.tables import TableNote
from packing.formats.tables.importing import DEFAULT_UNIT, DEFAULT_WEIGHT_UNIT
from packing.formats.tables.reading import is_table, read_lists
from packing.formats.text import decode
from packing.model.units import convert_problem


def read_catalogue(path: Path, unit: str | None) -> Problem:
    """A problem without objects. Its objective is `cost` if the containers have prices and it states none."""
    found = read_lists(path, "containers", unit or "", None) if is_table(path) else None
    try:
        if found:
            for note in found.notes:
                warnings.warn(f"{path.name}: {note}", TableNote, stacklevel=1)
            stated = found.settings
            catalogue = Problem(
                found.containers, (), unit=found.unit, weight_unit=found.weight_unit, **stated
            )
        else:
            stated = json_text.parse(decode(read_bytes(path)))
            stated = {**stated, "objects": [], "locked": []} if isinstance(stated, dict) else stated
            catalogue = document.problem_from_data(stated)
    except InputError as error:
        raise error.within(path.name) from None
    priced = [container.cost is not None for container in catalogue.containers]
    if any(priced) and "objective" not in stated:
        if not all(priced):
            row = priced.index(False) + 1
            raise InputError(
                f"{path.name}: container {row} has no price, but others do. Give each one, or none."
            )
        catalogue = replace(catalogue, objective="cost")
    unit = unit or catalogue.unit or DEFAULT_UNIT
    return replace(convert_problem(catalogue, unit, catalogue.weight_unit or DEFAULT_WEIGHT_UNIT), name="")
