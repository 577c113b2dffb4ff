"""Where patterns come from: a knapsack for bars, or a beam search for boxes."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from packing.search.patterns.pattern import Counts, Floats, Layouts, Pattern
from packing.search.run import Budget

# Gives a good pattern of a container type from what is left of one order, or None if nothing fits.
Packer = Callable[[int], Pattern | None]


class Offer(NamedTuple):
    patterns: list[Pattern]
    most: float  # no pattern of this source is worth more; infinite when it cannot tell


class Source(Protocol):
    layouts: Layouts

    def price(self, container: int, demand: Counts, values: Floats, least: float, budget: Budget) -> Offer:
        """Patterns within `demand` that are worth much under `values`. Only those over `least` matter."""

    def packer(self, demand: Counts, budget: Budget) -> Packer:
        """A packer for `demand`, which the caller lowers in place as it takes patterns."""
