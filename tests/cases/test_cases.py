"""Small problems that other packing tools get wrong, each with a result known to be attainable."""

import json
from pathlib import Path

import pytest

import packing

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "expected.json").read_text(encoding="utf-8"))
ITERATIONS = 100_000


@pytest.mark.parametrize("name", EXPECTED)
def test_the_known_result_is_reached(name):
    expected, problem = EXPECTED[name], packing.read(HERE / "problems" / name)
    solution = packing.solve(problem, threads=1, iterations=ITERATIONS)
    assert packing.check(solution) == []
    assert len(solution.containers) <= expected["containers_at_most"]
    assert sum(len(packed.placements) for packed in solution.containers) >= expected["placed_at_least"]
    cost = sum(problem.containers[packed.type].price for packed in solution.containers)
    assert cost <= expected.get("cost_at_most", cost)
