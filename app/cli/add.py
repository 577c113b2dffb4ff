"""`orthopack add`."""

import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

import packing
from packing import InputError, ObjectType, Problem
from packing.formats.files import with_plain_units
from packing.model.fields import ROTATIONS
from packing.model.units import convert_problem
from packing.plans.pallets import with_more_objects

from ..inputs import parse_size
from .output import Status
from .overwriting import refuse_inputs
from .searching import announcing_compilation
from .solve import check_plan_output, deliver, plan_output
from .summary import summary_text


@click.command()
@click.argument("source", metavar="PLAN")
@click.argument("late", metavar="SIZE|LIST")
@plan_output
@click.option("--count", type=click.IntRange(min=1), metavar="N", help="How many.  [default: 1]")
@click.option("--name", metavar="TEXT", help="What it is called.")
@click.option("--weight", type=click.FloatRange(min=0), metavar="NUMBER", help="In the plan's unit.")
@click.option("--stop", type=click.IntRange(min=1), metavar="N", help="3D: its delivery stop.")
@click.option("--material", metavar="TEXT", help="The material that it needs.")
@click.option("--rotation", type=click.Choice(ROTATIONS), help="By default, a SIZE turns as most pieces do.")
@click.option("--columns", metavar="MAPPING", help="How to read the columns of LIST, as for solve.")
@click.option(
    "--time", "time_limit", type=click.FloatRange(min=0), default=2.0, metavar="SECONDS", show_default=True
)
def add(
    source: str, late: str, output: str | None, columns: str | None, time_limit: float, **given: Any
) -> None:
    """Add late pieces to a solved plan, moving as little as possible.

    They are one SIZE, such as 600x400x300, or the objects of a table or document.
    """
    from packing.plans.carrying import addition_text

    check_plan_output(output)
    refuse_inputs(output, [late])
    plan = packing.read_solution(source)
    more = _listed(late, plan.problem, columns) if Path(late).is_file() else _one_size(late, plan.problem)
    stated = {key: value for key, value in given.items() if value is not None}
    problem = _joined(plan.problem, replace(more, objects=[replace(kind, **stated) for kind in more.objects]))
    with announcing_compilation():
        result = packing.add_pieces(plan, problem, time_limit)
    deliver(result, output, f"{addition_text(plan, result)}\n\n{summary_text(result)}")
    if result.unplaced and problem.objective != "knapsack":
        sys.exit(Status.PIECES_LEFT_OUT)


def _one_size(text: str, problem: Problem) -> Problem:
    try:
        size = parse_size(text, with_plain_units(problem).unit)
    except InputError:
        raise InputError(f'"{text}" is no file, and no size such as 600x400x300.') from None
    if len(size) != problem.dimension:
        raise InputError(f'"{text}" has {len(size)} sides, and the plan is {problem.dimension}D.')
    usual = Counter(kind.rotation for kind in problem.objects).most_common(1)
    return replace(problem, objects=[ObjectType(size, rotation=usual[0][0] if usual else "none")], locked=())


def _listed(path: str, problem: Problem, columns: str | None) -> Problem:
    """In the plan's units."""
    problem = with_plain_units(problem)
    holders = [
        replace(one, size=[side or 1 for side in one.size], obstacles=(), trim=0)
        for one in problem.containers
    ]
    listed = packing.read(path, containers=holders, unit=problem.unit or None, columns=columns)
    return convert_problem(listed, listed.unit, problem.weight_unit)


def _joined(problem: Problem, more: Problem) -> Problem:
    for name, thickness in more.bands.items():
        if problem.bands.get(name, thickness) != thickness:
            raise InputError(f'The band "{name}" has another thickness in the plan.')
    pallets = [*problem.pallets, *(kind for kind in more.pallets if kind not in problem.pallets)]
    rows = [
        kind if kind.pallet is None else replace(kind, pallet=pallets.index(more.pallets[kind.pallet]))
        for kind in more.objects
    ]
    return with_more_objects(replace(problem, pallets=pallets, bands={**more.bands, **problem.bands}), rows)
