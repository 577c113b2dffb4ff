"""From a document to the model.

A problem is read strictly, since a misspelt key would drop a rule. A solution may come from any program:
it needs only the right shape, and what it gets wrong is left for the validator to report.
"""

import re
from collections.abc import Callable, Collection
from dataclasses import fields, replace
from decimal import Decimal
from typing import Any, TypeVar

from packing.formats.document.writing import FORMAT
from packing.formats.json_text import RepeatedKey, parse
from packing.model.checks import check_row_count
from packing.model.errors import InputError, show, suggestion
from packing.model.limits import MAX_SOLUTION_PLACES
from packing.model.numbers import Number, decimal_places
from packing.model.placement import Lock, PackedContainer, Placement
from packing.model.problem import ContainerType, ObjectType, Problem
from packing.model.solution import Solution, Unplaced
from packing.model.values import check_flag, refuse
from packing.validation.objective import plan_value, weakest_bound

Row = TypeVar("Row")

PROBLEM_KEYS = tuple(field.name for field in fields(Problem))
# "$schema" serves editors, and "order" and "batch" mark a line of a batch.
DOCUMENT_KEYS = (*PROBLEM_KEYS, "format", "solution", "$schema", "order", "batch")
ROW_KEYS = {
    "containers": tuple(field.name for field in fields(ContainerType)),
    "objects": tuple(field.name for field in fields(ObjectType)),
}
_TEXT_KEYS = ("name", "unit", "weight_unit", "material", "color", "comment")
# Words for the same thing that spelling alone would not suggest.
_SYNONYMS = {
    **dict.fromkeys(("items", "boxes", "parts", "pieces"), "objects"),
    **dict.fromkeys(("bins", "sheets", "stock"), "containers"),
    **dict.fromkeys(("quantity", "qty", "number"), "count"),
    **dict.fromkeys(("length", "width", "height", "depth", "dimensions", "dims"), "size"),
    **dict.fromkeys(("payload", "weight"), "max_weight"),
    "kerf": "gap",
    "price": "cost",
}
_TOO_LARGE = 10**MAX_SOLUTION_PLACES


def loads(text: str) -> Problem | Solution:
    """The solution that a document holds, or its problem if it is unsolved."""
    return from_data(parse(text))


def from_data(data: Any) -> Problem | Solution:
    """As `loads`, from what `json_text.parse` gave."""
    problem = problem_from_data(data)
    if data.get("solution") is None:
        return problem
    try:
        return _solution(data["solution"], problem)
    except InputError as error:
        raise error.within("solution") from None


def problem_from_data(data: Any) -> Problem:
    """The problem alone, whatever state its solution is in."""
    if not isinstance(data, dict):
        raise InputError(f'A document is a JSON object with "containers" and "objects", not {show(data)}.')
    _check_format(data.get("format", FORMAT))
    _check_keys(data, ("containers", "objects"), DOCUMENT_KEYS)
    given = {key: value for key, value in _without_null_texts(data).items() if key in PROBLEM_KEYS}
    given["containers"] = _table(data, "containers", _container_type)
    given["objects"] = _table(data, "objects", ObjectType)
    given["locked"] = _rows(data, "locked", _lock)
    return Problem(**given)


def _check_format(stated: object) -> None:
    if stated == FORMAT:
        return
    if isinstance(stated, str) and re.fullmatch(r"orthopack/[1-9][\d.]*", stated):
        raise InputError(
            f"The format {show(stated)} is newer than this version's {show(FORMAT)}. Update Orthopack.",
            field="format",
        )
    refuse("format", f'"{FORMAT}"', stated)


def _check_keys(data: Any, required: Collection[str], known: Collection[str] = ()) -> None:
    """`data` is an object with the `required` keys and, if `known` is given, no others than those."""
    if not isinstance(data, dict):
        raise InputError(f"expected keys and values in {{…}}, not {show(data)}.")
    if isinstance(data, RepeatedKey):
        raise InputError(f"the key {show(data.key)} is given twice.", field=data.key)
    if known and (unknown := [key for key in data if key not in known]):
        key = unknown[0]
        meant = _SYNONYMS.get(key.lower(), "")
        hint = suggestion(meant if meant in known else key, known) or f" Known keys: {', '.join(known)}."
        raise InputError(f"unknown key {show(key)}.{hint}", field=key)
    for key in required:
        if key not in data:
            raise InputError(f'the key "{key}" is missing.', field=key)


def _without_null_texts(data: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if value is not None or key not in _TEXT_KEYS}


def _list(data: dict[str, Any], key: str) -> list[Any]:
    rows = data.get(key, [])
    if not isinstance(rows, list):
        refuse(key, "a list in […]", rows)
    return rows


def _table(data: dict[str, Any], table: str, build: Callable[..., Row]) -> list[Row]:
    rows = _list(data, table)
    check_row_count(table, len(rows))
    built = []
    for index, row in enumerate(rows):
        try:
            _check_keys(row, ("size",), ROW_KEYS[table])
            built.append(build(**_without_null_texts(row)))
        except InputError as error:
            raise error.in_row(table, index, row.get("name") if isinstance(row, dict) else None) from None
    return built


def _container_type(**given: Any) -> ContainerType:
    if given.get("count") == "auto":  # Python's word for leaving the key out
        refuse("count", "a whole number or null", "auto")
    return ContainerType(**given)


def _rows(data: dict[str, Any], key: str, build: Callable[[Any], Row]) -> tuple[Row, ...]:
    rows, built = _list(data, key), []
    try:
        for row in rows:
            built.append(build(row))
    except InputError as error:
        raise error.within(f"{key} row {len(built) + 1}") from None
    return tuple(built)


def _lock(data: Any) -> Lock:
    _check_keys(data, ("type", "placements"), ("type", "placements", "closed"))
    return Lock(data["type"], _rows(data, "placements", _placement), data.get("closed", False))


def _solution(data: Any, problem: Problem) -> Solution:
    _check_keys(data, ("containers",))
    given = {key: value for key, value in data.items() if value is not None}
    check_flag("optimal", given.get("optimal", False))
    # Identical containers become one object, as `solve` gives them, and are then validated and drawn once.
    alike: dict[PackedContainer, PackedContainer] = {}
    solution = Solution(
        problem,
        _rows(data, "containers", lambda row: alike.setdefault(packed := _packed(row), packed)),
        _rows(given, "unplaced", _unplaced),
        value=_number("value", given.get("value", 0)),
        bound=_number("bound", given["bound"]) if "bound" in given else weakest_bound(problem),
        optimal=given.get("optimal", False),
        seconds=min(float(Decimal(_number("seconds", given.get("seconds", 0)))), 1e30),
    )
    return solution if "value" in given else replace(solution, value=plan_value(solution))


def _packed(data: Any) -> PackedContainer:
    _check_keys(data, ("type", "placements"))
    return PackedContainer(_whole("type", data["type"]), _rows(data, "placements", _placement))


def _placement(data: Any) -> Placement:
    _check_keys(data, Placement._fields)
    return Placement(_whole("object", data["object"]), _numbers(data, "position"), _numbers(data, "size"))


def _unplaced(data: Any) -> Unplaced:
    _check_keys(data, ("object", "count"))
    reason = data.get("reason") or ""
    if not isinstance(reason, str):
        refuse("reason", "text", reason)
    return Unplaced(_whole("object", data["object"]), _whole("count", data["count"]), reason)


def _numbers(data: dict[str, Any], key: str) -> tuple[Number, ...]:
    return tuple([_number(key, value) for value in _list(data, key)])


def _number(field: str, value: object) -> Number:
    if type(value) is int and -_TOO_LARGE < value < _TOO_LARGE:
        return value
    if not (
        isinstance(value, Decimal)
        and value.is_finite()
        and value.adjusted() < MAX_SOLUTION_PLACES
        and decimal_places(value) <= MAX_SOLUTION_PLACES
    ):
        refuse(field, f"a finite number of at most {MAX_SOLUTION_PLACES} digits", value)
    return value


def _whole(field: str, value: object) -> int:
    if type(value) is not int or not -_TOO_LARGE < value < _TOO_LARGE:
        refuse(field, "a whole number", value)
    return value
