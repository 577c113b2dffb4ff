"""Runs a set of instances and totals the results beside the published ones. Knows no Qt."""

from app.bench.running import Result, Settings, run_set
from app.bench.selection import select
from app.bench.totals import Totals, total_by_class
from app.bench.variants import VARIANTS

__all__ = ["VARIANTS", "Result", "Settings", "Totals", "run_set", "select", "total_by_class"]
