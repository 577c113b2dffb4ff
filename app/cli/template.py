"""`orthopack template`."""

import click

from app.cli.output import say


@click.command()
@click.argument("output", metavar="OUT.xlsx")
def template(output: str) -> None:
    """Write a workbook to fill in with objects and containers."""
    from packing.formats.tables.writing import write_template

    write_template(output)
    say(f"Fill in {output}, then run: orthopack solve {output}")
