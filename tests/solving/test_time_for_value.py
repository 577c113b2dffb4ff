"""How time is shared between fewer containers and an easier load."""

import pytest

from packing.grid.grid import Grid
from packing.search.decoder import decode_by_volume
from packing.search.run import Budget, Record, Run
from packing.solving import good_loads
from tests.cases.workloads import as_problem


@pytest.mark.parametrize(
    ("weight", "share"), [(1, good_loads.FOR_LARGE_STEPS), (90, good_loads.FOR_SMALL_STEPS)]
)
def test_goods_that_take_many_containers_for_their_volume_get_the_time_of_a_large_order(
    weight, share, monkeypatch
):
    problem = as_problem(
        {
            "containers": [{"size": [3000, 2000, 2000], "max_weight": 100}],
            "objects": [{"size": [400, 300, 200], "count": 40, "weight": weight}],
        }
    )
    run = Run(Record(Grid(problem).instance), Budget(iterations=100_000))

    def search(part):
        decode_by_volume(part)
        while part.budget.spend(100):
            pass
        part.record.unbeatable = not part.budget.stopped()

    monkeypatch.setattr(good_loads, "_reload", lambda *_: None)
    good_loads.with_good_loads(run, (), search)
    assert run.budget.progress == pytest.approx(share, abs=0.01)
