"""Cells as text. A reader raises `InputError` with a sentence for the user who typed it."""

import json
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from packing import Axle, InputError, Obstacle, PalletType
from packing.formats.tables.quantities import parse_length, parse_number, parse_weight
from packing.model.declaring import Field, FrozenDict, Kind, stated
from packing.model.kinds import check_value
from packing.model.numbers import EXACT, Number, as_text, decimal_places, plain
from packing.model.units import convert, is_decimal, to_number
from packing.plans.summary import price_text

from ..drawing.words import length_text
from .dialect import Dialect

YES = ("yes", "y", "true", "1", "x")
NO = ("no", "n", "false", "0")
OPEN = "open"
UNLIMITED = "unlimited"
NO_LIMIT = (UNLIMITED, "no limit", "∞", "null")
WITH_GRAIN, NO_GRAIN = "lengthwise", "may turn"
FIRST_CUTS = {1: "rip", 2: "crosscut"}
SHOWN_PLACES = 3  # of a number that has no exact form in the unit on show
RECORDS = {record.__name__: record for record in (Axle, Obstacle, PalletType)}


class Invalid(NamedTuple):
    """Text that could not be read. It stays in its cell until the user mends it."""

    text: str
    reason: str


class Notation(NamedTuple):
    """`read` takes back what `show` gives."""

    read: Callable[[str, Field, Dialect], Any]
    show: Callable[[Any, Field, Dialect], str]


def notation_of(field: Field, dialect: Dialect) -> Notation:
    """That of the field's kind, unless its users have words of their own for it."""
    if field.name == "rotation" and dialect.sawn and dialect.dimension == 2:
        return Notation(_read_grain, lambda turn, *_: WITH_GRAIN if turn == "none" else NO_GRAIN)
    return _BY_NAME.get(field.name) or _BY_KIND[field.kind]


def as_json(value: Any) -> str:
    """Any nest of cells, for the clipboard and autosave."""
    return json.dumps(_tagged(value))


def from_json(text: str) -> Any:
    return _untagged(json.loads(text))


def _tagged(value: Any) -> Any:
    if isinstance(value, Decimal):
        return {"decimal": as_text(value)}
    if isinstance(value, Invalid):
        return {"invalid": value}
    if isinstance(value, FrozenDict):
        return {"named": _tagged(list(value.items()))}
    if type(value) in RECORDS.values():
        return {"record": type(value).__name__, "holds": _tagged(stated(value))}
    if isinstance(value, dict):
        return {key: _tagged(part) for key, part in value.items()}
    return list(map(_tagged, value)) if isinstance(value, tuple | list) else value


def _untagged(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_untagged, value))
    match value:
        case {"decimal": digits}:
            return Decimal(digits)
        case {"invalid": (text, reason)}:
            return Invalid(text, reason)
        case {"named": items}:
            return FrozenDict(_untagged(items))
        case {"record": name, "holds": holds}:
            return RECORDS[name](**_untagged(holds))
        case dict():
            return {key: _untagged(part) for key, part in value.items()}
    return value


def _read_signed(text: str, field: Field, dialect: Dialect) -> Number:
    if not field.unit:
        return parse_number(text)
    parse = parse_length if field.unit == "length" else parse_weight
    kept, shown = getattr(dialect.kept, field.unit), getattr(dialect.shown, field.unit)
    if kept == shown or re.search(r"""[^\W\d]|["'″′]""", text):  # text that names its unit needs no detour
        return parse(text, kept)
    number = convert(parse(text, shown), shown, kept)
    # A pound has eight decimals in kilograms, which no scale shows.
    return to_number(round(Fraction(number), 2 * SHOWN_PLACES)) if field.unit == "weight" else number


def _read_amount(text: str, field: Field, dialect: Dialect) -> Number:
    number = _read_signed(text, field, dialect)
    if number < 0:
        raise InputError("This cannot be negative.")
    return number


def _read_number(text: str, field: Field, dialect: Dialect) -> Number | None:
    if field.nullable and field.unit == "weight" and text.strip().lower() in NO_LIMIT:
        return None
    return _read_amount(text, field, dialect)


def _read_positive(text: str, field: Field, dialect: Dialect) -> Number | None:
    if field.kind == "open_size" and text.strip().lower() in (OPEN, "∞", "null"):
        return None
    number = _read_signed(text, field, dialect)
    if number <= 0:
        raise InputError(f"{'This' if field.kind == 'positive' else 'A size'} must be above zero.")
    return number


def _show_number(number: Number | None, field: Field, dialect: Dialect) -> str:
    if number is None:
        return OPEN if field.kind == "open_size" else UNLIMITED
    if not field.unit:
        return as_text(number)
    if (factor := dialect.factor(field.unit)) != 1:
        exact = Fraction(number) * factor
        number = to_number(exact)
        if not is_decimal(exact) or decimal_places(number) > 2 * SHOWN_PLACES:
            number = to_number(round(exact, SHOWN_PLACES)) or number
    in_fractions = dialect.shown.length == "in" and field.unit == "length" and Fraction(number) * 64 % 1 == 0
    return length_text(number, "in") if in_fractions else as_text(number)


def _read_whole(text: str, field: Field, dialect: Dialect) -> int | None:
    if field.kind == "stock" and text.strip().lower() in NO_LIMIT:
        return None
    count = _read_amount(text, field, dialect)
    if count != int(count):
        raise InputError("This must be a whole number.")
    if count < field.least:
        raise InputError(f"This counts from {field.least}.")
    return int(count)


def _read_share(text: str, field: Field, dialect: Dialect) -> Number:
    """`75%`, `75` and `0.75` are the same share. A remark in brackets may follow it."""
    text = text.partition("(")[0].strip()
    share = _read_amount(text.removesuffix("%"), field, dialect)
    most = Decimal("0.5") if field.kind == "balance" else 1
    if "%" in text or share > most:
        share = plain(EXACT.divide(share, 100))
    if share > most:
        raise InputError(f"This lies between 0 and {_show_share(most)}.")
    return share


def _show_share(share: Number, *_: object) -> str:
    return as_text(EXACT.multiply(share, 100)) + "%"


def _read_flag(text: str, *_: object) -> bool:
    word = text.strip().lower()
    if word not in YES + NO:
        raise InputError("Type yes or no.")
    return word in YES


def _read_color(text: str, *_: object) -> str:
    digits = text.strip().removeprefix("#")
    if not re.fullmatch("[0-9A-Fa-f]{6}", digits):
        raise InputError("A colour is written like #26CF4C.")
    return "#" + digits


def _read_rotation(text: str, field: Field, _: Dialect) -> str | tuple[int, ...]:
    word = text.strip().lower()
    if word in field.choices:
        return word
    if re.fullmatch(r"(sides?)?[\s,]*[1-3]([\s,]+[1-3])*\s*(up)?", word):
        return _axes(word)
    raise InputError("Type none, upright or any, or the sides that may stand vertical, such as 2, 3.")


def _show_rotation(rotation: str | tuple[int, ...], *_: object) -> str:
    if isinstance(rotation, str):
        return rotation
    return f"side{'s' if len(rotation) > 1 else ''} {_show_axes(rotation)} up"


def _read_grain(text: str, *_: object) -> str:
    """Not `none`, which as a grain and as a rotation means opposite things."""
    word = text.strip().lower()
    if word in (WITH_GRAIN, "length", "along", "l", "yes", "y"):
        return "none"
    if word in (NO_GRAIN, "any", "free", "no", "n"):
        return "any"
    raise InputError(f"Type “{WITH_GRAIN}” if the grain runs along the length, or else “{NO_GRAIN}”.")


def _read_axes(text: str, *_: object) -> tuple[int, ...]:
    """A list of axes, such as the paper's `{2;1;3}`. A remark in brackets may follow it."""
    listed = text.partition("(")[0].strip().strip("{}[]")
    if not re.fullmatch(r"[\s,;]*[0-9]{1,3}([\s,;]+[0-9]{1,3})*[\s,;]*", listed):
        raise InputError("List the axes by priority, such as 1, 2, 3.")
    return _axes(listed)


def _axes(text: str) -> tuple[int, ...]:
    return tuple(int(axis) for axis in re.findall("[0-9]+", text))


def _show_axes(axes: tuple[int, ...], *_: object) -> str:
    return ", ".join(map(str, axes))


def _read_trim(text: str, field: Field, dialect: Dialect) -> Any:
    margins = [_read_amount(part, field, dialect) for part in text.split(";")]
    if len(margins) not in (1, 2 * dialect.dimension):
        raise InputError(f"Type one trim for every edge, or {2 * dialect.dimension} with “;” between them.")
    return tuple(zip(margins[::2], margins[1::2], strict=True)) if margins[1:] else margins[0]


def _show_trim(trim: Any, field: Field, dialect: Dialect) -> str:
    margins = [margin for pair in trim for margin in pair] if isinstance(trim, tuple) else [trim]
    return "; ".join(_show_number(margin, field, dialect) for margin in margins)


def _read_least_size(text: str, field: Field, dialect: Dialect) -> Any:
    sides = tuple(_read_amount(part, field, dialect) for part in re.split("[x×*]", text.lower()))
    if len(sides) not in (1, dialect.dimension):
        raise InputError("Type one length" + ", or a size such as 300 × 100" * (dialect.dimension > 1) + ".")
    return sides if sides[1:] else sides[0]


def _show_least_size(size: Any, field: Field, dialect: Dialect) -> str:
    sides = size if isinstance(size, tuple) else (size,)
    return " × ".join(_show_number(side, field, dialect) for side in sides)


def _read_list(text: str, field: Field, dialect: Dialect) -> Any:
    """Only what was copied from a cell of the same kind. A list has an editor of its own."""
    try:
        value = from_json(text)
        check_value(field, value, dialect.dimension)
    except (ValueError, LookupError, TypeError, ArithmeticError, RecursionError):
        raise InputError(f"Double-click to edit the {field.title.lower()}.") from None
    return value


def _read_pallet(text: str, _: Field, dialect: Dialect) -> int | None:
    """By its name, or by its number from 1."""
    word = text.strip().casefold()
    if word == "loose":
        return None
    for names in (
        [name.casefold() for name in dialect.pallets],
        map(str, range(1, len(dialect.pallets) + 1)),
    ):
        for number, name in enumerate(names):
            if name == word:
                return number
    raise InputError("No pallet type has this name. Double-click to pick or add one.")


def _show_pallet(number: int | None, _: Field, dialect: Dialect) -> str:
    if number is None:
        return "loose"
    return dialect.pallets[number] if number < len(dialect.pallets) else str(number + 1)


def _read_first_cut(text: str, *_: object) -> int | None:
    word = text.partition("(")[0].strip().lower()
    for axis, name in FIRST_CUTS.items():
        if word in (name, str(axis)):
            return axis
    raise InputError("Type rip or crosscut.")


_TEXT = Notation(lambda text, *_: text, lambda text, *_: text)
_WHOLE = Notation(_read_whole, _show_number)
_POSITIVE = Notation(_read_positive, _show_number)
_SHARE = Notation(_read_share, _show_share)
_LIST = Notation(_read_list, lambda value, *_: as_json(value))
_BY_KIND: dict[Kind, Notation] = {
    "text": _TEXT,
    "choice": _TEXT,
    "edges": _TEXT,
    "color": _TEXT._replace(read=_read_color),
    "flag": Notation(_read_flag, lambda ticked, *_: "yes" if ticked else "no"),
    "whole": _WHOLE,
    "stock": _WHOLE,
    "number": Notation(_read_number, _show_number),
    "position": Notation(_read_amount, _show_number),
    "signed": Notation(_read_signed, _show_number),
    "positive": _POSITIVE,
    "size": _POSITIVE,
    "open_size": _POSITIVE,
    "share": _SHARE,
    "balance": _SHARE,
    "least_size": Notation(_read_least_size, _show_least_size),
    "trim": Notation(_read_trim, _show_trim),
    "rotation": Notation(_read_rotation, _show_rotation),
    "axes": Notation(_read_axes, _show_axes),
    "pairs": _LIST,
    "bands": _LIST,
    "records": _LIST,
}
_BY_NAME = {
    "cost": Notation(_read_amount, lambda price, *_: price_text(price).replace(",", "")),
    "pallet": Notation(_read_pallet, _show_pallet),
    "first_cut": Notation(_read_first_cut, lambda axis, *_: FIRST_CUTS[axis]),
    "max_load_factor": Notation(
        lambda text, *rest: _read_amount(re.split("[x×]|times", text)[0], *rest),
        lambda times, *_: f"{as_text(times)} × its weight",
    ),
}
