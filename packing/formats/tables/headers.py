"""From the words of a header row to the field and the unit of each column."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from packing.formats.tables.table import FIELDS, UNITS, Column, Role, measure, side_axis, side_field
from packing.formats.tables.words import header_words, meanings, tokens
from packing.model.units import LENGTH_UNITS

_SIDES = ("length", "width", "depth", "height", "thickness")
# Meanings that name a field outright. The first one found wins: "material name" is a material.
_PLAIN = (
    *("no_stack", "fixed", "grain", "upright", "tilt", "rotation", "stackable", "floor_only", "stop", "trim"),
    *("color", "comment", "enabled", "material"),
)
# Two equally good columns for one of these would change the plan, so the user must choose.
_DECISIVE = (*_SIDES, "size", "count", "weight", "max_weight")
_BY_LETTERS = re.compile(r"(?<![^\W\d_])\w(?: ?[x×х*/] ?\w){1,2}(?![^\W\d_])", re.IGNORECASE)
_ASIDE = re.compile(r"[(\[（].*?[)\]）]")
_LONGEST = 80  # characters; anything longer is a sentence
_DOUBTFUL = -10  # the rank of a header with a word that is not known


class _Guess(NamedTuple):
    field: str = ""
    rank: float = 0  # among the columns that claim the field
    unit: str = ""
    axes: tuple[int, ...] = ()


def header_score(cells: Sequence[str]) -> int:
    """How many fields a row names. 0 unless it names a size."""
    guesses = [guess for cell in cells if (guess := _guess(cell, "objects")).field]
    sizes = [guess for guess in guesses if guess.field in (*_SIDES, "size") or guess.field.startswith("side")]
    if not sizes or (len(guesses) == 1 and guesses[0].rank <= _DOUBTFUL / 2):
        return 0
    return len({guess.field for guess in guesses})


def known_words(cells: Sequence[str]) -> int:
    """How many of these cells surely name a field."""
    guesses = (_guess(cell, "objects") for cell in cells)
    return sum(bool(guess.field) and guess.rank > _DOUBTFUL / 2 for guess in guesses)


def stated_unit(text: str) -> str:
    """The unit of length in a title such as "All dimensions in cm"."""
    words = header_words(text[: 2 * _LONGEST])
    about_sizes = any("size" in word or "unit" in word or "pieces" in word for word in words)
    return _unit(text, words, LENGTH_UNITS) if about_sizes else ""


def map_columns(headers: Sequence[str], role: Role, dimension: int | None) -> tuple[Column, ...]:
    """Give each field to the column that names it best. `dimension` is that of the problem, if known."""
    guesses = [_guess(header, role) for header in headers]
    if "l" in map(_first_word, headers) and "L" in map(_first_word, headers):  # French: Longueur, largeur
        guesses = [
            guess._replace(field="width") if _first_word(header) == "l" else guess
            for header, guess in zip(headers, guesses, strict=True)
        ]
    columns = []
    for index, (header, guess) in enumerate(zip(headers, guesses, strict=True)):
        rivals = [(other.rank, -at) for at, other in enumerate(guesses) if other.field == guess.field]
        rank, best = max(rivals)
        tied = guess.field in _DECISIVE and guess.rank == rank and guess.unit == guesses[-best].unit
        name = guess.field if index == -best or (tied and rank > _DOUBTFUL / 2) else ""
        columns.append(Column(index, header, name, guess.unit, guess.axes))
    names = _side_names({column.field for column in columns}, dimension)
    counts = [guess.rank for guess in guesses if guess.field == "count"]
    if not counts or max(counts) >= 2:  # cartons are counted, so what each holds does not matter
        names["per_carton"] = ""
    if any(column.field == "weight" for column in columns):
        names["total_weight"] = ""
    return tuple(replace(column, field=names.get(column.field, column.field)) for column in columns)


def _first_word(header: str) -> str:
    return re.split(r"[\W_]", header)[0]


def _side_names(found: set[str], dimension: int | None) -> dict[str, str]:
    """Sides take the axes in the order length, width, depth, height, so a height is always last."""
    sides = [side for side in _SIDES if side in found]
    if "size" in found and len(sides) < 2 and (dimension != 1 or not sides):
        return dict.fromkeys(sides[:1] if sides != ["thickness"] else [], "")
    names = {"size": ""}
    # A panel's thickness is no axis of a cut list.
    if "thickness" in sides and len(sides) > 1 and not (len(sides) == dimension == 3):
        sides.remove("thickness")
    if len(sides) == 4:
        sides.remove("depth")
        names["depth"] = ""
    if dimension == 1 and "length" in sides:  # the others are the bar's cross-section
        names |= dict.fromkeys(sides, "")
        sides = ["length"]
    return names | {side: side_field(axis) for axis, side in enumerate(sides)}


@lru_cache(maxsize=4096)
def _guess(header: str, role: Role) -> _Guess:
    if not header or len(header) > _LONGEST:
        return _Guess()
    if header == "ROTATIONS":  # PackingSolver's bit mask
        return _Guess("rotation_bits" if role == "objects" else "")
    text, axes = _take_side_letters(header)
    words = header_words(text)
    tags = _tags(words)
    named = [word[0] for word in words if word[0] in tags and word[0] in _SIDES]
    if axes or len(set(named)) > 1:
        axes = axes or _axes(named)
        tags = tags - set(_SIDES) | {"size"}
    name, rank = _field(tags, role)
    if name == "size" and (number := re.search(r"(?<![\d(])[1-9]\d{0,3}(?![\d)])", text)) and not axes:
        name = side_field(int(number[0]) - 1)
    elif any(word[0].startswith("?") and word[0] != "?/" for word in header_words(_ASIDE.sub(" ", text))):
        if all(len(word) == 1 for word in tokens(text)) and text.isascii():
            return _Guess()  # "L2" is an edge or the name of a row, not a length
        rank += _DOUBTFUL
    if name == "depth" or side_axis(name) is not None:
        return _Guess(name, rank, _unit(text, words, LENGTH_UNITS))
    if name not in FIELDS[role]:
        return _Guess()
    return _Guess(name, rank, _unit(text, words, UNITS[measure(name)]), axes)


def _tags(words: list[tuple[str, ...]]) -> set[str]:
    """The meanings that decide the field. After the first word, a "t" or an "in" is only a unit."""
    tags = {word[0] for at, word in enumerate(words) if at == 0 or not word[-1].startswith("[")}
    if len(words) > 1 and words[0] == ("unit",) and "filler" not in tags:
        tags.remove("unit")  # "Unit weight" is a weight; "Weight unit" is a unit
    if tags & {"weight", "load"}:
        tags -= set(_SIDES)
    if "?/" in tags:
        tags.add("per")
    if any(word[-1] in ("[kg]", "[lb]") for word in words) and "load" not in tags:
        tags.add("weight")
    return tags


def _take_side_letters(header: str) -> tuple[str, tuple[int, ...]]:
    """Split "Size (W×H×D)" into the other words and the order of the sides."""
    if match := _BY_LETTERS.search(header):
        letters = match[0].replace(" ", "")[::2]
        sides = [header_words(letter)[0][0] for letter in letters if letter.isalpha()]
        if len(sides) == len(letters) and sum(side in _SIDES for side in sides) >= 2:
            sides = [side if side in _SIDES else "depth" for side in sides]
            return header.replace(match[0], " "), _axes(sides)
    return header, ()


def _axes(sides: list[str]) -> tuple[int, ...]:
    if len(sides) > 3:  # "length x width x height": the x is no side
        sides = sides[::2]
    return tuple(sorted(range(len(sides)), key=lambda at: _SIDES.index(sides[at])))


def _unit(text: str, words: list[tuple[str, ...]], units: Collection[str]) -> str:
    found = [word[-1][1:-1] for word in words if word[-1].startswith("[")]
    if words and words[0][0] == "thickness":
        found = [unit for unit in found if unit != "t"]
    found = [unit for unit in found if unit in units]
    if units and not found and ("foreign_unit",) in words:  # converting it then fails, by name
        return next(word for word in tokens(text) if "foreign_unit" in meanings("headers", word))
    # "Length in cm" is in centimetres; "Length in" is in inches; "Length in stock" has no unit.
    ends_in_inches = not re.search(r"\bin\s+\w", text, re.IGNORECASE) or found.count("in") > 1
    return next((unit for unit in found if unit != "in"), "in" if found and ends_in_inches else "")


def _field(tags: set[str], role: Role) -> tuple[str, float]:
    """The field that these meanings name, and the rank of the claim."""
    sides = [side for side in (*_SIDES, "size") if side in tags]
    weighs = "weight" in tags or (bool(tags & {"gross", "net"}) and not sides and "cost" not in tags)
    if "other" in tags or (weighs and "cost" in tags):
        return "", 0
    if "unit" in tags and tags <= {"unit", "weight", "size", "length", "filler"}:
        return ("weight_unit" if weighs else "unit"), bool(sides)
    if "door" in tags:
        return (f"door_{sides[0]}" if sides[:1] in (["width"], ["height"]) else ""), 0
    if "load" in tags or ("max" in tags and weighs):
        return ("max_load" if role == "objects" else "max_weight"), "load" in tags
    if weighs:
        rank = 2 * ("gross" in tags) - 2 * ("net" in tags) + ("carton" in tags)
        return ("total_weight" if "total" in tags else "weight"), rank
    if sides:
        inward = ("inner" in tags) - ("outer" in tags)
        rank = 2 * ("carton" in tags) + ("cut" in tags) - len(tags & {"finished", "net", "material"})
        rank += inward if role == "containers" else -inward
        return sides[0], rank + _DOUBTFUL * bool(tags & {"total", "stackable"})
    if plain := next((tag for tag in _PLAIN if tag in tags), ""):
        return ("", 0) if tags & {"code", "max", "cost"} else (plain, 2 * ("name" in tags) - len(tags))
    if tags & {"cost", "value"}:
        return ("", 0) if "total" in tags else ("cost" if "cost" in tags else "value", 0)
    counts = bool(tags & {"count", "pieces"})
    if "per_carton" in tags or (counts and {"per", "carton"} <= tags):
        return "per_carton", 0
    if counts or "cartons" in tags:
        in_cartons = bool(tags & {"carton", "cartons"})
        return "count", 3 * in_cartons + ("count" in tags) / 2 - ("total" in tags) / 4
    if "order" in tags:
        return "order", len(tags & {"code", "number"}) - 2 * ("name" in tags)
    if tags & {"name", "code"}:
        return "name", 3 if "name" in tags else 1
    if tags & {"thing", "carton"}:
        return "name", 0 if "number" in tags else 2
    return "", 0
