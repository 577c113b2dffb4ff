"""`orthopack convert`."""

from typing import Any

import click

from app.cli.options import input_options, read_problem
from app.cli.output import STANDARD_OUTPUT, check_writable, write_document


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
    write_document(read_problem(**described), output)
