"""A user's program for release 1.0, using every public name and argument. It must never need a change."""

import threading
from dataclasses import replace
from decimal import Decimal

import instance_library
import packing
from packing import (
    Container,
    ContainerType,
    Decoder,
    InputError,
    Lock,
    ObjectType,
    PackedContainer,
    Placement,
    Problem,
    Solution,
)

van = ContainerType(
    size=[30, 20, 20],
    count=2,
    name="Van",
    cost=9.5,
    max_weight=99,
    trim=0,
    door=[20, 18],
    material="dry",
    comment="x",
)
crate = ObjectType(
    size=[10, 10, 7.5],
    count=4,
    name="Crate",
    rotation="upright",
    weight=2,
    value=1,
    max_load=9,
    floor_only=False,
    stop=1,
    material="dry",
    color="#26CF4C",
    comment="y",
)
piece = Placement(object=0, position=(0, 0, 0), size=(10, 10, Decimal("7.5")))
problem = Problem(
    containers=[van],
    objects=[crate, ObjectType([99, 1, 1], 3)],
    objective="cost",
    load_direction=[1, 2, 3],
    gap=0,
    support=1,
    guillotine=False,
    locked=[Lock(type=0, placements=[piece], closed=False)],
    name="Round",
    unit="cm",
    weight_unit="kg",
)
assert problem.dimension == 3

reported = []
first = packing.solve(problem, 0.0, 1, 0)
solution = packing.solve(
    problem=problem,
    time_limit=None,
    threads=1,
    seed=1,
    iterations=500,
    method="auto",
    start=first,
    on_improve=reported.append,
    stop=threading.Event(),
)
assert isinstance(solution, Solution)
assert solution.problem == problem
assert solution.bound <= solution.value == reported[-1].value == Decimal("9.5")
assert isinstance(solution.optimal, bool)
assert solution.seconds >= 0
assert solution.containers[0].type == 0
assert piece in solution.containers[0].placements
(left,) = solution.unplaced
assert (left.object, left.count, bool(left.reason)) == (1, 3, True)
for method in ("decode", "genetic"):
    assert packing.solve(problem, iterations=100, method=method).value == Decimal("9.5")

packing.write(solution, path="plan.json")
assert packing.read(path="plan.json") == problem
assert packing.read_solution(path="plan.json").containers == solution.containers
assert packing.check(solution=solution) == []
assert packing.check(replace(solution, containers=(PackedContainer(type=0, placements=(piece, piece)),)))

with open("parts.csv", "w") as table:  # noqa: PTH123
    table.write("Shelf,60,30,2\n")
parts = packing.read(
    "parts.csv", containers=[ContainerType([99, 99])], unit="cm", columns="name,length,width,count"
)
assert (parts.objects[0].size, parts.objects[0].count) == ((60, 30), 2)

try:
    Problem([ContainerType([5])], [ObjectType([0])])
    raise AssertionError("a size of 0 was accepted")
except InputError as error:
    assert isinstance(error, ValueError)
    assert (error.table, error.row, error.field, error.axis) == ("objects", 0, "size", 0)

bar = Container(size=[10], load_direction=[1])
number = bar.place(size=[4], position=bar.find(size=[4]))
assert [(space.position, space.size) for space in bar.potential_containers()] == [((4,), (6,))]
assert bar.placements[number].size == (4,)
bar.delete(number=number)
assert not bar.placements

assert "example/paper" in instance_library.names("example/")
decoder = Decoder(problem=instance_library.load("example/paper"), load_direction=[1, 2, 3])
string = decoder.largest_first()
turns = [0] * len(string)
assert decoder.turns(row=0) == [(20, 20, 20)]
step = decoder.steps(string=string, turns=turns)[0]
raw = decoder.decode(string=string, turns=turns)
assert (step.object, step.container, step.placement) == (3, 0, raw[0].placements[0])
scores = decoder.score(strings=[string], turns=[turns], threads=1)
assert scores.value[0] == len(raw) == decoder.solution(string=string, turns=turns).value
assert scores.unplaced.shape == scores.fitness.shape == (1,)
