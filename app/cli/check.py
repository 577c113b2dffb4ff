"""`orthopack check`."""

import sys

import click

import packing
from packing.plans.summary import headline

from .output import Status, show


@click.command()
@click.argument("file")
def check(file: str) -> None:
    """Validate the plan in a document, from any source."""
    solution = packing.read_solution(file)
    if faults := packing.check(solution):
        show("\n".join(["The plan is invalid:", *(f"  {fault}" for fault in faults)]))
        sys.exit(Status.INVALID_PLAN)
    show(f"The plan is valid. It states: {headline(solution)}.")
