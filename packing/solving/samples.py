"""Small jobs that between them call every kernel in every form."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from packing.grid.grid import Grid
from packing.grid.plan import Load
from packing.model.problem import ContainerType, ObjectType, Problem
from packing.research import Container
from packing.search.beam import Filler, beam_search
from packing.search.beam.library import Library
from packing.search.complete import search_completely
from packing.search.finishing import finish_loads
from packing.search.local import empty_last
from packing.search.run import Budget, Record, Run
from packing.solving.solve import solve
from packing.space.boxes import FORMS
from packing.space.catalogue import catalogue_of
from packing.space.listing import potential_containers


class Form(NamedTuple):
    """What puts a problem into one form of `space.boxes`, and makes it plain or not."""

    dimension: int = 3
    scale: int = 1
    ruled: bool = False

    def problem(
        self, room: tuple[int | None, ...], count: int, sides: tuple[int, ...], **rules: Any
    ) -> Problem:
        """Boxes with these sides, in a room that is one deep along any further axes."""
        further = (1,) * (self.dimension - 3)
        sizes = [
            [(sides[(row + 2 * axis) % len(sides)] + axis) * self.scale - 1 for axis in range(len(room))]
            for row in range(len(sides))
        ]
        objects = [
            ObjectType((*size, *further), count, rotation="none" if further else "any") for size in sizes
        ]
        return Problem(
            [ContainerType((*(side and side * self.scale for side in room), *further))], objects, **rules
        )

    def boxes(self, count: int = 9, **rules: Any) -> Problem:
        return self.problem((20, 20, 20), count, (5, 8, 10, 12, 14), **{"support": int(self.ruled), **rules})


def samples(*, ruled_first: bool = False) -> list[partial[None]]:
    """The most wanted first. The decoder and the beam come late, since a solve that waits compiles those."""
    usual = (_make_blocks, _move_pieces, _finish, _fill_by_blocks, _decode)
    in_few_dimensions = (_load_by_hand, _cut_sheets, _cut_bars, _stack, _fill_sheets, _cut_in_stages)
    rarer = (_evolve, _search_a_handful, _use_the_papers_container)
    first, second = Form(ruled=ruled_first), Form(ruled=not ruled_first)
    wide = [Form(axes // 2 + 1, 1 if integer is np.int32 else 2**27) for axes, integer, _ in FORMS[1:]]
    jobs = [(first, usual), (second, usual), (Form(), in_few_dimensions), (first, rarer), (second, rarer)]
    jobs += [(form, (*usual, *in_few_dimensions * (form.dimension == 3), *rarer)) for form in wide]
    return [partial(sample, form) for form, chosen in jobs for sample in chosen]


def _one_to_a_container(problem: Problem) -> Run:
    """A run with a first plan that no kernel made."""
    record = Record(Grid(problem).instance)
    origin = np.zeros((1, problem.dimension), np.int64)
    firsts = record.instance.first_turn[:-1].repeat(record.instance.demand)
    record.offer(tuple(Load(0, np.array([turn]), origin) for turn in firsts))
    return Run(record, Budget(iterations=100))


def _make_blocks(form: Form) -> None:
    instance = Grid(form.boxes(2)).instance
    Library(instance, catalogue_of(instance), 0).rich(Budget(), 1000)


def _move_pieces(form: Form) -> None:
    empty_last(_one_to_a_container(form.boxes()))


def _finish(form: Form) -> None:
    run = _one_to_a_container(form.boxes(support=int(form.dimension == 3)))
    finish_loads(run.instance, run.record.plan)


def _fill_by_blocks(form: Form) -> None:
    run = _one_to_a_container(form.boxes(objective="knapsack"))
    beam_search(Run(Record(run.instance), Budget(iterations=10_000)))
    Filler(run.instance, 0).fill(
        run.instance.demand, run.instance.values, run.budget, fixed=run.record.plan[0]
    )


def _decode(form: Form) -> None:
    problem = form.boxes()
    potential_containers(problem, solve(problem, method="decode").containers[0])
    solve(problem, iterations=150_000, threads=1)


def _load_by_hand(form: Form) -> None:
    problem = form.boxes(unit="cm")
    solve(replace(problem, objects=[replace(kind, weight=20) for kind in problem.objects]), iterations=30_000)


def _stack(form: Form) -> None:
    many = form.boxes(30, support=1)
    routed = [replace(kind, stop=1 + row % 2) for row, kind in enumerate(many.objects)]
    for problem in (many, replace(many, objects=routed)):
        solve(problem, iterations=0, threads=1)


def _cut_bars(form: Form) -> None:
    solve(form.problem((150,), 7, tuple(range(32, 80, 4))), iterations=150_000, threads=1)


def _cut_sheets(form: Form) -> None:
    solve(form.problem((150, 110), 9, (23, 31, 37, 47), guillotine=True), iterations=50_000, threads=1)


def _fill_sheets(form: Form) -> None:
    solve(
        form.problem((100, None), 1, tuple(range(11, 70, 2)), objective="strip"),
        iterations=150_000,
        threads=1,
    )
    of_one_size = [ObjectType((8, 3), 57, rotation="any")]
    solve(Problem([ContainerType((49, 28))], of_one_size, objective="knapsack"), iterations=50_000, threads=1)


def _cut_in_stages(form: Form) -> None:
    sheet = form.problem((150, 110), 2, (23, 31, 37, 47), objective="knapsack", guillotine=True, stages=2)
    solve(replace(sheet, objects=sheet.objects * 3), iterations=5000, threads=1)


def _evolve(form: Form) -> None:
    solve(form.boxes(), method="genetic", iterations=1000, threads=1)


def _search_a_handful(form: Form) -> None:
    """By itself, since any other search might solve so few pieces first."""
    handful = form.problem((20, 20, 20), 1, (5, 8, 10), support=int(form.dimension == 3))
    search_completely(Run(Record(Grid(handful).instance), Budget(iterations=10_000)))


def _use_the_papers_container(form: Form) -> None:
    container = Container((20 * form.scale,) * form.dimension)
    container.delete(container.place((1,) * form.dimension, (0,) * form.dimension))
