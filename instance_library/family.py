"""What the library is made of."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from instance_library.published import Published
from packing import Problem


@dataclass(frozen=True)
class Entry:
    """One instance, built only when it is loaded."""

    name: str
    load: Callable[[], Problem]
    class_: str  # results are totalled by class
    published: tuple[Published, ...] = ()
    has_sizes: bool = False  # its class comes in groups of several item counts


@dataclass(frozen=True)
class Family:
    """The instances whose names start with `prefix` and a slash."""

    prefix: str
    title: str
    description: str
    citation: str
    entries: Callable[[], Iterable[Entry]]
    published: tuple[Published, ...] = ()
