"""A plan with pallets, seen as plain plans. Each view of a plan without pallets is that plan itself.

A container's placement names built pallet N as the object `len(problem.objects) + N`.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from decimal import localcontext

from packing.model.numbers import EXACT, Number, plain
from packing.model.placement import Lock, PackedContainer, Placement
from packing.model.problem import ContainerType, ObjectType, PalletType, Problem
from packing.model.solution import Solution


def has_pallets(problem: Problem) -> bool:
    return any(kind.count and kind.pallet is not None for kind in problem.objects)


def pallet_number(problem: Problem, placement: Placement) -> int | None:
    """Which of `Solution.pallets` a placement is, or `None` for a loose piece."""
    number = placement.object - len(problem.objects)
    return number if number >= 0 else None


def pallet_object(problem: Problem, pallet: PackedContainer, name: str = "") -> ObjectType:
    """A built pallet as one piece. It has no group or category, since its cartons may have several."""
    kind, counts = problem.pallets[pallet.type], Counter(pallet.objects)
    with localcontext(EXACT):
        height = max((piece.position[2] + piece.size[2] for piece in pallet.placements), default=0)
        return ObjectType(
            (*kind.size[:2], kind.deck + height or kind.size[2]),
            name=name,
            rotation="upright",
            weight=kind.tare + sum(problem.objects[row].weight * count for row, count in counts.items()),
            value=sum(problem.worth(row) * count for row, count in counts.items()),
            max_load=kind.max_load,
            stop=problem.objects[min(counts)].stop if counts else None,
        )


def kind_of(solution: Solution, row: int) -> ObjectType:
    """The object that a placement names, be it a row of the problem or a built pallet."""
    objects = solution.problem.objects
    if row < len(objects):
        return objects[row]
    number = row - len(objects)
    return pallet_object(solution.problem, solution.pallets[number], f"Pallet {number + 1}")


def size_of(solution: Solution, row: int) -> tuple[Number, ...]:
    """Its size as placed, before any turn."""
    problem = solution.problem
    return problem.cut_size(row) if row < len(problem.objects) else kind_of(solution, row).size


def rows_in(solution: Solution, row: int) -> list[int]:
    """The row of each carton on a built pallet, or of a loose piece itself."""
    number = row - len(solution.problem.objects)
    return [row] if number < 0 else solution.pallets[number].objects


def without_unloaded_pallets(solution: Solution) -> Solution:
    """The pallets that no container holds leave the plan, and the others close up."""
    objects = len(solution.problem.objects)
    rows = (row for packed in solution.containers for row in packed.objects) if solution.pallets else ()
    loaded = sorted(row for row in rows if row >= objects)
    if len(loaded) == len(solution.pallets):
        return solution
    new = {row: number for number, row in enumerate(loaded, objects)}
    containers = tuple(renumbered(packed, lambda row: new.get(row, row)) for packed in solution.containers)
    return replace(
        solution, containers=containers, pallets=tuple(solution.pallets[row - objects] for row in loaded)
    )


def lock_of(solution: Solution, packed: PackedContainer, closed: bool) -> Lock:
    """The lock that holds these pieces of a plan, with its own copy of their pallets."""
    alone = without_unloaded_pallets(replace(solution, containers=(packed,)))
    return Lock(packed.type, alone.containers[0].placements, closed, alone.pallets)


def pallet_container(kind: PalletType) -> ContainerType:
    """The room above a pallet's deck."""
    return ContainerType(kind.size, None, name=kind.name or "Pallet", max_weight=kind.max_weight)


def pallets_as_objects(solution: Solution) -> Solution:
    """The same containers, with a row of objects added for each built pallet. All numbers stay."""
    problem = solution.problem
    if not solution.pallets:
        return solution
    carried = _carried(solution.pallets)
    rows = [
        replace(kind, count=max(0, kind.count - carried[row])) if carried[row] else kind
        for row, kind in enumerate(problem.objects)
    ]
    rows += [
        pallet_object(problem, one, f"Pallet {number}") for number, one in enumerate(solution.pallets, 1)
    ]
    locked = [
        _lock_within(packed, lock, len(problem.objects))
        for lock, packed in zip(problem.locked, solution.containers, strict=False)
    ]
    return replace(solution, problem=replace(problem, objects=rows, locked=locked), pallets=())


def pallets_as_containers(solution: Solution) -> Solution:
    """Built pallet N is container N, and the rows of objects keep their numbers. Needs pallet types."""
    problem, carried = solution.problem, _carried(solution.pallets)
    building = replace(
        problem,
        containers=map(pallet_container, problem.pallets),
        objects=(
            replace(kind, count=carried[row], pallet=None, group="")
            for row, kind in enumerate(problem.objects)
        ),
        objective="bins",
        load_direction=(3, 1, 2),
        pallets=(),
        locked=(),
    )
    return Solution(building, solution.pallets, (), len(solution.pallets), 0, False, solution.seconds)


def cartons_in_place(solution: Solution) -> Solution:
    """Every carton at its true place in its container. For pictures and lists: the decks are missing."""
    problem = solution.problem
    if not solution.pallets:
        return solution

    def pieces(placement: Placement) -> Sequence[Placement]:
        number = pallet_number(problem, placement)
        return [placement] if number is None else cartons_on(problem, solution.pallets[number], placement)

    containers = tuple(
        PackedContainer(packed.type, tuple(piece for one in packed.placements for piece in pieces(one)))
        for packed in solution.containers
    )
    return replace(solution, problem=replace(problem, locked=()), containers=containers, pallets=())


def cartons_on(problem: Problem, pallet: PackedContainer, placement: Placement) -> list[Placement]:
    """The cartons of a pallet that stands at `placement`. A turned one is turned a quarter to the left."""
    kind = problem.pallets[pallet.type]
    turned, (back, left, floor) = placement.size[:2] != kind.size[:2], placement.position
    cartons = []
    with localcontext(EXACT):
        for row, (x, y, z), size in pallet.placements:
            if turned:
                x, y, size = kind.size[1] - y - size[1], x, (size[1], size[0], size[2])
            cartons.append(Placement(row, plain((back + x, left + y, floor + kind.deck + z)), size))
    return cartons


def locked_loads(problem: Problem) -> tuple[tuple[PackedContainer, ...], tuple[PackedContainer, ...]]:
    """The locks as the start of a plan: its containers, and its built pallets, numbered lock by lock."""
    containers: list[PackedContainer] = []
    pallets: list[PackedContainer] = []
    for lock in problem.locked:
        packed = PackedContainer(lock.type, lock.placements)
        containers.append(pallets_shifted(packed, len(problem.objects), len(pallets)))
        pallets += lock.pallets
    return tuple(containers), tuple(pallets)


def with_more_objects(problem: Problem, rows: Sequence[ObjectType]) -> Problem:
    """The problem with rows added at the end. Its locks keep naming their own pallets."""

    def shifted(lock: Lock) -> Lock:
        packed = pallets_shifted(PackedContainer(lock.type, lock.placements), len(problem.objects), len(rows))
        return replace(lock, placements=packed.placements)

    return replace(problem, objects=(*problem.objects, *rows), locked=map(shifted, problem.locked))


def pallets_shifted(packed: PackedContainer, objects: int, by: int) -> PackedContainer:
    """With every number from `objects` on raised `by`, as when rows or other pallets come before them."""
    return renumbered(packed, lambda row: row + by if row >= objects else row) if by else packed


def renumbered(packed: PackedContainer, number: Callable[[int], int]) -> PackedContainer:
    pieces = (Placement(number(row), position, size) for row, position, size in packed.placements)
    return PackedContainer(packed.type, tuple(pieces))


def _carried(pallets: Iterable[PackedContainer]) -> Counter[int]:
    return Counter(row for pallet in pallets for row in pallet.objects)


def _lock_within(packed: PackedContainer, lock: Lock, objects: int) -> Lock:
    """The lock with its pallets numbered as in `packed`, where each is known by its place."""
    at = {piece.position: piece for piece in packed.placements}
    found = (piece if piece.object < objects else at.get(piece.position) for piece in lock.placements)
    return Lock(lock.type, [piece for piece in found if piece] or packed.placements, lock.closed)
