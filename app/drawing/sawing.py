"""How the views and reports speak of cuts, strips and edge bands. No Qt."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from packing import ContainerType, PackedContainer, Problem
from packing.cuts import Cut, CutPlan, Panel
from packing.cuts.plan import StripName
from packing.model.numbers import Number
from packing.model.units import ratio

from .words import (
    length_text,
    mark,
    marked_name,
    one_line,
    sentence,
    sides_text,
    size_text,
    with_unit,
)

RUNNING_UNITS = {"mm": "m", "cm": "m", "in": "ft"}  # for total lengths of cuts and bands
EDGE_NAMES = ("L1", "L2", "W1", "W2")  # two along the length, two along the width
SIDE_NAMES = {1: ("left", "right"), 2: ("left", "right", "bottom", "top")}


class Run(NamedTuple):
    """Cuts in a row that take one setting of the fence and give the same."""

    numbers: tuple[int, ...]  # from 1; none for what is left of a piece
    way: str
    fence: str
    gives: str
    counts: bool = True  # each cut gives one of `gives`

    @property
    def total(self) -> str:
        return f"{len(self.numbers)} × {self.gives}" if self.counts and len(self.numbers) > 1 else self.gives


class Task(NamedTuple):
    """The cuts of the sheet itself or of one strip, as one takes them up."""

    title: str
    size: str
    runs: list[Run]


def strip_number(name: Sequence[int]) -> str:
    return ".".join(map(str, name))


def way_of(problem: Problem, cut: Cut) -> str:
    return "Cut" if problem.dimension == 1 else ("Cross", "Rip")[cut.axis]


def fence_of(problem: Problem, cut: Cut) -> str:
    """A trimming cut is not measured."""
    if not cut.stage:
        return "trim"
    return length_text(cut.measure, problem.unit) if cut.measure else "shave"


def gives_of(problem: Problem, packed: PackedContainer, plan: CutPlan, cut: Cut) -> str:
    """What comes off at the fence and, with a panel's last cut, what is left."""
    gives, rest = _yields(plan, cut, lambda part: marked_name(problem, packed.placements[part].object))
    return f"{gives}; the rest is {rest}" if rest else gives


def _yields(plan: CutPlan, cut: Cut, name_of: Callable[[int], str]) -> tuple[str, str]:
    piece, last = cut.gives[0], cut.gives[-1]
    is_told = last is not piece and (last.is_part or last.is_offcut or (cut.stage and last.parts))
    gives = _yield_of(plan, piece, name_of) if cut.stage else _trimmed_edge(cut)
    return gives, _yield_of(plan, last, name_of) if is_told else ""


def _trimmed_edge(cut: Cut) -> str:
    return ("left edge", "bottom edge")[cut.axis] if cut.length else "left end"


def _yield_of(plan: CutPlan, panel: Panel, name_of: Callable[[int], str]) -> str:
    if panel in plan.names:
        return f"strip {strip_number(plan.names[panel])}"
    if len(panel.parts) > 1:
        return f"{len(panel.parts)} parts, uncut"
    if panel.parts:
        return name_of(panel.parts[0]) + ("" if panel.is_part else ", to trim")
    return "offcut" if panel.is_offcut else "piece with a defect" if panel.children else "waste"


def tasks_of(problem: Problem, packed: PackedContainer, plan: CutPlan) -> Iterator[Task]:
    """The cut list, grouped as the work is done. Strips in a row that are cut alike are one task."""
    panels = {name: panel for panel, name in plan.names.items()}
    tasks = []
    for name, numbered in groupby(enumerate(plan.cuts, 1), lambda each: each[1].strip):
        size = sides_text(panels.get(name, plan.tree).box.size, problem.unit)
        runs = list(_runs(problem, packed, plan, list(numbered)))
        tasks.append((name, Task(f"Strip {strip_number(name)}" if name else "Whole sheet", size, runs)))
    for _, group in groupby(tasks, _likeness):
        (first, task), *others = group
        if others:
            numbers = task.runs[0].numbers + tuple(n for _, other in others for n in other.runs[0].numbers)
            title = f"Strips {strip_number(first)}–{strip_number(others[-1][0])}"
            task = Task(title, task.size, [task.runs[0]._replace(numbers=numbers), *task.runs[1:]])
        yield task


def _likeness(named: tuple[StripName, Task]) -> object:
    name, task = named
    first, *others = task.runs
    is_plain = name and not any(run.numbers for run in others)
    return (name[:-1], task.size, first[1:], others) if is_plain else name


def _runs(
    problem: Problem, packed: PackedContainer, plan: CutPlan, cuts: list[tuple[int, Cut]]
) -> Iterator[Run]:
    lines: list[tuple[int, tuple[str, str, str], str]] = []  # a number, what a run shares, and a strip
    for number, cut in cuts:
        gives, rest = _yields(plan, cut, lambda part: mark(problem, packed.placements[part].object))
        strip = strip_number(plan.names.get(cut.gives[0], ()))
        lines.append((number, (way_of(problem, cut), fence_of(problem, cut), "" if strip else gives), strip))
        if rest:
            lines.append((0, ("", "rest", rest), ""))
    for (way, fence, gives), group in groupby(lines, itemgetter(1)):
        numbers, _, strips = zip(*group, strict=True)
        if not gives:
            gives = f"strips {strips[0]}–{strips[-1]}" if len(strips) > 1 else f"strip {strips[0]}"
        yield Run(tuple(filter(None, numbers)), way, fence, gives, counts=not strips[0])


def step_text(problem: Problem, packed: PackedContainer, plan: CutPlan, cut: Cut) -> str:
    """Such as "Strip 2: cross at 720 mm → B"."""
    fence, gives = fence_of(problem, cut), gives_of(problem, packed, plan, cut)
    if not cut.stage:
        return f"Trim the {gives}"
    at = f"at {with_unit(fence, problem.unit)}" if cut.measure else "a shaving"
    action = " ".join(filter(None, (way_of(problem, cut).lower() if cut.length else "", at)))
    start = f"Strip {strip_number(cut.strip)}: {action}" if cut.strip else sentence(action)
    return f"{start} → {gives}"


def running_length(problem: Problem, length: Number) -> str:
    """In metres or feet."""
    if unit := RUNNING_UNITS.get(problem.unit):
        return f"{float(length) * float(ratio(problem.unit, unit)):,.1f} {unit}"
    return size_text([length], problem.unit)


def edges_text(problem: Problem, index: int) -> str:
    """Such as "Oak 2 mm: L1 L2; White: W1"."""
    bands: dict[str, list[str]] = {}
    for name, band in zip(EDGE_NAMES, problem.objects[index].edges, strict=False):
        if band is not None:
            bands.setdefault(one_line(band), []).append(name)
    return "; ".join(f"{band}: {'all round' if len(at) == 4 else ' '.join(at)}" for band, at in bands.items())


def trim_text(problem: Problem, kind: ContainerType) -> str:
    """Such as "trim 10 mm" or "trim left 10, bottom 5 mm"."""
    margins = [margin for pair in kind.trims for margin in pair]
    if not any(margins):
        return ""
    if len(set(margins)) == 1:
        return f"trim {size_text(margins[:1], problem.unit)}"
    named = zip(SIDE_NAMES[problem.dimension], margins, strict=True)
    sides = ", ".join(f"{side} {length_text(margin, problem.unit)}" for side, margin in named if margin)
    return with_unit(f"trim {sides}", problem.unit)


def offcuts_text(problem: Problem, plan: CutPlan) -> list[str]:
    sizes = Counter(offcut.size for offcut in plan.offcuts)
    return [sides_text(size, problem.unit) + f" ({n} of them)" * (n > 1) for size, n in sizes.items()]
