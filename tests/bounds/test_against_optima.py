from math import inf
from random import Random

import pytest

from packing.grid.grid import Grid
from packing.search.bounds import quick_bound, strong_bound
from packing.search.run import Budget
from tests.bounds.exhaustive import optimum, random_problem

TRIALS = 20


@pytest.mark.parametrize("dimension", [1, 2, 3, 4])
@pytest.mark.parametrize("objective", ["bins", "cost", "strip", "knapsack"])
def test_no_bound_passes_the_optimum_and_most_meet_it(objective, dimension):
    random, met, solvable = Random(f"{objective} {dimension}"), 0, 0
    for _ in range(TRIALS):
        problem = random_problem(random, objective, dimension)
        instance = Grid(problem).instance
        best, strong = optimum(instance), strong_bound(instance, Budget(), inf)
        assert quick_bound(instance) <= strong <= best, problem
        met += strong == best
        solvable += best < inf
    assert met >= 0.6 * solvable > 0
