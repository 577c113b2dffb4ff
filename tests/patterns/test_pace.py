"""Passes over many containers use their budget, and end within it."""

import pytest

from packing.grid.grid import Grid
from packing.search.patterns import first_patterns, pack_patterns
from packing.search.patterns.beam_source import BeamSource
from packing.search.patterns.pace import Pace
from packing.search.run import Budget, Record, Run
from tests.cases.workloads import workload

FILLS, WIDEST = 50, 16


def widths_of_a_pass(budget):
    pace, widths = Pace(WIDEST, budget), []
    for done in range(FILLS):
        widths.append(pace.next_width(FILLS - done))
        budget.spend(50 + 100 * widths[-1])
    return widths


@pytest.mark.parametrize("iterations", [8000, 20_000, 50_000])
def test_a_pass_that_is_too_wide_narrows_and_ends_in_time(iterations):
    budget = Budget(iterations=iterations)
    widths_of_a_pass(budget)
    assert 0.8 * iterations < budget.spent <= iterations


@pytest.mark.parametrize("budget", [Budget(), Budget(iterations=10**6)])
def test_a_pass_with_time_to_spare_keeps_its_width(budget):
    assert set(widths_of_a_pass(budget)) == {WIDEST}


def test_a_second_round_goes_on_at_the_width_that_the_first_reached(monkeypatch):
    record, widths, packer = Record(Grid(workload("pallets-5000", 1)).instance), [], BeamSource.packer
    first_patterns(Run(record))
    pack_patterns(Run(record, Budget(iterations=30_000)))
    monkeypatch.setattr(
        BeamSource, "packer", lambda source, *more: widths.append(source.width) or packer(source, *more)
    )
    pack_patterns(Run(record, Budget(iterations=1000)))
    assert widths[0] > 0
