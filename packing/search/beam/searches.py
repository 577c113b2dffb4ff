"""The beam as a search of its own: for one knapsack, and for a strip."""

from dataclasses import replace

import numpy as np

from packing.grid.plan import Load, load_extent
from packing.search.beam.filler import Filler
from packing.search.run import Budget, Run

TRIALS_A_WIDTH = 5  # lengths of a strip tried by bisection before the beam widens
WIDEST_FOR_STRIPS = 1024


def beam_search(run: Run) -> None:
    """Pack the most value into one container, of the first type in stock."""
    instance = run.instance
    container = int(np.argmax(instance.stock > 0))
    budget = _until_proven(run)
    Filler(instance, container).fill(
        instance.demand,
        instance.values,
        budget,
        threads=run.threads,
        seed=run.seed,
        on_better=lambda load: run.record.offer((load,)),
    )
    run.budget.spend(budget.spent)


def beam_strip(run: Run) -> None:
    """Shorten a strip: pack everything into trial lengths, by bisection, with ever wider beams."""
    instance, axis = run.instance, run.instance.open_axis
    assert axis is not None
    if not instance.pieces:
        return
    budget, volumes, room = _until_proven(run), np.array(instance.volumes, float), instance.room[0].copy()

    def offer(load: Load) -> bool:
        if len(load.turns):
            run.record.offer((load,))
        return len(load.turns) == instance.pieces

    open_filler = Filler(instance, 0)
    offer(open_filler.fill(instance.demand, volumes, budget, width=0))
    if run.record.plan:
        # Blocks longer than the best strip are of no use. Where pieces are left out, more length may help.
        if not run.record.score.left_out:
            room[axis] = load_extent(instance, run.record.plan[0])[axis]
        filler = Filler(replace(instance, room=room[None].copy()), 0)
        shortest = max(
            -(-instance.total_volume * int(room[axis]) // filler.instance.room_volumes[0]), run.record.bound
        )
        width = 0
        while budget.spend() and width <= WIDEST_FOR_STRIPS:
            too_short = int(shortest) - 1
            for _ in range(TRIALS_A_WIDTH if width else 4 * TRIALS_A_WIDTH):
                if run.record.score.left_out:
                    offer(filler.fill(instance.demand, volumes, budget, width=width, threads=run.threads))
                    break
                if run.record.score.value - too_short < 2 or not budget.spend():
                    break
                room[axis] = (too_short + run.record.score.value + 1) // 2
                load = filler.fill(
                    instance.demand, volumes, budget, width=width, threads=run.threads, room=room
                )
                if len(load.turns) == instance.pieces:
                    offer(load)
                else:
                    too_short = int(room[axis])
            width = 2 * width or 1
    run.budget.spend(budget.spent)


def _until_proven(run: Run) -> Budget:
    budget = run.budget
    return Budget(budget.seconds_left, budget.iterations_left, lambda: budget.stopped() or run.record.proven)
