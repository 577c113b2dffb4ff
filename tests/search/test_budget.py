from math import inf

from packing.clock import CLOCK
from packing.search.run import Budget


def test_a_part_has_whole_iterations_and_spends_those_of_its_parent():
    whole = Budget(iterations=10)
    part = whole.part(0.25)
    assert (part.iterations_left, part.seconds_left) == (3, inf)
    assert part.spend(2) and not part.spend(1)
    assert whole.iterations_left == 7


def test_no_share_of_an_unlimited_budget_is_nothing():
    part = Budget().part(0)
    assert (part.iterations, part.seconds) == (0, 0)


def test_work_is_behind_once_it_lags_the_clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(CLOCK, "now", lambda: now[0])
    budget, unlimited = Budget(10), Budget(iterations=0)
    behind = []
    for now[0], done in ((3, 0), (7, 0.2), (7, 0.8), (11, 1)):
        behind.append(budget.is_behind(done))
        assert not unlimited.is_behind(done)
    assert behind == [False, True, False, True]
    assert Budget(0).is_behind(1) and Budget(stopped=lambda: True).is_behind(1)
