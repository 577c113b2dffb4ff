"""What a cutting job takes and leaves, in a few lines of text."""

from collections.abc import Iterator, Sequence

from packing import Problem, Solution
from packing.model.numbers import volume
from packing.plans.cuts import cut_plan, is_sawn
from packing.plans.materials import Lot, bands_used, lots, pieces_placed, total_price
from packing.plans.summary import Group, counted, price_text

from ..drawing.sawing import running_length
from ..drawing.words import one_line, size_text, type_title

_MOST_LISTED = 6
_MOST_PARTS = 5000  # in different layouts; the cuts of more take over a second to work out


def sawing_text(solution: Solution, groups: Sequence[Group]) -> str:
    """Empty unless the job has cuts, bands or stock of its own."""
    return "\n".join(_lines(solution, groups))


def _lines(solution: Solution, groups: Sequence[Group]) -> Iterator[str]:
    problem = solution.problem
    stock = lots(problem, enumerate(solution.containers, 1))
    bought, owned = ([lot for lot in stock if lot.owned == side] for side in (False, True))
    if owned or is_sawn(problem):
        price = total_price(problem, bought)
        yield f"To buy: {_stock(problem, bought)}" + (f"; {price_text(price)} in all" if price else "")
    if owned:
        yield f"From your own stock: {_stock(problem, owned)}"
    if bands := bands_used(problem, pieces_placed(solution.containers)):
        lengths = [f"{running_length(problem, band.length)} of {one_line(band.name)}" for band in bands]
        yield f"Edge banding: {_listed(lengths)}"
    if not is_sawn(problem) or sum(len(group.packed.placements) for group in groups) > _MOST_PARTS:
        return
    plans = [(plan, len(group.numbers)) for group in groups if (plan := cut_plan(problem, group.packed))]
    cuts = counted(sum(len(plan.cuts) * copies for plan, copies in plans), "cut")
    settings = counted(sum(plan.settings for plan, _ in plans), "fence setting")
    stages = max((plan.stages for plan, _ in plans), default=0) if problem.dimension == 2 else 0
    yield f"At the saw: {cuts}, {settings}" + f", at most {counted(stages, 'stage')}" * bool(stages)
    sizes = [offcut.size for plan, copies in plans for offcut in plan.offcuts for _ in range(copies)]
    if sizes:
        largest = max(sizes, key=volume)
        yield f"Offcuts to keep: {len(sizes):,}, the largest {size_text(largest, problem.unit)}"


def _stock(problem: Problem, stock: Sequence[Lot]) -> str:
    return _listed([f"{len(lot.numbers):,} of {type_title(problem, lot.type)}" for lot in stock]) or "nothing"


def _listed(items: Sequence[str]) -> str:
    more = [f"and {len(items) - _MOST_LISTED} more"] * (len(items) > _MOST_LISTED)
    return "; ".join([*items[:_MOST_LISTED], *more])
