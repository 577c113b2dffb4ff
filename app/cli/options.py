"""Options that several commands take, and what they do to a problem."""

import math
from collections.abc import Callable
from typing import Any, TypeVar, get_args

import click

from packing import Problem
from packing.model.problem import Objective
from packing.model.units import LENGTH_UNITS
from packing.solving.solve import METHODS

from ..inputs import open_input
from .rules import RULE_OPTIONS, with_rules

Command = TypeVar("Command", bound=Callable[..., Any])


def _together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def _seconds(_context: click.Context, _option: click.Parameter, value: float | None) -> float | None:
    if value is not None and not 0 <= value < math.inf:
        raise click.BadParameter(f"{value} is not a number of seconds.")
    return value


effort_options = _together(
    click.option(
        "--time", "time_limit", type=float, callback=_seconds, metavar="SECONDS", help="How long to search."
    ),
    click.option(
        "--iterations",
        type=click.IntRange(min=0),
        metavar="N",
        help="Limit the search by effort instead, for a plan that can be repeated.",
    ),
    click.option("--seed", type=click.IntRange(min=0), default=0, metavar="N", help="Seed of the search."),
)

scheduler_option = click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Run on the workers of this Dask scheduler, such as tls://host:8786.",
)

search_options = _together(
    effort_options,
    click.option("--threads", type=click.IntRange(min=1), metavar="N", help="Cores to use.  [default: all]"),
    click.option(
        "--method",
        type=click.Choice(METHODS),
        default="auto",
        help="auto searches; decode places by decreasing volume; genetic is a baseline for research.",
    ),
)

rule_options = _together(
    click.option(
        "--container",
        "containers",
        multiple=True,
        metavar="SIZE|PRESET|FILE",
        help="Such as 1200x800x1500, 40hc or stock.csv. Repeat it for several types.",
    ),
    click.option(
        "--unit",
        type=click.Choice(list(LENGTH_UNITS)),
        help="Unit of the plan, and of lengths that name none.",
    ),
    *RULE_OPTIONS,
)

input_options = _together(
    click.argument("source", metavar="INPUT"),
    rule_options,
    click.option(
        "--objective",
        type=click.Choice(get_args(Objective)),
        help="Fewest containers, least cost, least length along axis 1, or most value.",
    ),
    click.option(
        "--columns",
        metavar="MAPPING",
        help='Map a table\'s columns, as in "length=B:cm,count=Cartons,ignore=Price", '
        'or list them in order: "name,length,width,count".',
    ),
)


def read_problem(
    source: str, containers: tuple[str, ...], unit: str | None, columns: str | None, **rules: Any
) -> Problem:
    """The problem that `input_options` describe."""
    named = {"pallets": rules["pallets"], "bands": rules["bands"]}
    return with_rules(open_input(source, containers=containers, unit=unit, columns=columns, **named), **rules)
