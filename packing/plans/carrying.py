"""Carrying a plan over to a problem that has more pieces, and telling what moved."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import replace

from packing.model.declaring import ruled_fields
from packing.model.errors import InputError, row_name
from packing.model.placement import PackedContainer
from packing.model.problem import ObjectType, Problem
from packing.model.solution import Solution
from packing.plans.editing import is_closed, locked_pieces
from packing.plans.fitting import Refusal, changed, fitted, labels_of
from packing.plans.pallets import cartons_in_place, pallet_object, pallets_as_containers, renumbered
from packing.plans.summary import container_noun, counted
from packing.validation import check
from packing.validation.objective import count_pieces, plan_value, weakest_bound

_RULED = ruled_fields(ObjectType)


def carried_over(plan: Solution, problem: Problem) -> Solution:
    """The same plan with the row numbers of `problem`, whose further pieces it does not yet account for."""
    old, rows = len(plan.problem.objects), _matching_rows(plan, problem)

    def number(row: int) -> int:
        return rows.get(row, -1) if row < old else row - old + len(problem.objects)

    def moved(loads: tuple[PackedContainer, ...]) -> tuple[PackedContainer, ...]:
        if all(key == row for key, row in rows.items()) and not plan.pallets:
            return loads
        done = {id(packed): renumbered(packed, number) for packed in loads}
        return tuple(done[id(packed)] for packed in loads)

    unplaced = tuple(row._replace(object=number(row.object)) for row in plan.unplaced if row.count)
    result = replace(
        plan,
        problem=problem,
        containers=moved(plan.containers),
        pallets=moved(plan.pallets),
        unplaced=unplaced,
    )
    counts = _accounted(result)
    so_far = replace(
        problem,
        objects=[
            kind if kind.count == counts[row] else replace(kind, count=counts[row])
            for row, kind in enumerate(problem.objects)
        ],
    )
    judged = replace(result, problem=so_far, optimal=False)
    if problem.dimension != plan.problem.dimension:
        raise InputError("The plan belongs to a problem of another dimension.")
    if faults := check(replace(judged, value=plan_value(judged), bound=weakest_bound(so_far))):
        raise InputError(f"The plan does not suit this problem: {faults[0]}")
    if problem == plan.problem:
        return result
    return replace(result, value=plan_value(result), bound=weakest_bound(problem), optimal=False)


def _matching_rows(plan: Solution, problem: Problem) -> dict[int, int]:
    """For each row in use, one of `problem` that is the same to every rule and has enough pieces."""
    before, objects, needed = plan.problem.objects, problem.objects, _accounted(plan)
    left = [kind.count for kind in objects]
    by_rules: dict[object, list[int]] = defaultdict(list)
    rows: dict[int, int] = {}

    def match(row: int, candidates: list[int]) -> None:
        for at in candidates:
            if left[at] >= needed[row] and row not in rows:
                rows[row] = at
                left[at] -= needed[row]

    used = [row for row in sorted(needed) if 0 <= row < len(before)]
    for row in used:
        if (
            row < len(objects)
            and before[row].name == objects[row].name
            and _rules(before[row]) == _rules(objects[row])
        ):
            match(row, [row])
    for at, kind in enumerate(objects if len(rows) < len(used) else ()):
        by_rules[_rules(kind)].append(at)
        by_rules[_rules(kind), kind.name].append(at)
    for named in (True, False):
        for row in (row for row in used if row not in rows):
            match(row, by_rules[(_rules(before[row]), before[row].name) if named else _rules(before[row])])
    for row in used:
        if row not in rows:
            name = row_name("objects", row, before[row].name)
            raise InputError(
                f"Pieces can only be added to a plan, but {name} has changed, or has fewer pieces."
            )
    return rows


def _rules(kind: ObjectType) -> tuple[object, ...]:
    return tuple(map(vars(kind).__getitem__, _RULED))


def _accounted(plan: Solution) -> Counter[int]:
    counts = count_pieces([*plan.containers, *plan.pallets])
    for row in plan.unplaced:
        counts[row.object] += row.count
    return +counts


def late_rows(plan: Solution) -> list[int]:
    """The row of each piece that a plan has neither placed nor left out."""
    counts = _accounted(plan)
    return [row for row, kind in enumerate(plan.problem.objects) for _ in range(kind.count - counts[row])]


def moved_pieces(before: Solution, after: Solution) -> int:
    """How many pieces of `before`, carried over to the problem of `after`, no longer lie where they did."""
    loads = (cartons_in_place(plan).containers for plan in (carried_over(before, after.problem), after))
    return sum(
        len({*old.placements} - {*new.placements}) for old, new in zip(*loads, strict=False) if old is not new
    )


def addition_text(before: Solution, after: Solution) -> str:
    """What `add_pieces` did, as in "Added 2 pieces; 1 other moved", with its full stop."""
    added = _placed(after) - _placed(before)
    moved, opened = moved_pieces(before, after), len(after.containers) - len(before.containers)
    left_out = sum(row.count for row in after.unplaced) - sum(row.count for row in before.unplaced)
    text = f"Added {counted(added, 'piece')}" + (
        f", with {counted(opened, 'more ' + container_noun(after.problem))}" if opened else ""
    )
    text += f"; {counted(moved, 'other')} moved." if moved else "; nothing moved."
    return f"{text} No place was found for {counted(left_out, 'piece')}." if left_out else text


def _placed(plan: Solution) -> int:
    return sum(packed.pieces for packed in plan.containers + plan.pallets) - len(plan.pallets)


def with_pallet_topped_up(plan: Solution, row: int) -> Solution | None:
    """With one more carton at a free place on a pallet that is loaded already, if there is such a place."""
    problem, kind = plan.problem, plan.problem.objects[row]
    decks, labels = pallets_as_containers(plan), labels_of(plan, row)
    for number, packed in reversed(list(enumerate(plan.containers))):
        if is_closed(problem, number) or (
            labels and not any(labels & labels_of(plan, each) for each in {*packed.objects})
        ):
            continue
        held = locked_pieces(problem, number, packed)
        for at, placement in enumerate(packed.placements):
            index = placement.object - len(problem.objects)
            if index < 0 or at in held:
                continue
            pallet = plan.pallets[index]
            if (pallet.type, problem.objects[pallet.objects[0]].stop) != (kind.pallet, kind.stop):
                continue
            with suppress(Refusal):
                topped = fitted(decks, pallet, (), [row], tries=20)
                result = replace(plan, pallets=(*plan.pallets[:index], topped, *plan.pallets[index + 1 :]))
                taller = placement._replace(
                    size=(*placement.size[:2], pallet_object(problem, topped).size[2])
                )
                load = PackedContainer(
                    packed.type, (*packed.placements[:at], taller, *packed.placements[at + 1 :])
                )
                load = changed(result, load, ())
                return replace(
                    result, containers=(*plan.containers[:number], load, *plan.containers[number + 1 :])
                )
    return None
