"""Which search runs when. A row applies if its search keeps the problem's rules and the shape suits it."""

from collections.abc import Callable, Sequence
from functools import partial

from packing.grid.plan import Load
from packing.model.errors import InputError
from packing.rules.declared import Rule, in_words
from packing.search.beam import beam_search, beam_strip, first_strip
from packing.search.bounds import strong_bound
from packing.search.cartons import choose_cartons, suits_cartons
from packing.search.complete import search_completely, suits_complete
from packing.search.decoder import decode_by_volume
from packing.search.decoder.shares import decode_in_shares
from packing.search.genetic import evolve
from packing.search.local import empty_last, move_pieces
from packing.search.long_lists import pack_long_list
from packing.search.patterns import cut_bars, first_patterns, pack_patterns
from packing.search.route import first_route, load_route, suits_route
from packing.search.run import Run, Search
from packing.search.skyline import fill_on_skyline, pack_on_skyline, suits_skyline
from packing.search.towers import suits_towers, tower_searches
from packing.solving.good_loads import with_good_loads
from packing.solving.grain import search_joined
from packing.solving.groups import search_by_groups
from packing.solving.locks import search_around
from packing.solving.offcuts import use_offcuts
from packing.solving.parts import search_apart, search_packed
from packing.solving.race import ROUNDS, WHOLE, race
from packing.solving.sawing import as_if_sawn, search_sawn
from packing.solving.shape import Shape
from packing.solving.tidying import tidy
from packing.solving.ties import with_fewer_containers
from packing.solving.weighing import search_weighed

Method = Callable[[Run], None]
Table = Sequence[tuple[Search, Callable[[Shape], bool]]]

OPENING_ITERATIONS = 20_000  # of local search, before time goes into a stronger bound
SECOND_PLAN_SHARE = 0.2  # of the budget, after which a second try at a first plan is cut short
AS_IF_SAWN_SHARE = 0.12  # of the budget. Where it helps, it does so soon
PACKING_MORE_SHARE = 0.4  # of the budget, before pieces that a rule seems to exclude are given up
CLOSING_SHARE = 0.06  # of the budget, for the last container and for tidying
FULL = 0.95  # of a container's volume, from which the pieces on offer leave no room to tidy
CLOSING_ITERATIONS_A_PIECE = 1000  # once the plan is proven, the wait should be short

first_towers, stack_towers = tower_searches(lambda floor: search_apart(floor, search_by_shape))

# A reduction keeps its rules itself, and hands the method a problem without them. The outermost first.
REDUCTIONS: Sequence[tuple[Rule, Callable[[Run, Method], None]]] = (
    (Rule.GRAIN_MATCH, search_joined),
    (Rule.GROUP, search_by_groups),
    (Rule.AXLES | Rule.BALANCE, search_weighed),
)

# The first row that applies does the whole search.
SPECIALISTS: Table = ((cut_bars, lambda shape: shape.bars),)

# The first row that applies makes the first plan.
FIRST_PLANS: Table = (
    (first_towers, lambda shape: shape.sizeable and _in_towers(shape)),
    (first_route, lambda shape: shape.sizeable and _is_a_round(shape) and shape.has_time_for_routes),
    (first_strip, lambda shape: shape.bulk and shape.strip and shape.dimension > 1),
    (first_patterns, lambda shape: shape.bulk and not shape.strip and shape.has_time_for_patterns),
    (decode_in_shares, lambda shape: shape.large),
    (decode_by_volume, lambda shape: True),
)
HIT_OR_MISS = (first_towers, first_route)  # should one of these pack loosely, the next row tries too

# All rows that apply race to better it.
IMPROVERS: Table = (
    (search_completely, lambda shape: suits_complete(shape.instance)),
    (stack_towers, lambda shape: shape.by_blocks and _in_towers(shape)),
    (load_route, lambda shape: _is_a_round(shape) and not shape.few),
    (move_pieces, lambda shape: _suits_moves(shape)),
    (pack_long_list, lambda shape: shape.long_list),
    (pack_on_skyline, lambda shape: _on_skyline(shape)),
    (
        beam_strip,
        lambda shape: shape.strip and shape.by_blocks and (shape.repetitive or not _on_skyline(shape)),
    ),
    (beam_search, lambda shape: shape.one_to_fill and (shape.crowded or shape.by_blocks)),
    (fill_on_skyline, lambda shape: _is_plain_sheet(shape)),
    (pack_patterns, lambda shape: shape.by_blocks and _in_patterns(shape)),
)

# Each row that applies takes its share of the time that is left, for what the objective counts last.
CLOSERS: Sequence[tuple[Search, Callable[[Shape], bool], float]] = (
    (pack_patterns, lambda shape: _has_last(shape) and shape.by_blocks and shape.run.record.proven, 0.5),
    (empty_last, lambda shape: _has_last(shape) and shape.by_pieces, 0.6),
    (tidy, lambda shape: not shape.strip, 1.0),
)


def _in_towers(shape: Shape) -> bool:
    return suits_towers(shape.instance) and (
        shape.instance.stacking or shape.teeming or (shape.strip and shape.large)
    )


def _is_a_round(shape: Shape) -> bool:
    return shape.has(Rule.STOP) and suits_route(shape.instance)


def _on_skyline(shape: Shape) -> bool:
    possible = shape.allows(pack_on_skyline) and suits_skyline(shape.instance) and shape.complete
    return possible and (
        shape.strip or ((shape.by_blocks or shape.busy) and shape.mixed_few and not shape.knapsack)
    )


def _is_plain_sheet(shape: Shape) -> bool:
    possible = shape.one_to_fill and shape.allows(fill_on_skyline) and suits_skyline(shape.instance)
    return possible and shape.by_pieces


def _suits_moves(shape: Shape) -> bool:
    return shape.by_pieces and (shape.has(Rule.MAX_WEIGHT) or not _is_filled_otherwise(shape))


def _is_filled_otherwise(shape: Shape) -> bool:
    return shape.one_to_fill and (shape.crowded or (_is_plain_sheet(shape) and not shape.few))


def _in_patterns(shape: Shape) -> bool:
    plain_list = shape.long_list and len(shape.instance.room) == 1 and not shape.run.rules & ~Rule.GUILLOTINE
    return not (shape.strip or shape.one_to_fill or plain_list or _on_skyline(shape))


def _is_sawable(shape: Shape) -> bool:
    pays = shape.large or (shape.repetitive and shape.by_blocks and _in_patterns(shape))
    return shape.dimension == 2 and not shape.knapsack and pays and shape.has_time_for_shelves


def _has_last(shape: Shape) -> bool:
    return shape.containers > 1 and shape.complete and not shape.knapsack


def search(run: Run, method: str, locks: Sequence[tuple[Load, bool]]) -> None:
    chosen: Method = partial(search_apart, search=partial(search_sawn, search=search_by_shape))
    if method != "auto":
        chosen = partial(_as_asked, {"decode": decode_by_volume, "genetic": evolve}[method], method)
    for rules, reduction in reversed(REDUCTIONS):
        chosen = partial(_reduced, rules, reduction, chosen)
    if locks:
        chosen = partial(search_around, locks=locks, search=chosen)
    if method == "auto":
        with_good_loads(run, locks, chosen)
        use_offcuts(run, len(locks))
    else:
        chosen(run.part(1, 0) if method == "decode" else run)


def search_by_shape(run: Run) -> None:
    instance = run.instance
    for specialist in _suited(SPECIALISTS, run):
        return specialist(run)
    if suits_cartons(instance):
        choose_cartons(run.part(1, OPENING_ITERATIONS))
        # So small a budget asks for speed, as in a batch, and tidying would cost more than the search.
        if run.budget.iterations <= OPENING_ITERATIONS and not run.record.score.left_out:
            return None
    _first_plans(run)
    if Shape(run).excludes_some:
        _improve(run.part(PACKING_MORE_SHARE))
        if Shape(run).excludes_some and run.budget.spend():
            return search_packed(run, search_by_shape)
    _improve(run.part(1 - _closing_share(Shape(run))))
    closing = run.part(1, CLOSING_ITERATIONS_A_PIECE * instance.pieces) if run.record.proven else run
    if instance.objective == "cost" and len(instance.costs) > 1 and _has_last(Shape(run)):
        with_fewer_containers(closing.part(0.5), _start_over)
    for closer, suits, share in CLOSERS:
        if run.record.plan and closing.budget.spend() and suits(Shape(run)):
            closer(closing.part(share))
    return None


def _closing_share(shape: Shape) -> float:
    """A strip has nothing to close, and a container with more on offer than it holds has little."""
    overfull = shape.one_to_fill and shape.instance.total_volume > FULL * max(shape.instance.room_volumes)
    return 0.0 if shape.strip else CLOSING_SHARE / 6 if overfull else CLOSING_SHARE


def _first_plans(run: Run) -> None:
    """The next row tries too if the first left pieces out needlessly or, for a while, packed loosely."""
    first, *others = _suited(FIRST_PLANS, run) or [decode_by_volume]
    _as_asked(first, "auto", run)
    shape = Shape(run)
    if others and shape.wasteful:
        others[0](run)
    elif others and first in HIT_OR_MISS and shape.loose and shape.worth_a_second_plan and run.goes_on():
        second = run.part(SECOND_PLAN_SHARE)
        second.budget.stopped = lambda: run.budget.stopped() or second.budget.seconds_left <= 0
        others[0](second)


def _improve(run: Run) -> None:
    shape = Shape(run)
    if _suits_moves(shape):
        move_pieces(run.part(0.1 if shape.by_blocks else 1, OPENING_ITERATIONS))
    if run.goes_on() and _is_sawable(shape):
        as_if_sawn(run.part(AS_IF_SAWN_SHARE))
    if run.goes_on() and (searches := _suited(IMPROVERS, run)):
        # Starting again costs a search what it has learnt, so those with a thread each keep it.
        rounds = (
            ROUNDS
            if len(searches) > max(run.threads, 2) or shape.has(Rule.SUPPORT) or shape.teeming
            else WHOLE
        )
        race(run, searches, rounds, aside=_raise_bound, spare=_move_pieces)


def _start_over(run: Run) -> None:
    shape = Shape(run)
    if shape.repetitive and shape.by_blocks and not shape.bulk and run.goes_on():
        first_patterns(run)
    _improve(run)


def _suited(table: Table, run: Run) -> list[Search]:
    shape = Shape(run)
    return [search for search, suits in table if shape.allows(search) and suits(shape)]


def _as_asked(search: Search, method: str, run: Run) -> None:
    if not search.can_solve(run):
        raise InputError(
            f"the method {method} cannot keep this problem's rules: {in_words(run.rules & ~search.kept)}"
        )
    search(run)


def _reduced(rules: Rule, reduction: Callable[[Run, Method], None], method: Method, run: Run) -> None:
    if run.rules & rules:
        reduction(run, method)
    else:
        method(run)


def _raise_bound(run: Run) -> None:
    score = run.record.score
    if not score.left_out:
        run.record.raise_bound(strong_bound(run.instance, run.budget.part(0.2), score.value))


def _move_pieces(run: Run) -> None:
    if Shape(run).by_pieces:
        move_pieces(run)
