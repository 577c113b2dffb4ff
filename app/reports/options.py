"""What a user may choose about a report."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from packing import InputError, PackedContainer, Solution

Paper = Literal["A4", "Letter"]
Progress = Callable[[int, int], None]  # pages done, pages in all


@dataclass(frozen=True, kw_only=True)
class ReportOptions:
    paper: Paper = "A4"
    labels: bool = False  # PDF: add a label for every piece
    totals: bool = False  # CSV: a row for each container, not for each piece
    container: int | None = None  # only this one, from 1

    def chosen(self, solution: Solution) -> list[tuple[int, PackedContainer]]:
        """The containers to report on, with their numbers."""
        numbered = list(enumerate(solution.containers, 1))
        if self.container is None:
            return numbered
        if not 1 <= self.container <= len(numbered):
            raise InputError(f"There is no container {self.container}: the plan uses {len(numbered)}.")
        return [numbered[self.container - 1]]
