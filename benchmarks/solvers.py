"""Orthopack and its rivals behind one call. Every plan is checked here, whoever made it."""

import json
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

import packing
from packing import Problem
from packing.model.turns import placed_turns

ORTHOPACK = "orthopack"
THREADS = 2
_PATIENCE = 60  # seconds past its limit, after which a rival is taken to hang


class Outcome(NamedTuple):
    value: float
    seconds: float
    bound: float = 0
    optimal: bool = False
    fault: str = ""


@dataclass(frozen=True)
class Solvers:
    rivals: Path | None = None  # a virtual environment with packingsolver, rectpack and py3dbp
    checker: Path | None = None  # a script that takes a solved document and fails if it is invalid
    seed: int = 0

    def able_to_solve(self, problem: Problem) -> list[str]:
        unstated = problem.support or (
            not problem.guillotine and any(row.obstacles for row in problem.containers)
        )
        if self.rivals is None or unstated:
            return [ORTHOPACK]
        one_rule = {row.rotation for row in problem.objects} in ({"none"}, {"any"})
        simple = (
            {2: ["rectpack"], 3: ["py3dbp"]}
            if problem.objective == "bins" and one_rule and not problem.stages
            else {}
        )
        return [ORTHOPACK, "packingsolver", *simple.get(problem.dimension, [])]

    def run(self, solver: str, problem: Problem, seconds: float, enough: float | None = None) -> Outcome:
        """Orthopack is stopped once it has a plan as good as `enough`."""
        return (
            self._orthopack(problem, seconds, enough)
            if solver == ORTHOPACK
            else self._rival(solver, problem, seconds)
        )

    def warm_up(self, problem: Problem) -> None:
        """Load the kernels for this shape of problem, just as a rival is imported before its clock starts."""
        packing.solve(problem, 0.5, THREADS)

    def _orthopack(self, problem: Problem, seconds: float, enough: float | None) -> Outcome:
        stop = threading.Event()

        def stop_at_enough(found: packing.Solution) -> None:
            is_knapsack = problem.objective == "knapsack"
            if found.value >= enough if is_knapsack else found.value <= enough and not found.unplaced:
                stop.set()

        started, watcher = time.perf_counter(), None if enough is None else stop_at_enough
        solution = packing.solve(problem, seconds, THREADS, self.seed, on_improve=watcher, stop=stop)
        taken = time.perf_counter() - started
        faults = packing.check(solution)
        if solution.unplaced and problem.objective != "knapsack":
            faults.append("pieces are left out")
        if self.checker:
            with tempfile.TemporaryDirectory() as folder:
                packing.write(solution, plan := Path(folder, "plan.json"))
                checked = subprocess.run([sys.executable, self.checker, plan], capture_output=True, text=True)
            if checked.returncode:
                faults.append(checked.stdout + checked.stderr)
        return Outcome(
            float(solution.value), taken, float(solution.bound), solution.optimal, "; ".join(faults)
        )

    def _rival(self, solver: str, problem: Problem, seconds: float) -> Outcome:
        assert self.rivals is not None
        job = _job(problem, seconds)
        command = [self.rivals / "bin/python", "-I", Path(__file__).with_name("rival_worker.py"), solver]
        try:
            done = subprocess.run(
                command, input=json.dumps(job), capture_output=True, text=True, timeout=seconds + _PATIENCE
            )
        except subprocess.TimeoutExpired:
            return Outcome(0, seconds + _PATIENCE, fault="no answer")
        if done.returncode:
            return Outcome(0, 0, fault=f"status {done.returncode}: {done.stderr.strip()[-200:]}")
        answer = json.loads(done.stdout.splitlines()[-1])
        return Outcome(_value(job, answer["plan"]), answer["seconds"], fault=_fault(job, answer["plan"]))


def _job(problem: Problem, seconds: float) -> dict[str, Any]:
    pieces = sum(row.count for row in problem.objects)
    long_enough = sum(max(row.size) * row.count for row in problem.objects)
    return {
        "objective": problem.objective,
        "guillotine": problem.guillotine,
        "stages": problem.stages,
        "first_cut": problem.first_cut,
        "may_turn": any(row.rotation != "none" for row in problem.objects),
        "seconds": seconds,
        "containers": [
            {
                "size": [side or long_enough for side in row.size],
                "count": problem.stock(index) or pieces,
                "cost": row.price,
                "defects": [[*one.position, *one.size] for one in row.obstacles],
            }
            for index, row in enumerate(problem.containers)
        ],
        "objects": [
            {
                "size": row.size,
                "count": row.count,
                "value": row.worth,
                "turns": list(placed_turns(problem, at)),
            }
            for at, row in enumerate(problem.objects)
        ],
    }


def _value(job: dict[str, Any], plan: list[Any]) -> float:
    pieces = [piece for _, contents in plan for piece in contents]
    if job["objective"] == "knapsack":
        return sum(job["objects"][row]["value"] for row, _, _ in pieces)
    if job["objective"] == "strip":
        return max((position[-1] + size[-1] for _, position, size in pieces), default=0)
    return sum(job["containers"][type_]["cost"] if job["objective"] == "cost" else 1 for type_, _ in plan)


def _fault(job: dict[str, Any], plan: list[Any]) -> str:
    """Geometry and counts only: unlike Orthopack, a rival may leave boxes hanging in the air."""
    if not plan:
        return "no plan in time"
    placed = Counter(row for _, contents in plan for row, _, _ in contents)
    for index, row in enumerate(job["objects"]):
        if placed[index] > row["count"] or (placed[index] < row["count"] and job["objective"] != "knapsack"):
            return f"{placed[index]} of {row['count']} pieces of row {index + 1} placed"
    for type_, contents in plan:
        walls = job["containers"][type_]["size"]
        for row, position, size in contents:
            if tuple(size) not in job["objects"][row]["turns"]:
                return "a forbidden turn"
            if any(at < 0 or at + side > wall for at, side, wall in zip(position, size, walls, strict=True)):
                return "a piece outside its container"
        for (_, *a), (_, *b) in combinations(contents, 2):
            if all(p < q + t and q < p + s for p, s, q, t in zip(*a, *b, strict=True)):
                return "an overlap"
    return ""


def capacity(problem: Problem) -> float:
    return prod(float(side) for side in problem.containers[0].size if side is not None)
