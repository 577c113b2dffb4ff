from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from itertools import product
from math import inf
from random import Random

import numpy as np
import pytest

from packing import ContainerType, ObjectType, Problem
from packing.grid.grid import Grid
from packing.search.patterns import cut_bars, first_patterns
from packing.search.patterns.bars import Bars
from packing.search.run import Budget, Record, Run
from tests.bounds.exhaustive import optimum, random_problem
from tests.search.helpers import layout, searched


def bars(stock, pieces, **rules):
    return Problem(stock, [ObjectType((size,), count) for size, count in pieces], **rules)


def triplets(seed, count):
    """Bars of 1000 cut in three with no waste."""
    random, sizes = Random(seed), []
    for _ in range(count):
        first = random.randint(380, 490)
        second = random.randint(250, (1000 - first) // 2)
        sizes += [first, second, 1000 - first - second]
    return bars([ContainerType((1000,))], [(size, sizes.count(size)) for size in sorted(set(sizes))])


@pytest.mark.parametrize("scale", [1, 10**9 + 7])
@pytest.mark.parametrize("payload", [None, 30])
def test_pricing_finds_the_best_pattern_and_bounds_all_others(scale, payload):
    random = Random(scale)
    for _ in range(20):
        objects = [
            ObjectType(
                (random.randint(5 * scale, 50 * scale),), random.randint(1, 3), weight=random.randint(0, 15)
            )
            for _ in range(5)
        ]
        instance = Grid(Problem([ContainerType((100 * scale,), max_weight=payload)], objects)).instance
        values = np.array([random.random() for _ in objects])
        choices = np.array(list(product(*(range(kind.count + 1) for kind in objects))))
        fitting = (choices @ instance.turn_size[:, 0] <= instance.room[0, 0]) & (
            choices @ instance.weight <= instance.payload[0]
        )
        best = (choices[fitting] @ values).max()
        offer = Bars(instance).price(0, instance.demand, values, 0.0, Budget())
        assert max(pattern.total(values) for pattern in offer.patterns) == pytest.approx(best)
        assert best - 1e-12 <= offer.most <= best + 1e-9


@pytest.mark.parametrize("objective", ["bins", "cost", "knapsack"])
def test_small_orders_reach_the_exhaustive_optimum(objective):
    random = Random(objective)
    for _ in range(25):
        problem = random_problem(random, objective, 1)
        record = searched(problem, cut_bars, 2_000)
        best = optimum(record.instance)
        assert record.bound <= best
        assert record.score[:2] == (0, best) or (best == inf and record.score.left_out), problem


def test_triplets_are_cut_without_waste_where_first_fit_fails():
    problem = triplets(1, 30)
    assert searched(problem, first_patterns).score.value > 33
    record = searched(problem, cut_bars, 200_000)
    assert (record.score.value, record.proven) == (30, True)


def test_the_program_proves_more_than_length_does():
    record = searched(bars([ContainerType((100,))], [(45, 97), (36, 610), (31, 395), (14, 211)]), cut_bars)
    assert (record.score.value, record.bound) == (453, 453)  # Chvátal's example; length alone asks for 416


def test_large_counts_on_a_fine_grid_cost_only_their_types():
    pieces = [(Decimal(f"{300 + 211 * row}.{1237 * row:04}"), 20_000 + row) for row in range(8)]
    grid = Grid(bars([ContainerType((6000,))], pieces, gap=Decimal("3.2")))
    record = Record(grid.instance)
    cut_bars(Run(record, Budget(iterations=20_000)))
    assert record.proven
    assert len(record.plan) < 20


def test_cheap_stock_is_used_up_first():
    stock = [ContainerType((600,), cost=10), ContainerType((300,), 2, cost=1)]
    record = searched(bars(stock, [(300, 6)], objective="cost"), cut_bars)
    assert (record.score.value, record.proven) == (22, True)


def test_short_stock_holds_as_much_as_it_can():
    record = searched(bars([ContainerType((10,), 2)], [(7, 2), (5, 2), (4, 1), (6, 1)]), cut_bars, 2_000)
    assert record.score.left_out == 14


def test_the_last_bar_is_emptied_after_the_count_is_proven():
    problem = bars([ContainerType((100,))], [(52, 2), (30, 2), (24, 4)])
    assert searched(problem, first_patterns).score[1:] == (3, (41, 3))  # on a grid of 2
    assert searched(problem, cut_bars).score[1:] == (3, (30, 3))


def test_searches_at_once_repeat_the_plan_of_one_alone():
    problem = triplets(2, 20)
    alone = layout(searched(problem, cut_bars, 8_000).plan)
    with ThreadPoolExecutor(3) as pool:
        assert (
            list(pool.map(lambda _: layout(searched(problem, cut_bars, 8_000).plan), range(3))) == [alone] * 3
        )


def test_a_stop_ends_the_search_at_the_next_look():
    record, looks = Record(Grid(triplets(3, 100)).instance), []
    cut_bars(Run(record, Budget(stopped=lambda: looks.append(1) or len(looks) > 150)))
    assert record.score.left_out == 0
    assert len(looks) < 170
