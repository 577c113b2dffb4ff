"""`orthopack solve`."""

import sys
from contextlib import suppress
from dataclasses import replace
from typing import Any

import click

import packing
from packing import InputError, Problem, Solution
from packing.formats.files import check_suffix
from packing.plans.advice import objective_advice

from .options import input_options, read_problem, search_options
from .output import STANDARD_OUTPUT, Status, check_writable, say, show, write_document
from .overwriting import is_better, refuse_inputs, replaced_document
from .searching import search
from .stock import with_own_stock
from .summary import summary_text

plan_output = click.option(
    "-o", "--output", metavar="OUT.json", help="Save the problem with its plan; - is standard output."
)


@click.command()
@plan_output
@search_options
@click.option("--continue", "resume", is_flag=True, help="Improve the plan that INPUT holds.")
@click.option(
    "--stock", "from_stock", is_flag=True, help="Use the sheets, bars and offcuts in your stock too."
)
@input_options
def solve(
    output: str | None,
    time_limit: float | None,
    iterations: int | None,
    seed: int,
    threads: int | None,
    method: str,
    resume: bool,
    from_stock: bool,
    **described: Any,
) -> None:
    """Find a plan and print its summary.

    INPUT is a document, a table, a benchmark file (FILE#N picks one instance of several) or a library name
    such as example/van. Ctrl-C ends the search with the best plan so far.
    """
    check_plan_output(output)
    refuse_inputs(output, described["containers"])
    replaced = replaced_document(output, described["source"])
    problem = read_problem(**described)
    problem = with_own_stock(problem) if from_stock else problem
    start = _saved_plan(described["source"], problem) if resume else None
    if start is None and problem.locked:
        start = _plan_around_locks(described["source"], problem)
    solution = search(
        problem, time_limit, iterations=iterations, seed=seed, threads=threads, method=method, start=start
    )
    if isinstance(replaced, Solution) and is_better(replaced, solution):
        say(f"{output} keeps its plan, which is better than the new one. --continue improves on it.")
        solution = replaced
    summary = summary_text(solution)
    if advice := objective_advice(problem):
        summary += f"\n\n{advice.reason} Try --objective {advice.objective}."
    deliver(solution, output, summary)
    if solution.unplaced and problem.objective != "knapsack":
        sys.exit(Status.PIECES_LEFT_OUT)


def check_plan_output(output: str | None) -> None:
    check_suffix(output or "", solved=True)
    check_writable(output)


def deliver(solution: Solution, output: str | None, summary: str) -> None:
    """Save first: a reader that closes the pipe must not cost the plan."""
    if output is not None:
        write_document(solution, output)
    show(summary, aside=output == STANDARD_OUTPUT)


def _plan_around_locks(source: str, problem: Problem) -> Solution | None:
    from packing.plans.editing import has_half_locked_load

    with suppress(InputError):
        return _saved_plan(source, problem) if has_half_locked_load(problem) else None
    return None


def _saved_plan(source: str, problem: Problem) -> Solution:
    saved = packing.read_solution(source)
    if replace(saved.problem, name=problem.name) != problem:
        raise InputError(
            "--continue keeps the saved problem, so no option may change its containers or rules."
        )
    if faults := packing.check(saved):
        raise InputError(f"The plan in {source} cannot be continued, because it is invalid: {faults[0]}")
    return saved
