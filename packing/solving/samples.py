"""Small problems that between them call every kernel in its usual form."""

from packing.model.problem import ContainerType, ObjectType, Problem
from packing.solver import solve


def solve_samples() -> None:
    objects = tuple(ObjectType((3 + row % 5, 4 + row % 3, 2 + row % 7), 2) for row in range(12))
    solve(Problem((ContainerType((10, 10, 10)),), objects), iterations=1000, threads=1)
