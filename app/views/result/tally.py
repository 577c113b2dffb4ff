"""How many warnings a whole plan has, counted in the background."""

from PySide6.QtCore import QObject, Signal

from packing import Solution

from ..parts.background import Latest
from ..scene.facts import judge, shipment_of


class WarningTally(QObject):
    counted = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.job = Latest(self)
        self._solution: Solution | None = None
        self._count: int | None = None

    def of(self, solution: Solution) -> int | None:
        """None until `counted` is sent."""
        if solution.problem.dimension != 3:
            return 0
        if solution is not self._solution:
            self._solution, self._count = solution, None
            self.job.run(lambda: self._work(solution), self._take)
        return self._count

    def _work(self, solution: Solution) -> int:
        shipment, count = shipment_of(solution), 0
        for packed in solution.containers:
            if solution is self._solution:  # or else nobody waits for the answer
                count += sum(each.is_warning for each in judge(shipment, packed))
        return count

    def _take(self, count: int) -> None:
        self._count = count
        self.counted.emit()
