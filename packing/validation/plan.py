"""Rules about a plan as a whole: stock, counts, locks, value and bound."""

from collections import Counter
from collections.abc import Iterator
from decimal import localcontext

from packing.model.errors import row_name
from packing.model.numbers import EXACT, as_text, plain
from packing.model.placement import PackedContainer
from packing.model.problem import Problem
from packing.model.solution import Solution
from packing.validation.container import container_faults
from packing.validation.objective import count_pieces, plan_value

# Other programs add up a value in floating point, so it may be off by one part in this many.
_VALUE_PARTS = 10**12


def check(solution: Solution) -> list[str]:
    """Every way in which `solution` breaks a rule of its problem, in words. Empty if it is valid."""
    problem = solution.problem
    faults = [
        *_faults_by_container(problem, solution.containers, "Container"),
        *_stock_faults(problem, solution.containers),
        *_count_faults(solution),
        *_moved_locks(solution),
    ]
    with localcontext(EXACT):
        return [*faults, *_figure_faults(solution)]


def lock_faults(problem: Problem) -> list[str]:
    """Why the locked pieces, taken alone, cannot be the start of a valid plan. Empty if they can."""
    containers = tuple(PackedContainer(lock.type, lock.placements) for lock in problem.locked)
    faults = [
        *_faults_by_container(problem, containers, "Locked container"),
        *_stock_faults(problem, containers),
    ]
    for row, count in count_pieces(containers).items():
        if count > (kind := problem.objects[row]).count:
            faults.append(
                f"{row_name('Object', row, kind.name)}: {count} locked, but the count is {kind.count}."
            )
    return faults


def _faults_by_container(
    problem: Problem, containers: tuple[PackedContainer, ...], title: str
) -> Iterator[str]:
    seen: set[int] = set()
    for number, packed in enumerate(containers, 1):
        if id(packed) in seen:
            continue
        seen.add(id(packed))
        if not packed.placements:
            yield f"{title} {number} is empty."
        for fault in container_faults(problem, packed):
            yield f"{title} {number}: {fault}"


def _stock_faults(problem: Problem, containers: tuple[PackedContainer, ...]) -> Iterator[str]:
    for row, used in Counter(packed.type for packed in containers).items():
        if 0 <= row < len(problem.containers) and (stock := problem.stock(row)) is not None and used > stock:
            name = row_name("Container", row, problem.containers[row].name)
            yield f"{name}: {used} used, but only {stock} available."


def _count_faults(solution: Solution) -> Iterator[str]:
    objects = solution.problem.objects
    placed = count_pieces(solution.containers)
    left_out: Counter[int] = Counter()
    for row, count, reason in solution.unplaced:
        if not 0 <= row < len(objects):
            yield f"An unplaced row names object index {row}, which the problem does not have."
        elif count < 0:
            yield f"{row_name('Object', row, objects[row].name)}: the unplaced count {count} is negative."
        elif not reason.strip():
            yield f"{row_name('Object', row, objects[row].name)}: left out with no reason."
        left_out[row] += count
    for row, kind in enumerate(objects):
        if placed.get(row, 0) + left_out.get(row, 0) != kind.count:
            yield (
                f"{row_name('Object', row, kind.name)}: {placed[row]} placed and {left_out[row]} unplaced, "
                f"but the count is {kind.count}."
            )


def _moved_locks(solution: Solution) -> Iterator[str]:
    for number, lock in enumerate(solution.problem.locked, 1):
        if number > len(solution.containers) or solution.containers[number - 1].type != lock.type:
            yield f"Container {number} is locked, but it is missing or of another type."
            continue
        present = {tuple(map(plain, piece)) for piece in solution.containers[number - 1].placements}
        if moved := len(set(lock.placements) - present):
            yield f"Container {number}: {moved} of its locked pieces left their places."
        elif lock.closed and len(present) > len(lock.placements):
            yield f"Container {number} is closed, but pieces were added to it."


def _figure_faults(solution: Solution) -> Iterator[str]:
    value, bound, actual = plain(solution.value), plain(solution.bound), plan_value(solution)
    if abs(value - actual) * _VALUE_PARTS > abs(actual):
        yield f"The value is given as {as_text(value)}, but the plan comes to {as_text(actual)}."
        value = actual
    stated = f"The bound {as_text(bound)}"
    if solution.problem.objective == "knapsack":
        if bound < value:
            yield f"{stated} is below the value {as_text(value)}, so it is no bound."
    elif bound > value and not any(row.count for row in solution.unplaced):
        yield f"{stated} is above the value {as_text(value)}, so it is no bound."
    if solution.optimal and bound != value:
        yield f"{stated} does not meet the value {as_text(value)}, yet the plan is called optimal."
