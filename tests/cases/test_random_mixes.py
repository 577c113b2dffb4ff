"""What holds for any problem, on random mixes of rules, objectives, methods and locks."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

import packing
from packing import Lock
from packing.formats.document import dumps, loads
from tests.cases.random_problems import fits_alone, random_problem

ITERATIONS = 1500


def assert_sound(solution):
    problem = solution.problem
    assert packing.check(solution) == []
    assert loads(dumps(solution)) == solution
    placed = Counter(piece.object for packed in solution.containers for piece in packed.placements)
    left_out = Counter({row.object: row.count for row in solution.unplaced})
    assert placed + left_out == Counter(dict(enumerate(kind.count for kind in problem.objects)))
    unlimited = [kind for row, kind in enumerate(problem.containers) if problem.stock(row) is None]
    for row in left_out:
        assert not any(fits_alone(problem.objects[row], container) for container in unlimited)


def assert_bounds_hold(solutions):
    """No plan beats the bound that came with another, where both place the same pieces."""
    for one in solutions:
        for other in solutions:
            if one.problem.objective == "knapsack":
                assert other.value <= one.bound
            elif [row[:2] for row in one.unplaced] == [row[:2] for row in other.unplaced]:
                assert other.value >= one.bound


@pytest.mark.parametrize("seed", range(120))
def test_every_method_gives_a_sound_plan(seed):
    problem = random_problem(seed)
    solutions = [
        packing.solve(problem, threads=1 + seed % 2, seed=seed, iterations=ITERATIONS, method=method)
        for method in ("decode", "genetic", "auto")
    ]
    for solution in solutions:
        assert_sound(solution)
    assert_bounds_hold(solutions)


@pytest.mark.parametrize("seed", range(1000, 1080))
def test_locked_pieces_stay_and_the_rest_is_packed(seed):
    rng, problem = Random(seed), random_problem(seed)
    first = packing.solve(problem, method="decode")
    # What was loaded first stands on its own.
    locks = [
        Lock(packed.type, packed.placements[: rng.randint(1, len(packed.placements))], rng.random() < 0.3)
        for packed in rng.sample(first.containers, min(2, len(first.containers)))
    ]
    method = rng.choice(["decode", "genetic", "auto", "auto"])
    solution = packing.solve(replace(problem, locked=locks), threads=1, iterations=ITERATIONS, method=method)
    assert_sound(solution)
    for lock, packed in zip(locks, solution.containers, strict=False):
        assert set(lock.placements) <= set(packed.placements)


@pytest.mark.parametrize("seed", range(2000, 2020))
def test_a_solve_repeats_and_continuing_never_loses(seed):
    problem = random_problem(seed)
    first, second = (packing.solve(problem, threads=2, seed=seed, iterations=ITERATIONS) for _ in range(2))
    assert first.containers == second.containers
    continued = packing.solve(problem, threads=1, iterations=ITERATIONS // 10, start=first)
    assert_sound(continued)
    if problem.objective == "knapsack":
        assert continued.value >= first.value
    elif continued.unplaced == first.unplaced:
        assert continued.value <= first.value
