"""`orthopack check`."""

import sys

import click

import packing
from app.cli.output import Status
from packing.plans.summary import headline


@click.command()
@click.argument("file")
def check(file: str) -> None:
    """Validate the plan in a document, from any source."""
    solution = packing.read_solution(file)
    if faults := packing.check(solution):
        click.echo("\n".join(["The plan is invalid:", *(f"  {fault}" for fault in faults)]))
        sys.exit(Status.INVALID_PLAN)
    click.echo(f"The plan is valid. It states: {headline(solution)}.")
