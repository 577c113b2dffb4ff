"""Which instances a set's name stands for."""

from collections import Counter
from collections.abc import Iterable, Iterator

import instance_library
from instance_library import folders
from instance_library.family import Entry
from packing import InputError
from packing.formats.standard import split_instance_number


def select(set_name: str, first: int | None = None) -> list[Entry]:
    """The instances of a folder, a file or a part of the library such as `mpv`, `mpv/5` or `br/7-12`.

    `first` keeps that many of each group: a class, or one item count of a class.
    """
    path, number = split_instance_number(set_name)
    if path.exists():
        entries = list(folders.scan(path))
        if not entries:
            raise InputError(f"Found no benchmark instance and no Orthopack document in {path}.")
        if number is not None:
            if not 1 <= number <= len(entries):
                raise InputError(f"{path.name} has no instance {number}: it holds {len(entries)}.")
            entries = [entries[number - 1]]
    else:
        entries = [entry for entry in instance_library.entries(set_name) if _within(entry.name, set_name)]
        if not entries:
            known = ", ".join(family.prefix for family in instance_library.families())
            raise InputError(
                f'"{set_name}" is no file, folder or part of the library. Its families: {known}.'
            )
    return entries if first is None else list(first_of_each_group(entries, first))


def first_of_each_group(entries: Iterable[Entry], first: int) -> Iterator[Entry]:
    seen: Counter[tuple[str, int]] = Counter()
    for entry in entries:
        group = (entry.class_, len(entry.load().objects) if entry.has_sizes else 0)
        seen[group] += 1
        if seen[group] <= first:
            yield entry


def _within(name: str, part: str) -> bool:
    """`br/1` takes in `br/1-5` but not `br/10-5`."""
    return name == part or part[-1:] in "/-_#" or name[len(part)] in "/-_#."
