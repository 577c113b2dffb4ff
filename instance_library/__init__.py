"""Named instances: examples, the literature's benchmark families and the user's own folders."""

from collections.abc import Iterator
from difflib import get_close_matches

from instance_library import folders
from instance_library.catalogue import BUILT_IN
from instance_library.family import Entry, Family
from packing import InputError, Problem

__all__ = ["Family", "families", "load", "names"]


def families() -> list[Family]:
    """The built-in families, then the folders that the user added."""
    return [*BUILT_IN, *folders.families()]


def names(prefix: str = "") -> list[str]:
    """The names that start with `prefix`, in the library's order."""
    return [entry.name for entry in entries(prefix)]


def load(name: str) -> Problem:
    """The instance called `name`, such as `example/paper`, `mpv/1-50-1` or `br/7-12`."""
    family = family_of(name)
    known = {entry.name: entry for entry in family.entries()} if family else {}
    if name in known:
        return known[name].load()
    similar = get_close_matches(name, known, cutoff=0)
    hint = f"Close to it: {', '.join(similar)}." if similar else "`orthopack library` lists them."
    raise InputError(f'The library has no instance "{name}". {hint}')


def family_of(name: str) -> Family | None:
    """The family that an instance name, or the start of one, belongs to."""
    prefix = name.partition("/")[0]
    return next((family for family in _built_in_first() if family.prefix == prefix), None)


def entries(prefix: str = "") -> Iterator[Entry]:
    for family in families():
        if f"{family.prefix}/".startswith(prefix) or prefix.startswith(f"{family.prefix}/"):
            yield from (entry for entry in family.entries() if entry.name.startswith(prefix))


def _built_in_first() -> Iterator[Family]:
    # Lazily, so that the built-in instances never depend on the user's settings.
    yield from BUILT_IN
    yield from folders.families()
