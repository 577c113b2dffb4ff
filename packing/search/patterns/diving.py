"""From fractions to whole containers: fix a few patterns, solve again, and step back at a dead end."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from packing.search.patterns.master import TOLERANCE, Master
from packing.search.patterns.pattern import Layouts, Order, Pattern, Usage
from packing.search.run import Budget

SMALL_PROGRAM = (40, 500)  # rows and patterns up to which an integer program follows the dives


class Effort(NamedTuple):
    failures: int  # dead ends before giving up
    nodes: int = 0  # of the integer program that follows, if that is small
    root_rounds: float = inf  # of pricing, at the start
    step_rounds: float = inf  # and after each step


class _Node(NamedTuple):
    order: Order
    usage: Usage
    floor: float


def dive(
    master: Master, floor: float, upper: float, effort: Effort, random: np.random.Generator, budget: Budget
) -> Iterator[Usage]:
    """Ever better plans that cost less than `upper`, from a settled master whose cost is at least `floor`."""
    goal, layouts = master.goal, master.pricer.layouts
    gain = max(goal.step - 10 * TOLERANCE, 10 * TOLERANCE)
    root = _Node(master.order.copy(), [], floor)
    path, tried, failures = [root], set[Pattern](), 0
    while floor <= upper - gain and failures <= effort.failures:
        node = path[-1]
        paid = goal.cost(node.usage, np.zeros(1, np.int64))
        master.restrict(node.order)
        reached = master.settle(budget, node.floor - paid, upper - gain - paid, effort.step_rounds)
        if reached is None:
            return
        if paid + min(reached, master.cost) <= upper - gain:
            order = node.order.copy()
            chosen = _choose(master.used(), tried, failures > 0, random)
            if step := made(layouts, chosen, order):
                path[-1] = node._replace(floor=paid + reached)
                path.append(_Node(order, node.usage + step, paid + reached))
                continue
            if (cost := goal.cost(node.usage, order.demand)) <= upper - gain:
                upper = cost
                yield node.usage
        failures += 1
        depth = max(1, len(path) - 1 - int(random.integers(failures)))
        if depth < len(path):
            tried.add(path[depth].usage[-1][0])
        del path[depth:]

    rows, columns = np.count_nonzero(root.order.demand), len(master.patterns)
    is_small = rows <= SMALL_PROGRAM[0] and columns <= SMALL_PROGRAM[1]
    if effort.nodes and is_small and floor <= upper - gain and budget.spend():
        master.restrict(root.order)
        if usage := master.solve_whole(upper - gain, effort.nodes, budget):
            yield made(layouts, usage, root.order)


def made(layouts: Layouts, wishes: Usage, order: Order) -> Usage:
    """Take these patterns from `order`, cutting down the copies that would pass it."""
    usage = []
    for wish, wanted in wishes:
        while wanted and order.stock[wish.container] and (pattern := layouts.cut_down(wish, order.demand)):
            copies = min(wanted, order.repeats(pattern))
            order.take(pattern, copies)
            usage.append((pattern, copies))
            wanted -= copies
    return usage


def _choose(
    used: list[tuple[Pattern, float]], tried: set[Pattern], vary: bool, random: np.random.Generator
) -> Usage:
    """The copies that the program is sure of, or else one of the pattern that it uses most."""
    # The last whole copy of a repeated pattern waits: the remainder may need its pieces.
    sure = [(pattern, int(amount + TOLERANCE) - 1) for pattern, amount in used if amount >= 2 - TOLERANCE]
    if sure:
        return sure
    sure = [(pattern, 1) for pattern, amount in used if amount >= 1 - TOLERANCE and pattern not in tried]
    if sure and not (vary and random.random() < 0.5):
        return sure
    noise = random.random(len(used)) * (0.3 if vary else 0.01)
    ranks = [amount + luck - (pattern in tried) for (pattern, amount), luck in zip(used, noise, strict=True)]
    return [(used[int(np.argmax(ranks))][0], 1)] if used else []
