"""From the model to a document: one row or placement a line, and no key that holds its default."""

from collections.abc import Iterable, Mapping
from dataclasses import fields
from functools import lru_cache
from typing import Any

from packing.formats.json_text import inline
from packing.model.placement import Lock, PackedContainer
from packing.model.problem import ContainerType, ObjectType, Problem
from packing.model.solution import Solution

FORMAT = "orthopack/1"
_TABLES = ("containers", "objects", "locked")
_FIRST = ("name", "unit", "weight_unit")
_DEFAULTS = {
    kind: {
        field.name: field.default
        for field in sorted(fields(kind), key=lambda field: field.name not in _FIRST)
        if field.name not in _TABLES
    }
    for kind in (Problem, ContainerType, ObjectType)
}


def dumps(item: Problem | Solution, *, one_line: bool = False, extra: Mapping[str, Any] | None = None) -> str:
    """The document's text. It ends with a line break unless it is `one_line`. `extra` keys come first."""
    problem = item.problem if isinstance(item, Solution) else item
    layout = _Layout(one_line)
    entries = _entries({**(extra or {}), "format": FORMAT, **_stated(problem)})
    entries.append('"containers": ' + layout.block("[]", map(_container_row, problem.containers), 1))
    entries.append('"objects": ' + layout.block("[]", map(_row, problem.objects), 1))
    if problem.locked:
        entries.append('"locked": ' + _containers(problem.locked, layout, 1))
    if isinstance(item, Solution):
        entries.append('"solution": ' + _solution(item, layout))
    return layout.block("{}", entries, 0) + ("" if one_line else "\n")


class _Layout:
    def __init__(self, one_line: bool) -> None:
        self.one_line = one_line

    def block(self, brackets: str, items: Iterable[str], depth: int) -> str:
        """`items` between two brackets, which stand at the indent `depth`."""
        lines = list(items)
        if self.one_line or not lines:
            return brackets[0] + ", ".join(lines) + brackets[1]
        outer = "\n" + "  " * depth
        inner = outer + "  "
        return f"{brackets[0]}{inner}{(',' + inner).join(lines)}{outer}{brackets[1]}"


def _entries(values: Mapping[str, Any]) -> list[str]:
    return [f"{inline(key)}: {inline(value)}" for key, value in values.items()]


def _stated(row: Problem | ContainerType | ObjectType) -> dict[str, Any]:
    values = vars(row)
    defaults = next(known for kind, known in _DEFAULTS.items() if isinstance(row, kind))
    return {key: values[key] for key, default in defaults.items() if values[key] != default}


def _row(row: ContainerType | ObjectType) -> str:
    return "{" + ", ".join([f'"{key}": {inline(value)}' for key, value in _stated(row).items()]) + "}"


_container_row = lru_cache(maxsize=256)(_row)  # every order of a batch lists the same ones


def _solution(solution: Solution, layout: _Layout) -> str:
    figures = {key: getattr(solution, key) for key in ("value", "bound", "optimal")}
    unplaced = (inline(row._asdict()) for row in solution.unplaced)
    entries = [
        *_entries({**figures, "seconds": round(solution.seconds, 6)}),
        '"unplaced": ' + layout.block("[]", unplaced, 2),
        '"containers": ' + _containers(solution.containers, layout, 2),
    ]
    return layout.block("{}", entries, 1)


def _containers(containers: tuple[PackedContainer | Lock, ...], layout: _Layout, depth: int) -> str:
    distinct = {id(container): container for container in containers}
    texts = {key: _container(container, layout, depth + 1) for key, container in distinct.items()}
    return layout.block("[]", (texts[id(container)] for container in containers), depth)


def _container(container: PackedContainer | Lock, layout: _Layout, depth: int) -> str:
    closed = '"closed": true, ' if isinstance(container, Lock) and container.closed else ""
    placements = (
        f'{{"object": {row}, "position": {inline(position)}, "size": {inline(size)}}}'
        for row, position, size in container.placements
    )
    return f'{{"type": {container.type}, {closed}"placements": {layout.block("[]", placements, depth)}}}'
