"""Guards on density, limited by iterations. Each limit is a little looser than what the search reaches."""

from dataclasses import replace
from math import prod
from random import Random

import pytest

import packing
from instance_library import generators
from instance_library.presets import preset
from packing import ContainerType, ObjectType, Problem


def total(problems, iterations):
    return sum(packing.solve(problem, threads=1, iterations=iterations).value for problem in problems)


def test_boxes():
    assert total([generators.mpv(class_, 100, 1) for class_ in range(1, 9)], 150_000) <= 183


@pytest.mark.parametrize(("guillotine", "most"), [(False, 155), (True, 156)])
def test_sheets(guillotine, most):
    problems = [generators.bin2d(class_, 80, number) for class_ in (3, 5, 7, 10) for number in (1, 2)]
    assert total([replace(problem, guillotine=guillotine) for problem in problems], 100_000) <= most


def test_strips():
    assert total([generators.strip(class_, 60, 1) for class_ in (3, 4, 6, 10)], 200_000) <= 2322


@pytest.mark.parametrize(("support", "least"), [(0, 0.956), (1, 0.939)])
def test_container_loads(support, least):
    problems = [replace(generators.br(class_, 1), support=support) for class_ in (2, 5, 7)]
    assert total(problems, 200_000) / (3 * prod(problems[0].containers[0].size)) >= least


def test_a_long_cut_list():
    random = Random(1)
    parts = [ObjectType((random.randint(200, 1600), random.randint(100, 800))) for _ in range(700)]
    assert total([Problem([ContainerType((2800, 2070))], parts, guillotine=True, gap=4)], 300_000) <= 51


@pytest.mark.parametrize(("name", "least"), [("20ft", 11), ("40ft", 24), ("trailer", 33)])
def test_pallets_on_a_floor(name, least):
    pallets = ObjectType((1200, 800, 1800), 40, rotation="upright", floor_only=True, value=1)
    assert total([Problem([preset(name)], [pallets], objective="knapsack")], 5000) >= least
