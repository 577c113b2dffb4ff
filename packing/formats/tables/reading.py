"""Problems and containers from table files."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from packing.formats.tables import TableNote
from packing.formats.tables.choices import ColumnChoices, parse_choices
from packing.formats.tables.importing import import_tables
from packing.formats.tables.layout import choose_tables, find_tables
from packing.formats.tables.sources import open_file
from packing.formats.tables.table import Imported, Role
from packing.model.errors import InputError
from packing.model.problem import ContainerType, ObjectType, Problem
from packing.model.units import convert

SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def is_table(path: str | Path) -> bool:
    return Path(path).suffix.lower() in SUFFIXES


def read_problem(
    path: str | Path,
    *,
    containers: Sequence[ContainerType] | str | Path | None = None,
    unit: str | None = None,
    columns: ColumnChoices = None,
) -> Problem:
    """The objects in a table, with its own containers or the given ones (in `unit` and kg)."""
    file = Path(path)
    stock = read_containers(containers, unit=unit) if isinstance(containers, str | Path) else containers
    # Containers that come without a unit are in the default one, whatever the file's settings say.
    unit = unit or ("mm" if isinstance(containers, str | Path) else "")
    found = read_lists(file, "objects", unit, columns, len(stock[0].size) if stock else None)
    with _naming(file):
        if stock:
            stock = [_weighed_in(found.weight_unit, container) for container in stock]
        elif not (stock := found.containers):
            raise InputError(
                "The table lists no containers. Give one, as with --container 1200x800x1500, "
                'or add a sheet named "Containers".'
            )
        if found.objects and len(found.objects[0].size) != len(stock[0].size):
            sizes = f"The objects are {len(found.objects[0].size)}D, the containers {len(stock[0].size)}D."
            raise InputError(" ".join([sizes, *found.notes]))
        settings = {"name": file.stem, **found.settings}
        if any(None in container.size for container in stock):
            settings["objective"] = "strip"
        elif settings.get("objective") == "strip":
            del settings["objective"]
        as_saved = "objective" in settings and (stock is found.containers or settings["objective"] == "strip")
        matched = tuple(stock) if as_saved else stock_for_materials(stock, found.objects)
        problem = Problem(matched, found.objects, unit=found.unit, weight_unit=found.weight_unit, **settings)
    if matched != tuple(stock):
        _warn(file, ["The containers name no material, so each material was given containers of its own."])
    _warn(file, found.notes)
    return problem


def read_containers(
    path: str | Path, *, unit: str | None = None, columns: ColumnChoices = None
) -> tuple[ContainerType, ...]:
    """The containers in a table, in `unit` (by default mm) and kg."""
    file = Path(path)
    found = read_lists(file, "containers", unit or "mm", columns, weight_unit="kg")
    if not found.containers:
        raise InputError(f"{file.name} lists objects, but no containers.")
    _warn(file, found.notes)
    return found.containers


def read_lists(
    file: Path,
    role: Role,
    unit: str,
    columns: ColumnChoices,
    dimension: int | None = None,
    weight_unit: str = "",
) -> Imported:
    """All that a file lists. A list without a title holds `role`."""
    choices = parse_choices(columns)
    with _naming(file):
        tables = find_tables(open_file(file, choices.encoding), role, dimension, choices)
        return import_tables(choose_tables(tables, role, choices), unit, weight_unit, choices.turn)


def stock_for_materials(
    containers: Sequence[ContainerType], objects: Sequence[ObjectType]
) -> tuple[ContainerType, ...]:
    """Containers that can take these objects: if none names a material, a copy of each for each material."""
    materials = dict.fromkeys(item.material for item in objects)
    if not any(materials) or any(container.material for container in containers):
        return tuple(containers)
    return tuple(replace(container, material=material) for material in materials for container in containers)


def _weighed_in(unit: str, container: ContainerType) -> ContainerType:
    payload = container.max_weight
    return replace(container, max_weight=convert(payload, "kg", unit)) if payload else container


@contextmanager
def _naming(file: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.within(file.name) from None


def _warn(file: Path, notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(f"{file.name}: {note}", TableNote, stacklevel=5)
