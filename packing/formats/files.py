"""Reading and writing files of every kind: documents, tables and benchmark files."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from packing.formats import document, json_text
from packing.formats.atomic import replacing
from packing.formats.standard import parse_standard, split_instance_number
from packing.formats.text import decode
from packing.model.errors import InputError
from packing.model.limits import MAX_FILE_BYTES
from packing.model.problem import ContainerType, Problem
from packing.model.solution import Solution
from packing.model.units import convert, convert_problem

FilePath = str | os.PathLike[str]
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_TABLES = (".csv", ".tsv", ".tab", *_WORKBOOKS)


def read(
    path: FilePath,
    *,
    containers: Iterable[ContainerType] | FilePath | None = None,
    unit: str | None = None,
    columns: str | Mapping[str, str] | None = None,
) -> Problem:
    """The problem in a document, a table or a benchmark file. `FILE#N` picks one instance of several.

    `unit` is the unit of the result: lengths that state another are converted. `containers` replaces the
    file's own: container types in that unit and in kg, or the path of a table of them. `columns` maps a
    table's columns.
    """
    file, number = split_instance_number(path)
    given = (
        containers if containers is None or isinstance(containers, str | os.PathLike) else tuple(containers)
    )
    stock = Path(given) if isinstance(given, str | os.PathLike) else given
    problem = _read_unless_table(file, number)
    if problem is None:
        from packing.formats.tables.reading import read_problem

        return read_problem(file, containers=stock, unit=unit, columns=columns)
    if columns:
        raise InputError(f"{file.name} is not a table, so it has no columns to map.")
    if unit and unit != problem.unit:
        problem = convert_problem(problem, unit, problem.weight_unit)
    return problem if stock is None else _with_containers(problem, stock)


def read_document(path: FilePath) -> Problem | Solution:
    """The solution that a document holds, not yet validated, or its problem if it is unsolved."""
    file = Path(path)
    data = read_bytes(file)
    try:
        return document.loads(decode(data))
    except InputError as error:
        raise error.within(file.name) from None


def read_solution(path: FilePath) -> Solution:
    """The solution in a document from any source. `check` tells whether it is valid."""
    found = read_document(path)
    if isinstance(found, Problem):
        raise InputError(f"{Path(path).name} holds no solution. Solve it first.")
    return found


def write(item: Problem | Solution, path: FilePath) -> None:
    """Save a document. A problem goes into a table if `path` names one. The file is replaced atomically."""
    file = Path(path)
    if not isinstance(item, Problem | Solution):
        raise TypeError(f"write takes a Problem or a Solution, then a path, not {type(item).__name__}")
    if file.suffix.lower() in _TABLES:
        if isinstance(item, Solution):
            raise InputError(
                f"A solution is saved as .json, not {file.suffix}. A report can list it in a table."
            )
        from packing.formats.tables.writing import write_problem

        write_problem(item, file)
        return
    data = document.dumps(item).encode()
    _check_size(file, len(data))  # or it could not be opened again
    with replacing(file) as temporary:
        temporary.write_bytes(data)


def read_bytes(file: Path) -> bytes:
    """A file's content, within the limit on size. A failure raises `InputError`."""
    try:
        if file.is_dir():
            raise InputError(f"{file} is a folder, not a file.")
        _check_size(file, file.stat().st_size)
        with file.open("rb") as stream:
            # A pipe has no size to look at first.
            data = stream.read() if file.is_file() else stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {file}: {error.strerror or error}.") from error
    _check_size(file, len(data))
    return data


def _check_size(file: Path, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{file.name} is larger than the limit of {MAX_FILE_BYTES // 10**6} MB.")


def _read_unless_table(file: Path, number: int | None) -> Problem | None:
    suffix, data = file.suffix.lower(), read_bytes(file)
    text = ""
    if suffix not in _TABLES:
        try:
            text = decode(data)
        except InputError as error:
            raise error.within(file.name) from None
    is_document = suffix == ".json" or text.lstrip().startswith("{")
    if text and not is_document and (found := parse_standard(text, file.name)) is not None:
        return found.problem(number)
    if number is not None:
        raise InputError(f"#{number} picks an instance of a benchmark file, and {file.name} is none.")
    if is_document:
        try:
            return document.problem_from_data(json_text.parse(text))
        except InputError as error:
            raise error.within(file.name) from None
    if suffix not in (*_TABLES, ".txt"):
        raise InputError(
            f"{file.name} is no document (.json), table ({', '.join(_TABLES)}) or benchmark file."
        )
    return None


def _with_containers(problem: Problem, stock: tuple[ContainerType, ...] | Path) -> Problem:
    if problem.locked:
        raise InputError("The containers cannot be replaced while pieces are locked in them.", field="locked")
    from packing.formats.tables.reading import read_containers

    rows = read_containers(stock, unit=problem.unit or None) if isinstance(stock, Path) else stock
    weighed = [
        replace(row, max_weight=convert(row.max_weight, "kg", problem.weight_unit)) if row.max_weight else row
        for row in rows
    ]
    return replace(problem, containers=tuple(weighed))
