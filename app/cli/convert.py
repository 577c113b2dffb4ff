"""`orthopack convert`."""

from typing import Any

import click

from packing import InputError, Solution

from .options import input_options, read_problem
from .output import STANDARD_OUTPUT, check_writable, write_document
from .overwriting import refuse_inputs, replaced_document


@click.command()
@click.option(
    "-o",
    "--output",
    default=STANDARD_OUTPUT,
    metavar="OUT.json",
    help="A document, or a table (.csv, .tsv, .xlsx).  [default: standard output]",
)
@input_options
def convert(output: str, **described: Any) -> None:
    """Save any INPUT as a document or a table, unsolved."""
    check_writable(output)
    refuse_inputs(output, described["containers"])
    if isinstance(replaced_document(output, described["source"]), Solution):
        raise InputError(f"{output} holds a plan, which converting would drop. Name another output.")
    write_document(read_problem(**described), output)
