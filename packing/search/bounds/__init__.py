"""Proven limits on what any plan can reach. `docs/methods/bounds.md` gives the arguments."""

from packing.grid.instance import Instance
from packing.search.bounds.quick import quick_bound
from packing.search.run import Budget

__all__ = ["quick_bound", "strong_bound"]


def strong_bound(instance: Instance, budget: Budget, target: float) -> int:
    """A bound as `quick_bound` gives, and never a weaker one. The work ends once it reaches `target`."""
    from packing.search.bounds import strong  # it loads Numba and HiGHS, which the quick bound must not

    return strong.strong_bound(instance, budget, target)
