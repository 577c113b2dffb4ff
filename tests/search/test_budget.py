from math import inf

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
