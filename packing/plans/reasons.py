"""Why pieces were left out, in a user's words."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import islice
from math import prod
from operator import attrgetter, le
from typing import NamedTuple

from packing.model.declaring import ruled_fields
from packing.model.errors import shorten, show
from packing.model.levers import levers
from packing.model.numbers import EXACT, Number
from packing.model.placement import PackedContainer, Placement
from packing.model.problem import ContainerType, ObjectType, Problem, Rotation
from packing.model.turns import MOST_TURNS, turns_of
from packing.plans.pallets import pallet_container, pallet_object

Size = tuple[Number, ...]
# A test that a container must pass, and what to say if none of those that are left does.
Hurdle = tuple[Callable[[ContainerType], bool], str]
_as_ruled = attrgetter(*ruled_fields(ObjectType))


class Reason(NamedTuple):
    text: str
    proven: bool  # no plan at all can place the piece


class Reasons:
    """For the pieces that one plan leaves out. `why_excluded` needs no plan."""

    def __init__(
        self,
        problem: Problem,
        containers: Sequence[PackedContainer] = (),
        pallets: Sequence[PackedContainer] = (),
    ) -> None:
        self._problem, self._containers, self._pallets = problem, containers, pallets
        self._in_stock = [holder for row, holder in enumerate(problem.containers) if problem.stock(row) != 0]
        self._of_sets: dict[tuple[str, str], str] = {}
        self._of_kinds: dict[tuple[object, bool], Reason] = {}
        self._admitted: dict[object, tuple[Number, ...]] = {}  # a weight, then a size

    def why_unplaced(self, row: int, *, some_placed: bool = False) -> Reason:
        """Worked out once for rows that are alike, as in a list with a row for each piece."""
        key = _as_ruled(self._problem.objects[row]), some_placed
        if key not in self._of_kinds:
            excluded = "" if some_placed else self.why_excluded(row)
            self._of_kinds[key] = Reason(excluded or self._likely_reason(row, some_placed), bool(excluded))
        return self._of_kinds[key]

    def why_excluded(self, row: int) -> str:
        """Why no plan can place a piece of this row. Empty if that cannot be shown."""
        reason = "" if self._is_within_an_admitted_box(row) else self._admitting(row)[1]
        for key in _labels(self._problem.objects[row]):
            if not reason and key not in self._of_sets:
                self._of_sets[key] = self._why_set_excluded(*key)
            reason = reason or self._of_sets[key]
        return reason

    def _is_within_an_admitted_box(self, row: int) -> bool:
        """A quick yes for most of a long list: a box grows to hold each piece, as long as it is admitted."""
        kind, size, rotation = (
            self._problem.objects[row],
            self._problem.cut_size(row),
            self._problem.rotation(row),
        )
        if kind.pallet is not None:
            return False
        key, own = (kind.material, rotation, kind.floor_only), (kind.weight, *size)
        known = self._admitted.get(key)
        if known and all(map(le, own, known)):
            return True
        weight, *sides = grown = tuple(map(max, own, known or own))
        hurdles = _hurdles(kind, tuple(sides), weight, rotation, self._in_stock)
        if is_admitted := bool(_passing(self._in_stock, hurdles)[0]):
            self._admitted[key] = grown
        return is_admitted

    def _admitting(self, row: int) -> tuple[list[ContainerType], str]:
        """The container types that might take one piece or, if there are none, the reason."""
        problem, kind = self._problem, self._problem.objects[row]
        size, rotation = problem.cut_size(row), problem.rotation(row)
        if kind.pallet is None:
            return _passing(self._in_stock, _hurdles(kind, size, kind.weight, rotation, self._in_stock))
        deck = pallet_container(problem.pallets[kind.pallet])
        turns = [turn for turn in turns_of(size, rotation) if all(map(le, turn, _inside(deck, turn)))]
        if not turns:
            return [], "too large for its pallet" + _turning(size, rotation, [deck])
        if deck.max_weight is not None and kind.weight > deck.max_weight:
            return [], "too heavy for its pallet"
        lowest = Placement(row, (0, 0, 0), min(turns, key=lambda turn: turn[2]))
        built = pallet_object(problem, PackedContainer(kind.pallet, (lowest,)))
        holders, reason = _passing(
            self._in_stock, _hurdles(built, built.size, built.weight, "upright", self._in_stock)
        )
        return holders, f"with its pallet: {reason}" if reason and self._in_stock else reason

    @cached_property
    def _sets(self) -> dict[tuple[str, str], list[int]]:
        """The rows of each group, and of each run of matched grain."""
        rows = defaultdict(list)
        for row, kind in enumerate(self._problem.objects):
            for key in _labels(kind) if kind.count else ():
                rows[key].append(row)
        return rows

    def _why_set_excluded(self, title: str, label: str) -> str:
        problem, rows, name = self._problem, self._sets[title, label], f"its {title} {show(label)}"
        kinds, holders = [problem.objects[row] for row in rows], self._in_stock
        for row, kind in zip(rows, kinds, strict=True):
            own, reason = self._admitting(row)
            if reason:
                member = shorten(kind.name) or f"row {row + 1}"
                return f"{name} stays together, and {member} is left out: {reason}"
            admitted = set(map(id, own))
            holders = [holder for holder in holders if id(holder) in admitted]
        categories = {kind.category for kind in kinds}
        for first, second in problem.apart:
            if {first, second} <= categories:
                return f"{name} mixes the categories {show(first)} and {show(second)}, which are kept apart"
        weight = sum(Fraction(kind.weight) * kind.count for kind in kinds)
        volume = sum(
            _volume(problem.cut_size(row)) * kind.count for row, kind in zip(rows, kinds, strict=True)
        )
        pieces = sum(kind.count for kind in kinds if kind.pallet is None)
        pieces += len({(kind.pallet, kind.stop) for kind in kinds if kind.pallet is not None})
        hurdles: list[Hurdle] = [
            (lambda _: True, "has pieces that need different containers"),
            (
                lambda one: None in one.size or volume <= _volume(_inside(one, ())),
                "is too large for one container",
            ),
            (
                lambda one: one.max_weight is None or weight <= one.max_weight,
                "is too heavy for one container",
            ),
            (lambda one: _axles_bear(one, weight), "is too heavy for the axles of one container"),
            (lambda one: pieces <= (one.max_pieces or pieces), "has more pieces than one container may hold"),
        ]
        if title != "group":
            run = run_size(problem, [row for row in rows for _ in range(problem.objects[row].count)])
            hurdles.insert(
                1, (lambda one: _fits(run, "none", _inside(one, run)), "is too long for any sheet")
            )
        reason = _passing(holders, hurdles)[1]
        return reason and f"{name} {reason}"

    def _likely_reason(self, row: int, some_placed: bool) -> str:
        """Why a piece that might fit an empty container is left out."""
        problem, kind = self._problem, self._problem.objects[row]
        if not some_placed and self._weight_rules and kind.pallet is None:
            turns = list(turns_of(kind.size, kind.rotation))
            if not any(_axles_bear_alone(holder, kind.weight, turns) for holder in self._admitting(row)[0]):
                return "too heavy for an axle, wherever it stands alone"
        if labels := _labels(kind):
            return f"no container has room for its whole {labels[0][0]} {show(labels[0][1])}"
        if foes := self._foes_everywhere(kind.category):
            return f"its category {show(kind.category)} is kept apart from {foes}, and containers ran out"
        if self._at_piece_limits:
            return "containers ran out: each holds the most pieces that it may"
        if problem.objective == "knapsack":
            return "no room or payload left" + self._weight_rules
        if problem.objective == "strip":
            return "no payload or allowed place left in the strip" + self._weight_rules
        if self._weight_rules:
            return "no place found" + self._weight_rules
        holders = self._admitting(row)[0] if self._has_obstacles and not some_placed else []
        if holders and not any(
            _clears(one, problem.cut_size(row), problem.rotation(row), True) for one in holders
        ):
            return "no place on the floor clear of the obstacles"
        return "containers ran out"

    @cached_property
    def _has_obstacles(self) -> bool:
        return any(holder.obstacles for holder in self._in_stock)

    @cached_property
    def _weight_rules(self) -> str:
        rules = (("axles", "the axle limits"), ("balance", "the balance"))
        kept = [words for key, words in rules if any(getattr(holder, key) for holder in self._in_stock)]
        return f" within {' and '.join(kept)}" if kept else ""

    @cached_property
    def _at_piece_limits(self) -> bool:
        holders = self._problem.containers
        return {packed.pieces == holders[packed.type].max_pieces for packed in self._containers} == {True}

    @cached_property
    def _loaded_categories(self) -> set[frozenset[str]]:
        """Those in each container."""
        categories = [{kind.category} for kind in self._problem.objects]
        categories += [set().union(*(categories[row] for row in pallet.objects)) for pallet in self._pallets]
        return {frozenset().union(*(categories[row] for row in set(one.objects))) for one in self._containers}

    def _foes_everywhere(self, category: str) -> str:
        """The categories that keep this one out, if every container in use holds one of them."""
        foes = {one for pair in self._problem.apart if category in pair for one in pair} - {category}
        met = [foes & loaded for loaded in self._loaded_categories] if foes else []
        return " and ".join(map(show, sorted(set().union(*met)))) if all(met) else ""


def run_size(problem: Problem, rows: Sequence[int]) -> Size:
    """Of parts that lie end to end, one gap apart."""
    sizes = [problem.cut_size(row) for row in rows]
    return sum(size[0] + problem.gap for size in sizes) - problem.gap, max(size[1] for size in sizes)


def _labels(kind: ObjectType) -> list[tuple[str, str]]:
    return [key for key in (("group", kind.group), ("matched grain", kind.grain_match)) if key[1]]


def _passing(holders: list[ContainerType], hurdles: Iterable[Hurdle]) -> tuple[list[ContainerType], str]:
    for passes, reason in hurdles:
        if not (holders := list(filter(passes, holders))):
            return [], reason
    return holders, ""


def _hurdles(
    kind: ObjectType, size: Size, weight: Number, rotation: Rotation, holders: list[ContainerType]
) -> Iterator[Hurdle]:
    yield lambda _: True, "containers ran out"
    if kind.material:
        holders = [holder for holder in holders if holder.material == kind.material]
        yield lambda one: one.material == kind.material, f'no container of material "{kind.material}"'
    if not any(_fits(size, rotation, _inside(holder, size)) for holder in holders):
        yield lambda _: False, _why_too_large(kind.size, size, rotation, holders)
    yield lambda one: _fits(size, rotation, _past_door(one, size)), "does not pass the door"
    yield (
        lambda one: one.max_weight is None or weight <= one.max_weight,
        "too heavy for any container that it fits",
    )
    yield lambda one: _axles_bear(one, weight), "too heavy for the axles of any container that it fits"
    what = "obstacles" if len(size) > 2 else "defects (obstacles)"
    yield lambda one: _clears(one, size, rotation, kind.floor_only), f"no place clear of the {what}"


def _why_too_large(finished: Size, size: Size, rotation: Rotation, holders: list[ContainerType]) -> str:
    untrimmed = [_inside(replace(holder, trim=0) if holder.trim else holder, size) for holder in holders]
    if any(_fits(size, rotation, room) for room in untrimmed):
        return "too large for any container once its trim is taken off"
    if size != finished and any(_fits(finished, rotation, _inside(holder, size)) for holder in holders):
        return "too large for any container once the oversize is added"
    return "too large for any container" + _turning(size, rotation, holders)


def _turning(size: Size, rotation: Rotation, holders: list[ContainerType]) -> str:
    """Turning is named only where it would help."""
    if not any(_fits(size, "any", _inside(holder, size)) for holder in holders):
        return ""
    return " without turning" if rotation == "none" else " in every allowed turn"


def _inside(holder: ContainerType, size: Size) -> Size:
    """The room within the trim. The open side of a strip is as long as a piece of `size` needs."""
    return tuple(
        max(size) if side is None else EXACT.subtract(side, EXACT.add(*ends)) if any(ends) else side
        for side, ends in zip(holder.size, holder.trims, strict=True)
    )


def _past_door(holder: ContainerType, size: Size) -> Size:
    room = _inside(holder, size)
    return (room[0], *map(min, room[1:], holder.door)) if holder.door else room


def _fits(size: Size, rotation: Rotation, room: Size) -> bool:
    if rotation == "any":  # long sides to long sides: the turns may be too many to list
        return all(map(le, sorted(size), sorted(room)))
    return any(all(map(le, turn, room)) for turn in turns_of(size, rotation))


def _volume(size: Size) -> Fraction | int:
    return prod(side if isinstance(side, int) else Fraction(side) for side in size)


def _clears(holder: ContainerType, size: Size, rotation: Rotation, on_floor: bool) -> bool:
    """Whether the piece has a place that meets no obstacle, whatever would hold it up there."""
    if not holder.obstacles or None in holder.size:
        return True
    turns, room = list(islice(turns_of(size, rotation), MOST_TURNS + 1)), _past_door(holder, size)
    fitting = (turn for turn in turns if all(map(le, turn, room)))
    return len(turns) > MOST_TURNS or any(_has_clear_place(holder, turn, on_floor) for turn in fitting)


def _has_clear_place(holder: ContainerType, size: Size, on_floor: bool) -> bool:
    """From the origin, push the piece past each obstacle that it meets, along each axis in turn."""
    origin = tuple(low for low, _ in holder.trims)
    last = [low + room - side for low, room, side in zip(origin, _inside(holder, size), size, strict=True)]
    last = [*last[:2], 0] if on_floor and len(size) == 3 else last
    spans = [
        [(at, at + side) for at, side in zip(box.position, box.size, strict=True)] for box in holder.obstacles
    ]
    pending, seen = [origin], {origin}
    while pending:
        place = pending.pop()
        for box in spans:
            if all(start - side < at < end for at, side, (start, end) in zip(place, size, box, strict=True)):
                break
        else:
            return True
        pushed = {
            (*place[:axis], end, *place[axis + 1 :]) for axis, (_, end) in enumerate(box) if end <= last[axis]
        }
        pending += pushed - seen
        seen |= pushed
    return False


def _axles_bear(holder: ContainerType, weight: Number | Fraction) -> bool:
    return not holder.axles or weight <= sum(axle.max - axle.empty for axle in holder.axles)


def _axles_bear_alone(holder: ContainerType, weight: Number, turns: list[Size]) -> bool:
    """Whether some place along the floor keeps every axle within its limits."""
    if not holder.axles:
        return True
    first = Fraction(min(turn[0] for turn in turns)) / 2
    last = Fraction(holder.size[0]) - first if holder.size[0] else Fraction(10**30)
    for lever in levers(holder):
        at_front, slope = lever.load(Fraction(weight), Fraction()), lever.per_moment * Fraction(weight)
        if slope:
            low, high = sorted((-at_front / slope, (lever.max - at_front) / slope))
            first, last = max(first, low), min(last, high)
    return first <= last
