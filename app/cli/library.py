"""`orthopack library`."""

from pathlib import Path
from textwrap import fill

import click

import instance_library
from instance_library import Family, folders
from packing import InputError

from .output import say, show


@click.command()
@click.argument("prefix", default="")
@click.option("--add", type=click.Path(path_type=Path), metavar="FOLDER", help="List a folder of yours too.")
@click.option("--remove", metavar="NAME", help="Stop listing such a folder. Its files stay.")
def library(prefix: str, add: Path | None, remove: str | None) -> None:
    """List the instances whose names start with PREFIX.

    Names go to standard output, one a line. Each family's description, citation and published results follow
    on standard error.
    """
    if remove is not None:
        folders.remove(remove)
        say(f"{remove} is no longer in the library.")
    if add is not None:
        say(f"{add} is in the library as {folders.add(add)}/.")
    if add is not None or remove is not None:
        return
    names = instance_library.names(prefix)
    families = instance_library.families()
    if not names:
        known = ", ".join(family.prefix for family in families)
        raise InputError(f'No name in the library starts with "{prefix}". Its families: {known}.')
    show("\n".join(names))
    listed = {name.partition("/")[0] for name in names}
    for family in families:
        if family.prefix in listed:
            say(_about(family, with_results=len(listed) == 1))


def _about(family: Family, *, with_results: bool) -> str:
    paragraphs = [family.description, family.citation, *map(str, family.published if with_results else ())]
    wrapped = (fill(text, 96, initial_indent="  ", subsequent_indent="    ") for text in paragraphs if text)
    return "\n".join(["", f"{family.prefix}: {family.title}", *wrapped])
