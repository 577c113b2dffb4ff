import pytest

from packing import InputError, check, solve
from packing.plans.editing import has_half_locked_load
from tests.cases.dock_problems import dock_problem, with_some_locked


@pytest.mark.parametrize("seed", range(36))
def test_all_rules_together_give_valid_plans(seed):
    """A plan that fails validation inside `solve` would show as a warning, which is an error here."""
    problem = dock_problem(seed)
    solution = solve(problem, iterations=(0, 3000, 25_000)[seed % 3], threads=1, seed=seed)
    assert check(solution) == []
    if seed % 2:
        again = solve(problem, iterations=3000, threads=1, start=solution)
        assert check(again) == []
        if problem.objective == "knapsack":
            assert solution.value <= again.value <= solution.bound
        elif not solution.unplaced:
            assert not again.unplaced and solution.bound <= again.value <= solution.value
    elif solution.containers:
        locked = with_some_locked(solution, seed)
        try:
            assert check(solve(locked, iterations=3000, threads=1)) == []
        except InputError as error:  # half a load may need just its other half, which is not always found
            assert "complete locked container" in str(error) and not locked.locked[0].closed
            assert has_half_locked_load(locked)
