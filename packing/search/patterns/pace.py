"""Fitting a pass over many containers into the time that is left."""

from math import inf

from packing.search.run import Budget

WIDER_COSTS = 2.0  # times as much, a beam of twice the width
MARGIN = 1.4  # on the fills that a pass still needs


class Pace:
    """The widest beam with which a pass still ends within its budget. One that is cut short is lost."""

    def __init__(self, widest: int, budget: Budget) -> None:
        self._widest, self._width, self._budget = widest, widest, budget
        self._began = inf

    def next_width(self, fills_left: float) -> int:
        now = self._budget.progress
        if now > self._began:
            needed, left = (now - self._began) * (MARGIN * fills_left + 1), 1 - now
            if needed > left:
                self._width //= 2
            elif needed * WIDER_COSTS < left:
                self._width = min(2 * self._width or 1, self._widest)
        self._began = now
        return self._width
