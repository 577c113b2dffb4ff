"""Orthopack's engine. The names in `__all__` are its public interface; `docs/python.md` describes them."""

from packing.formats.files import read, read_solution, write
from packing.model.errors import InputError
from packing.model.placement import Lock, PackedContainer, Placement
from packing.model.problem import ContainerType, ObjectType, Problem
from packing.model.solution import Solution
from packing.solver import solve
from packing.validation import check

__all__ = [
    "ContainerType",
    "InputError",
    "Lock",
    "ObjectType",
    "PackedContainer",
    "Placement",
    "Problem",
    "Solution",
    "check",
    "read",
    "read_solution",
    "solve",
    "write",
]
