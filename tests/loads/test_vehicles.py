import pytest

from instance_library.presets import PRESETS, preset
from packing import ObjectType, Obstacle, Problem
from packing.plans.loads.axles import distribution_curve, greatest_weight, legs
from packing.plans.loads.cargo import Cargo
from packing.plans.loads.gaps import BETWEEN, HIGH_WALL, LOW_WALL, gaps
from tests.loads.plans import load

LORRY = {
    "axles": [{"position": -1000, "empty": 3000, "max": 5000}, {"position": 4000, "empty": 2000, "max": 8000}]
}


def test_axle_loads_follow_the_round():
    pieces = [
        ((x, 0, 0), (1000, 800, 800), {"weight": 1000, "stop": stop}) for x, stop in ((0, 5), (5000, 2))
    ]
    plan = load(*pieces, container=LORRY)
    assert legs(plan.problem, plan.containers[0]) == [
        (0, 2000, 3000, (3400, 3600)),
        (2, 1000, 500, (3700, 2300)),
    ]


def test_a_kingpin_hands_its_share_to_the_tractor():
    trailer = preset("semi-trailer")
    container = {"size": trailer.size, "axles": trailer.axles, "kingpin": trailer.kingpin}
    plan = load(((4900, 0, 0), (1000, 800, 800), {"weight": 12000}), container=container)
    assert legs(plan.problem, plan.containers[0])[0].loads == (5306 + 1000, 3415 + 5000, 5329 + 6000)


def test_the_curve_is_set_by_the_front_axle_the_payload_the_rear_axle_and_lifting():
    lorry = load(((0, 0, 0), (1, 1, 1)), container={**LORRY, "max_weight": 7000}).problem.containers[0]
    weights = [greatest_weight(lorry, at) for at in (0, 3000, 5000, -6000)]
    assert weights == pytest.approx([2500, 7000, 5000, 1000])


def gaps_of(*pieces, **options):
    plan = load(*pieces, **options)
    return [gap[:4] for gap in gaps(Cargo(plan.problem, plan.containers[0]))]


def test_gaps_are_joined_and_measured():
    rows = [((x, y, 0), (1200, 1000, 900)) for x in (400, 1600, 3100) for y in (0, 1000)]
    assert gaps_of(*rows) == [
        (0, LOW_WALL, 400, 400),
        (0, BETWEEN, 300, 300),
        (0, HIGH_WALL, 1700, 1700),
        (1, HIGH_WALL, 400, 400),
        (1, HIGH_WALL, 400, 400),
    ]


def test_a_tight_load_an_obstacle_and_a_pallet_leave_no_gap():
    assert gaps_of(((150, 150, 0), (5700, 2100, 900))) == []
    arch = {"obstacles": [Obstacle((2000, 2000, 0), (900, 400, 300))]}
    assert gaps_of(((0, 0, 0), (6000, 2000, 900)), container=arch) == []
    assert gaps_of(((0, 0, 0), (300, 300, 300)), container={"size": (1200, 800, 1500)}) == []


@pytest.mark.parametrize("name", ["van", "lorry", "semi-trailer", "53ft"])
@pytest.mark.parametrize("units", [("mm", "kg"), ("in", "lb"), ("m", "t"), ("ft", "kg")])
def test_a_vehicle_can_carry_its_payload_in_any_units(name, units):
    kind = preset(name, *units)
    problem = Problem([kind], [ObjectType((1, 1, 1))], unit=units[0], weight_unit=units[1])
    most = max(weight for _, weight in distribution_curve(problem.containers[0], float(kind.size[0])))
    assert most == float(kind.max_weight)
    assert len(kind.obstacles) == len(PRESETS[name].obstacles)


def test_the_us_trailer_has_round_figures_in_its_own_units():
    trailer = preset("53ft", "in", "lb")
    assert (trailer.size, trailer.kingpin) == ((630, 100, 110), 36)
    assert [axle.max for axle in trailer.axles] == [12000, 34000, 34000]
