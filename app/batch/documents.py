"""Orders from JSON Lines and from a folder of documents."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from packing import InputError, Problem
from packing.formats import document, json_text
from packing.formats.files import read_bytes
from packing.formats.tables.quantities import plain_unit
from packing.formats.text import decode, likely_encodings
from packing.model.units import convert_problem

from .spool import Order, OrderId

_ORDER = re.compile(r'"order"\s*:\s*("(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*)')


class Text(NamedTuple):
    """A document as it was found."""

    place: str
    text: str
    fault: str = ""
    first_line: int = 1


@dataclass(frozen=True)
class DocumentOrders:
    catalogue: Problem | None

    def problem(self, order: Order) -> Problem:
        found: Text = order.parts[0]
        if len(order.parts) > 1:
            raise InputError(f"The order is given more than once: {found.place} and {order.parts[1].place}.")
        if found.fault:
            raise InputError(found.fault)
        data = json_text.parse(found.text, found.first_line)
        if self.catalogue is not None and isinstance(data, dict):
            if data.get("locked"):
                raise InputError("The containers cannot be replaced while pieces are locked in them.")
            units = [data.get(key) for key in ("unit", "weight_unit")]
            units = [plain_unit(unit) if isinstance(unit, str) else "" for unit in units]
            shared = _shared_keys(self.catalogue, *units)
            data.update(shared | data, containers=shared["containers"])
        return document.problem_from_data(data)

    def take_notes(self) -> list[tuple[str, str]]:
        return []


@lru_cache(maxsize=16)
def _shared_keys(catalogue: Problem, unit: str, weight_unit: str) -> dict[str, Any]:
    """The catalogue as a document's keys, in an order's own units."""
    converted = convert_problem(catalogue, unit or catalogue.unit, weight_unit or catalogue.weight_unit)
    keys: dict[str, Any] = json_text.parse(document.dumps(replace(converted, name="")))
    del keys["objects"]
    return keys


def line_parts(path: Path) -> Iterator[tuple[OrderId, Text]]:
    with path.open("rb") as file:
        encoding = likely_encodings(file.read(4))[0]
    wide = encoding.startswith(("utf-16", "utf-32"))
    # Latin-1 hands the bytes on as they are. Each line is decoded alone, so a stray byte spoils no other.
    with path.open(encoding=encoding if wide else "latin-1", errors="replace") as lines:
        for number, line in enumerate(lines, 1):
            place, fault = f"line {number}", ""
            try:
                line = line if wide else decode(line.encode("latin-1"))
            except InputError:
                line, fault = (
                    line.encode("latin-1").decode(errors="replace"),
                    f"The text on {place} is not UTF-8.",
                )
            if line := line.rstrip():
                yield _stated_id(line, place), Text(place, line, fault, number)


def file_parts(files: Iterable[Path]) -> Iterator[tuple[OrderId, Text]]:
    for file in files:
        try:
            text = decode(read_bytes(file))
            yield _stated_id(text, file.stem), Text(file.name, text)
        except InputError as error:
            yield file.stem, Text(file.name, "", str(error))


def documents_in(folder: Path) -> Iterator[Path]:
    names = sorted(file.name for file in folder.iterdir() if file.suffix.lower() == ".json")
    return (folder / name for name in names if not name.startswith("."))


def _stated_id(text: str, otherwise: str) -> OrderId:
    """The "order" key, found even in a document that is broken further on. 1.5 becomes "1.5"."""
    try:
        return json.loads(found[1], parse_float=str) if (found := _ORDER.search(text)) else otherwise
    except ValueError:
        return otherwise
