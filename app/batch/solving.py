"""What a worker does: from an order to its line of output."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import NamedTuple, Protocol

import packing
from packing import ContainerType, InputError, Problem, Solution
from packing.formats import document, json_text
from packing.model.numbers import Number, as_text

from .spool import Order, OrderId

# The default effort for one order. A third of it loses a cheaper carton twice as often; more buys little.
ITERATIONS_PER_PIECE = 300


class Orders(Protocol):
    def problem(self, order: Order) -> Problem: ...

    def take_notes(self) -> list[tuple[str, str]]: ...


@dataclass(frozen=True)
class Effort:
    iterations: int | None = None
    time_limit: float | None = None
    seed: int = 0


@dataclass(frozen=True)
class Job:
    orders: Orders
    fingerprint: str
    effort: Effort


class Used(NamedTuple):
    """One container of a plan, as the summary counts it."""

    label: str
    cost: Number | None
    fill: float


class Outcome(NamedTuple):
    id: OrderId
    line: bytes
    error: str = ""
    used: Sequence[Used] = ()
    left_out: int = 0
    notes: Sequence[tuple[str, str]] = ()


def solve_orders(job: Job, orders: Sequence[Order]) -> list[Outcome]:
    return [solve_order(job, order) for order in orders]


def solve_order(job: Job, order: Order) -> Outcome:
    try:
        solution = solve_with(job.orders.problem(order), job.effort)
        line = document.dumps(solution, one_line=True, extra={"order": order.id, "batch": job.fingerprint})
        return solved(order.id, f"{line}\n".encode(), solution)._replace(notes=job.orders.take_notes())
    except InputError as error:
        return failed(order.id, str(error))
    except ImportError:
        raise  # a broken installation is no fault of the order's
    except Exception as error:
        return failed(order.id, f"Orthopack itself failed, with {type(error).__name__}: {error}")


def solve_with(problem: Problem, effort: Effort) -> Solution:
    iterations = effort.iterations
    if iterations is None and effort.time_limit is None:
        iterations = ITERATIONS_PER_PIECE * sum(item.count for item in problem.objects)
    return packing.solve(problem, effort.time_limit, 1, effort.seed, iterations=iterations)


def solved(name: OrderId, line: bytes, solution: Solution) -> Outcome:
    used = []
    for packed in solution.containers:
        container = solution.problem.containers[packed.type]
        room = prod([float(solution.value if side is None else side) for side in container.size])
        volume = sum([prod(map(float, piece.size)) for piece in packed.placements])
        used.append(Used(_label(container), container.cost, volume / room))
    wanted = solution.problem.objective != "knapsack"
    return Outcome(name, line, used=used, left_out=wanted * sum(row.count for row in solution.unplaced))


def failed(name: OrderId, error: str) -> Outcome:
    return Outcome(name, f"{json_text.inline({'order': name, 'error': error})}\n".encode(), error)


def _label(container: ContainerType) -> str:
    return container.name or " × ".join("open" if side is None else as_text(side) for side in container.size)
