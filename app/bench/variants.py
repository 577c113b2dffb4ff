"""The changes under which the literature runs the same instances again."""

from collections.abc import Callable, Collection
from dataclasses import replace
from random import Random

from packing import InputError, Problem


def _rotation(problem: Problem) -> Problem:
    return replace(problem, objects=tuple(replace(row, rotation="any") for row in problem.objects))


def _strip(problem: Problem) -> Problem:
    if problem.objective == "strip":
        return problem
    if len(problem.containers) > 1:
        raise InputError("Only a problem with one container type can be run as a strip.")
    container, last = problem.containers[0], problem.dimension
    return replace(
        problem,
        containers=(replace(container, size=(*container.size[:-1], None), count="auto"),),
        objective="strip",
        load_direction=(last, *range(1, last)),
    )


def _area(problem: Problem) -> Problem:
    return replace(problem, containers=tuple(replace(row, cost=None) for row in problem.containers))


VARIANTS: dict[str, Callable[[Problem], Problem]] = {
    "rotation": _rotation,
    "strip": _strip,
    "guillotine": lambda problem: replace(problem, guillotine=True),
    "support": lambda problem: replace(problem, support=1),
    "area": _area,
}


def vary(problem: Problem, variants: Collection[str]) -> Problem:
    for name in variants:
        problem = VARIANTS[name](problem)
    return problem


def variant_label(variants: Collection[str]) -> str:
    """As `Published.variant` spells it."""
    return ", ".join(name for name in VARIANTS if name in variants)


def shuffled(problem: Problem, seed: int) -> Problem:
    """The same problem with its rows in another order, to show that no gain rests on the order."""
    if problem.locked:
        raise InputError("The rows of a problem with locked pieces cannot be shuffled.")
    return replace(problem, objects=tuple(Random(seed).sample(problem.objects, len(problem.objects))))
