"""What a user may name as an input: a document, a table, a benchmark file or a library instance."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import instance_library
import packing
from instance_library.presets import PALLETS, PRESETS, preset
from packing import ContainerType, InputError, PalletType, Problem
from packing.formats.files import adapted, read_containers
from packing.formats.standard import split_instance_number
from packing.formats.tables.choices import parse_choices
from packing.formats.tables.quantities import plain_unit, read_sides
from packing.model.declaring import Field, fields_of
from packing.model.kinds import check_value
from packing.model.numbers import Number
from packing.model.units import LENGTH_UNITS, convert_row, ratio, to_number

DEFAULT_UNIT = "mm"


def is_library_name(text: str) -> bool:
    """A file of the same name comes first."""
    path, _ = split_instance_number(text)
    return "/" in text and not path.exists() and instance_library.family_of(text) is not None


def open_input(
    text: str,
    *,
    containers: Sequence[str] = (),
    unit: str | None = None,
    columns: str | None = None,
    pallets: Sequence[str] = (),
    bands: Sequence[str] = (),
) -> Problem:
    """The problem that `text` names. Each of `containers` is a size, a preset or a file of containers.

    A table's rows may name `pallets` and `bands`, which are written as on the command line.
    """

    def read(stock_unit: str) -> Problem:
        choices = replace(
            parse_choices(columns),
            pallets=pallet_types(pallets, stock_unit, "kg"),
            bands=read_flag("band", fields_of(Problem)["bands"], bands, stock_unit, "kg"),
        )
        stock = container_types(containers, stock_unit, choices.pick)
        if not is_library_name(text):
            return packing.read(text, containers=stock, unit=unit, columns=choices)
        if columns:
            raise InputError(f"{text} is not a table, so it has no columns to map.")
        return adapted(instance_library.load(text), stock, unit)

    assumed = unit or DEFAULT_UNIT
    problem = read(assumed)
    # A table cannot be read without containers, yet only reading it tells which unit they should be in.
    if (containers or bands) and problem.unit not in ("", assumed):
        return read(problem.unit)
    return problem


def read_flag(flag: str, field: Field, texts: str | Sequence[str], unit: str, weight_unit: str) -> Any:
    """A field's value from the text of a flag, or from each of its repeats."""
    from packing.formats.tables.notation import Notation

    text = texts if isinstance(texts, str) else "; ".join(texts)
    try:
        value = Notation({}, {"length": plain_unit(unit), "weight": plain_unit(weight_unit)}).read(
            field, text
        )
        if field.kind == "share":
            check_value(field, value, 3)
    except InputError as error:
        demand = " It takes a share from 0 to 1, such as 0.75 or 75%." * (
            field.kind == "share" and not error.field
        )
        raise InputError(f"--{flag}: {error}{demand}") from None
    return value


def pallet_types(texts: Sequence[str], unit: str, weight_unit: str) -> tuple[PalletType, ...]:
    """From presets, sizes such as `1200x800x1500`, and texts such as `size 1200x800x1500, deck 144`."""
    found: list[PalletType] = []
    for text in texts:
        if text.lower() in PALLETS:
            factors = ratio("mm", plain_unit(unit)), ratio("kg", plain_unit(weight_unit))
            found.append(convert_row(PALLETS[text.lower()], *factors))
        elif not re.search(r"\d", text):
            raise InputError(f'--pallet: "{text}" is no size or preset. The presets: {", ".join(PALLETS)}.')
        else:
            written = text if "size" in text.lower() else f"size {text}"
            found += read_flag("pallet", fields_of(Problem)["pallets"], written, unit, weight_unit)
    return tuple(found)


def container_types(texts: Sequence[str], unit: str, pick: str = "") -> tuple[ContainerType, ...]:
    """Containers in `unit` and kilograms, from sizes such as `1200x800`, presets and files."""
    return tuple(container for text in texts for container in _container_types(text, unit, pick))


def parse_size(text: str, unit: str) -> tuple[Number, ...]:
    """Sides such as `60x40x30`, in `unit` unless the text names another."""
    sides = read_sides(text, "." if "," not in text else "")
    if any(side.unit and side.unit not in LENGTH_UNITS for side in sides):
        raise InputError(f'"{text}" is not a size such as 60x40x30.')
    return tuple(to_number(side.value * ratio(side.unit, unit)) for side in sides)


def _container_types(text: str, unit: str, pick: str) -> tuple[ContainerType, ...]:
    if text.lower() in PRESETS:
        return (preset(text, unit),)
    if Path(text).is_file():
        return read_containers(text, unit, pick)
    try:
        return (ContainerType(parse_size(text, unit)),)
    except InputError as error:
        similar = get_close_matches(text.lower(), PRESETS)
        hint = f"Did you mean {' or '.join(similar)}?" if similar else f"The presets: {', '.join(PRESETS)}."
        raise InputError(f'The container "{text}" is no preset, file or size: {error} {hint}') from None
