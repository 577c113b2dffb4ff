"""What a run adds up to."""

from collections import Counter
from dataclasses import dataclass, field

from packing.model.numbers import EXACT, Number

from .solving import Outcome

_ERRORS_KEPT = 5


@dataclass
class TypeTotals:
    count: int = 0
    cost: Number | None = None
    fills: float = 0

    @property
    def mean_fill(self) -> float:
        return self.fills / self.count if self.count else 0

    def add(self, cost: Number | None, fill: float) -> None:
        self.count += 1
        self.fills += fill
        if cost is not None:
            self.cost = EXACT.add(self.cost or 0, cost)


@dataclass
class Totals:
    orders: int = 0  # in the input
    done: int = 0
    resumed: int = 0  # of those done, by an earlier run
    bad: int = 0
    incomplete: int = 0  # with pieces left out
    first_errors: list[str] = field(default_factory=list)
    by_type: dict[str, TypeTotals] = field(default_factory=dict)
    overall: TypeTotals = field(default_factory=TypeTotals)
    first_notes: dict[str, str] = field(default_factory=dict)
    noted_orders: Counter[str] = field(default_factory=Counter)

    def add(self, outcome: Outcome) -> None:
        self.done += 1
        self.incomplete += bool(outcome.left_out)
        if outcome.error:
            self.bad += 1
            if len(self.first_errors) < _ERRORS_KEPT:
                self.first_errors.append(f"{outcome.id}: {outcome.error}")
        for label, cost, fill in outcome.used:
            self.by_type.setdefault(label, TypeTotals()).add(cost, fill)
            self.overall.add(cost, fill)
        for kind, note in outcome.notes:
            self.first_notes.setdefault(kind, note)
            self.noted_orders[kind] += 1
