"""`orthopack fit`: how many of one object fit into one container."""

from typing import Any

import click

from packing import InputError, ObjectType, Problem, Solution
from packing.plans.assemble import assemble
from packing.plans.capacity import how_many_fit
from packing.plans.pallets import pallets_as_objects
from packing.plans.summary import counted, percent, summarise

from ..inputs import DEFAULT_UNIT, container_types, parse_size
from .options import rule_options, search_options, with_rules
from .overwriting import refuse_inputs
from .searching import announcing_compilation, search
from .solve import check_plan_output, deliver, plan_output


@click.command()
@click.argument("size")
@click.option("--weight", default="0", metavar="WEIGHT", help="Of one piece, in kg unless it names a unit.")
@click.option(
    "--pattern",
    type=click.IntRange(1),
    metavar="N",
    help="Save layer pattern N with -o, not the fullest plan.",
)
@rule_options
@plan_output
@search_options
def fit(
    size: str,
    weight: str,
    pattern: int | None,
    containers: tuple[str, ...],
    unit: str | None,
    output: str | None,
    time_limit: float | None,
    iterations: int | None,
    seed: int,
    threads: int | None,
    method: str,
    **rules: Any,
) -> None:
    """Tell how many of one object fit into one container.

    The object may turn any way unless --rotation says otherwise. In 3D, the best few patterns of whole
    layers follow the answer.

    \b
      orthopack fit 400x300x240 --container eur-pallet --rotation upright
    """
    from packing.formats.tables.quantities import parse_weight
    from packing.solving.layer_patterns import layer_patterns

    from .patterns import patterns_text

    check_plan_output(output)
    refuse_inputs(output, containers)
    unit = unit or DEFAULT_UNIT
    stock = container_types(containers, unit)
    if len(stock) != 1:
        raise InputError("Name one container, as in --container 1200x800x1500 or --container 40hc.")
    try:
        kilograms = parse_weight(weight, "kg")
    except InputError as error:
        raise error.within("--weight") from None
    piece = ObjectType(parse_size(size, unit), rotation="any", weight=kilograms)
    if len(piece.size) != len(stock[0].size):
        raise InputError(
            f"The object {size} is {len(piece.size)}D, but the container is {len(stock[0].size)}D."
        )
    problem = how_many_fit(with_rules(Problem(stock, (piece,), unit=unit, weight_unit="kg"), **rules), 0, 0)
    with announcing_compilation():
        patterns = layer_patterns(problem)
    if pattern is not None and pattern > len(patterns):
        raise InputError(f"There is no pattern {pattern}: {counted(len(patterns), 'layer pattern')} found.")
    solution = search(problem, time_limit, iterations=iterations, seed=seed, threads=threads, method=method)
    if patterns and patterns[0].cartons > solution.value:  # a very short search may miss it
        solution = assemble(problem, patterns[0].plan.containers, solution.bound, solution.seconds)
    text = "\n\n".join([_answer(solution), *([patterns_text(patterns)] if patterns else [])])
    deliver(solution if pattern is None else patterns[pattern - 1].plan, output, text)


def _answer(solution: Solution) -> str:
    if not solution.value:
        return f"0 fit: {solution.unplaced[0].reason}"
    fill = summarise(pallets_as_objects(solution).problem, solution.containers[0]).fill
    proof = "proven the most" if solution.optimal else f"at most {solution.bound} possible"
    return f"{solution.value} fit, {proof}; fill {percent(fill)}"
