"""Which search runs on sheets and bars that are sawn. The work at the saw is eased last."""

from collections.abc import Callable
from dataclasses import replace
from math import inf

from packing.rules.declared import Rule, keeps
from packing.search.bounds import quick_bound, strong_bound
from packing.search.run import Record, Run
from packing.search.staged import (
    BY_CUT_TREES,
    cut_patterns,
    ease_sawing,
    empty_last_sheet,
    first_cuts,
    move_parts,
)
from packing.solving.race import WHOLE, race

OPENING_ITERATIONS = 15_000  # of ruin and recreate, before time goes into patterns and bounds
EASING_SHARE = 0.15  # of the budget, unless the value is proven sooner
EASING_ITERATIONS_A_PIECE = 5000  # more would keep a user waiting for little
MOST_AFTER_PROOF = 600_000  # iterations: about two seconds
BAR_SHARE, BAR_ITERATIONS_A_PIECE = 0.03, 300  # a bar has far less to choose
EMPTYING_SHARE = 0.25  # of that, for the last sheet


def search_sawn(run: Run, search: Callable[[Run], None]) -> None:
    """`search` is the general one, which knows no stages."""
    instance = run.instance
    if not ((instance.guillotine or instance.dimension == 1) and ease_sawing.can_solve(run)):
        search(run)
        return
    main = run.part(1 - (EASING_SHARE if instance.guillotine else BAR_SHARE))
    on_trees_alone = Rule.STAGES in run.rules or (instance.dimension == 1 and Rule.OBSTACLES in run.rules)
    if on_trees_alone:
        _open(main)
        race(main, (cut_patterns, move_parts), WHOLE, aside=_raise_bound, spare=move_parts)
    elif instance.guillotine:
        _open(main)
        general = keeps(BY_CUT_TREES)(search)
        race(main, (_patterns_then_moves, general), WHOLE, aside=lambda _: None, spare=move_parts)
    else:
        search(main)

    pieces = sum(len(load.turns) for load in run.record.plan)
    a_piece = EASING_ITERATIONS_A_PIECE if instance.guillotine else BAR_ITERATIONS_A_PIECE
    closing = run.part(1, min(a_piece * pieces, MOST_AFTER_PROOF if run.record.proven else inf))
    has_last = instance.objective == "bins" and not run.record.score.left_out
    if has_last and (on_trees_alone or instance.guillotine) and closing.budget.spend():
        empty_last_sheet(closing.part(EMPTYING_SHARE))
    if closing.budget.spend():
        ease_sawing(closing)


@keeps(BY_CUT_TREES & ~Rule.GUILLOTINE)
def as_if_sawn(run: Run) -> None:
    """Sheets that need no saw can still be planned in strips, which for many parts can be densest."""
    record = Record(replace(run.instance, guillotine=True), run.record.offer)
    record.raise_bound(run.record.bound)
    own = replace(run.until_proven(), record=record)
    first_cuts(own)
    if own.goes_on():
        _patterns_then_moves(own)


def _open(run: Run) -> None:
    if run.record.bound == -inf:  # none is made beforehand for a handful of pieces
        run.record.raise_bound(quick_bound(run.instance))
    first_cuts(run)
    if run.instance.objective != "knapsack" and run.goes_on():
        move_parts(run.part(0.1, OPENING_ITERATIONS))


@keeps(BY_CUT_TREES)
def _patterns_then_moves(run: Run) -> None:
    cut_patterns(run.part(0.5))
    if run.goes_on():
        move_parts(run)


def _raise_bound(run: Run) -> None:
    score = run.record.score
    if not score.left_out:
        run.record.raise_bound(strong_bound(run.instance, run.budget.part(0.05), score.value))
