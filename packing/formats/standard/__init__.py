"""The files in which the literature's benchmark instances are published, recognised by their content."""

import re
from dataclasses import dataclass, replace
from os import PathLike, fspath
from pathlib import Path

from packing.formats.standard.layouts import LAYOUTS, Instance
from packing.formats.standard.lines import Lines, opening_shape
from packing.model.errors import InputError
from packing.model.problem import Problem


@dataclass(frozen=True)
class StandardFile:
    """A parsed benchmark file. Its problems are built on demand, since one file may hold hundreds."""

    name: str
    layout: str
    instances: tuple[Instance, ...]

    def __len__(self) -> int:
        return len(self.instances)

    def problem(self, number: int | None = None) -> Problem:
        """Instance `number`, from 1. A file of one instance needs no number."""
        if number is None and len(self) > 1:
            raise InputError(f"{self.name} holds {len(self)} instances. Pick one, as in {self.name}#1.")
        if number is not None and not 1 <= number <= len(self):
            raise InputError(f"{self.name} has no instance {number}: it holds {len(self)}.")
        problem = self.instances[(number or 1) - 1]()
        return replace(problem, name=f"{self.name}#{number}" if len(self) > 1 else self.name)


def parse_standard(text: str, name: str) -> StandardFile | None:
    """The instances in `text`, or `None` if it is in no benchmark layout."""
    shape = opening_shape(text)
    for layout in LAYOUTS:
        if shape[: len(layout.opening)] == layout.opening:
            try:
                lines = Lines(text, labelled=layout.labelled)
                instances = tuple(layout.parse(lines))
                lines.expect_end()
            except InputError as error:
                if layout.resembles_a_list:
                    return None
                raise InputError(f"{name} opens like a {layout.name} benchmark file, but {error}.") from None
            return StandardFile(name, layout.name, instances)
    return None


def split_instance_number(path: str | PathLike[str]) -> tuple[Path, int | None]:
    """`FILE#N` as the file and N. A file whose own name ends that way is left whole."""
    match = re.fullmatch(r"(.+)#([0-9]{1,9})", fspath(path), re.DOTALL)
    if match is None or Path(path).exists():
        return Path(path), None
    return Path(match[1]), int(match[2])
