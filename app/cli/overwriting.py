"""No command replaces one of its inputs with less than it held."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from packing import InputError, Problem, Solution, check
from packing.formats.files import read_document
from packing.formats.standard import split_instance_number

from .output import STANDARD_OUTPUT


def is_input(output: str | None, source: str) -> bool:
    """Whether both name one file, by whatever path or link."""
    with suppress(OSError, ValueError):
        if output and output != STANDARD_OUTPUT and Path(output).is_file():
            return Path(output).samefile(split_instance_number(source)[0])
    return False


def refuse_inputs(output: str | None, sources: Iterable[str]) -> None:
    if any(is_input(output, source) for source in sources):
        raise InputError(f"{output} is an input, and would lose some of what it holds. Name another output.")


def replaced_document(output: str | None, source: str) -> Problem | Solution | None:
    """The input document that `output` would replace. Any other input in its place is refused."""
    if is_input(output, source):
        with suppress(InputError):
            return read_document(source)
        refuse_inputs(output, [source])
    return None


def is_better(saved: Solution, found: Solution) -> bool:
    """Whether `saved` is a valid and strictly better plan for the same problem."""

    def badness(plan: Solution) -> tuple[int, object]:
        if plan.problem.objective == "knapsack":
            return 0, -plan.value
        return sum(row.count for row in plan.unplaced), plan.value

    return saved.problem == found.problem and not check(saved) and badness(saved) < badness(found)
