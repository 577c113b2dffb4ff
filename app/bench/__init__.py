"""Runs a set of instances and totals the results beside the published ones. Knows no Qt."""

from .running import Result, Settings, run_set
from .selection import select
from .totals import Totals, total_by_class
from .variants import VARIANTS

__all__ = ["VARIANTS", "Result", "Settings", "Totals", "run_set", "select", "total_by_class"]
