"""The containers that all orders choose from, and the rules that come with them."""

import warnings
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from packing import InputError, Problem
from packing.formats.files import read_without_objects
from packing.formats.tables import TableNote
from packing.formats.tables.importing import DEFAULT_UNIT, DEFAULT_WEIGHT_UNIT, locating_faults
from packing.formats.tables.reading import is_table, read_lists
from packing.model.units import convert_problem


def read_catalogue(path: Path, unit: str | None) -> Problem:
    """A problem without objects. Its objective is `cost` if the containers have prices and it states none."""
    catalogue, stated = _from_table(path, unit) if is_table(path) else read_without_objects(path)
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


def _from_table(path: Path, unit: str | None) -> tuple[Problem, Collection[str]]:
    found = read_lists(path, "containers", unit or "", None)
    for note in found.notes:
        warnings.warn(f"{path.name}: {note}", TableNote, stacklevel=1)
    try:
        with locating_faults(found.origins):
            catalogue = Problem(
                found.containers, (), unit=found.unit, weight_unit=found.weight_unit, **found.settings
            )
    except InputError as error:
        raise error.within(path.name) from None
    return catalogue, found.settings.keys()
