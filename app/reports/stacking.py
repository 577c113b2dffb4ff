"""Where each sheet or bar lies in a drawing that holds them all, one below the other."""

from typing import NamedTuple

from packing import PackedContainer, Solution
from packing.cuts import CutPlan
from packing.plans.cuts import cut_plan
from packing.plans.summary import container_size

from ..drawing.words import size_text, title_of
from .options import ReportOptions

TEXT_SIZES_ACROSS = 64  # the longest side, in text sizes
BAR_HEIGHT = 3  # in text sizes
SPACING = 4


class Slot(NamedTuple):
    packed: PackedContainer
    plan: CutPlan | None
    title: str
    top: float  # measured down from the top of the first
    length: float
    height: float


def stack(solution: Solution, options: ReportOptions) -> tuple[list[Slot], float]:
    """The slots and a text size that suits them, in the problem's unit."""
    problem, chosen = solution.problem, options.chosen(solution)
    sizes = [container_size(problem, packed) for _, packed in chosen]
    # Two digits keep the offsets round, for whoever measures in the drawing.
    text_size = float(f"{float(max(map(max, sizes))) / TEXT_SIZES_ACROSS:.2g}")
    plans = {packed: cut_plan(problem, packed) for packed in {packed for _, packed in chosen}}
    slots = []
    top = 0.0
    for (number, packed), size in zip(chosen, sizes, strict=True):
        height = float(size[1]) if len(size) == 2 else BAR_HEIGHT * text_size
        title = f"{title_of(problem, number, packed)} ({size_text(size, problem.unit)})"
        slots.append(Slot(packed, plans[packed], title, top, float(size[0]), height))
        top += height + SPACING * text_size
    return slots, text_size
