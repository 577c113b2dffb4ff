"""Orthopack's engine. The names in `__all__` are its public interface; `docs/python.md` describes them."""

from packing.model.errors import InputError
from packing.model.placement import Lock, PackedContainer, Placement
from packing.model.problem import ContainerType, ObjectType, Problem
from packing.model.solution import Solution

__all__ = [
    "ContainerType",
    "InputError",
    "Lock",
    "ObjectType",
    "PackedContainer",
    "Placement",
    "Problem",
    "Solution",
]
