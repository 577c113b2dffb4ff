"""`orthopack template`."""

from pathlib import Path

import click

from packing import InputError

from .output import say


@click.command()
@click.argument("output", metavar="OUT.xlsx")
def template(output: str) -> None:
    """Write a workbook to fill in with objects and containers."""
    from packing.formats.tables.writing import is_template, write_template

    if Path(output).is_file() and Path(output).stat().st_size and not is_template(Path(output)):
        raise InputError(f"{output} exists, and is not a blank template. Delete it, or name another output.")
    write_template(output)
    say(f"Fill in {output}, then run: orthopack solve {output}")
