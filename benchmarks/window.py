"""How soon the window is up, and how long input waits while it solves or while a long table is edited.

    xvfb-run -a -s "-screen 0 1600x1000x24" python -m benchmarks.window [--fresh]

Start-up is timed from outside, from launching `python -m app` to the end of the window's first paint.
For latency, a timer asks the event loop for attention every 5 ms, as input would; the figure is the
longest that it waited. The CPU time of the window's thread in any one wait holds up better on a busy
machine. `--fresh` also times the first plan with an empty kernel cache.
"""

import argparse
import os
import runpy
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).parents[1]
STARTS = 5
SEARCH_SECONDS = 3
TICK_MS = 5
PAGES_TURNED = 4


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fresh", action="store_true")
    parser.add_argument("--inside", choices=("start", "first-plan", "latency"), help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.inside:
        inside(arguments.inside)
        return
    # An install has Python's bytecode compiled. A launch that is not counted sees to that here.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ.setdefault("PYTHONPYCACHEPREFIX", str(Path(tempfile.gettempdir(), "orthopack-bytecode")))
    subprocess.run([sys.executable, "-m", "packing.warmup"], cwd=ROOT, check=True)
    launch("start")
    starts = [launch("start") for _ in range(STARTS)]
    print(f"Window up: median {statistics.median(starts):.2f} s, slowest {max(starts):.2f} s of {STARTS}")
    launch("latency")
    if arguments.fresh:
        with tempfile.TemporaryDirectory() as cache:
            seconds = launch("first-plan", ORTHOPACK_CACHE=cache)
        print(f"First plan after a fresh install: {seconds:.1f} s from launch")


def launch(task: str, **variables: str) -> float:
    """Seconds until the window says that it is ready. What else it says is passed on."""
    with tempfile.TemporaryDirectory() as home:
        environment = {**os.environ, "XDG_DATA_HOME": home, "PYTHONPATH": str(ROOT), **variables}
        command = [sys.executable, "-m", "benchmarks.window", "--inside", task]
        began, ready = time.perf_counter(), None
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
            for line in process.stdout:
                if line == "ready\n":
                    ready = time.perf_counter() - began
                else:
                    print(line, end="", flush=True)
    if ready is None:
        sys.exit(f"The window failed in {task}.")
    return ready


def inside(task: str) -> None:
    """Run the real program, and take over once its window is on screen."""
    from PySide6.QtCore import QTimer
    from PySide6.QtTest import QTest

    from app.window import application

    begin = application._begin

    def take_over(window, path):
        begin(window, path)
        QTimer.singleShot(0, lambda: measure(window))

    def measure(window):
        try:
            window.errors.uninstall()
            QTest.qWaitForWindowExposed(window)
            window.repaint()
            {"start": lambda _: None, "first-plan": first_plan, "latency": latency}[task](window)
            print("ready", flush=True)
        finally:
            window.document.start(window.welcome)
            window.close()

    application._begin = take_over
    sys.argv = ["orthopack"]
    runpy.run_module("app", run_name="__main__")


def waits(action: Callable[[], object], done: Callable[[], object]) -> str:
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    loop, ticks, worked = QEventLoop(), [time.perf_counter()], [time.thread_time()]

    def tick():
        ticks.append(time.perf_counter())
        worked.append(time.thread_time())
        if len(ticks) > 10 and done():
            loop.quit()

    timer = QTimer(interval=TICK_MS, timerType=Qt.TimerType.PreciseTimer, timeout=tick)
    timer.start()
    QTimer.singleShot(0, action)
    loop.exec()
    timer.stop()
    gaps = sorted(1000 * (after - before) for before, after in pairwise(ticks))
    cpu = 1000 * max(after - before for before, after in pairwise(worked))
    long = sum(gap > 100 for gap in gaps)
    return f"longest wait {gaps[-1]:.0f} ms ({cpu:.0f} of CPU), {long} of {len(gaps)} over 100 ms"


def first_plan(window) -> None:
    print(f"While compiling: {waits(window.solve, lambda: window.result.plan)}")


def after_solving(window, pause) -> None:
    """What a user does with the plan on show: look at it, save it and preview its pages."""
    from PySide6.QtWidgets import QApplication

    def previewed() -> bool:
        dialog = QApplication.activeModalWidget()
        if (pages := getattr(dialog, "preview", None)) and pages.complete:
            if pages.number < min(pages.count, PAGES_TURNED):
                pages.turn_to(pages.number + 1)
                return False
            dialog.reject()
            return True
        return False

    print(f"  Looking at it: {waits(lambda: None, pause(1.5))}")
    saver, path = window.files.saver, window.preferences.folder / "plan.json"
    print(f"  Saving: {waits(lambda: saver.save(path), lambda: not saver.busy)}")
    print(f"  Print preview: {waits(window.transfers.print_plan, previewed)}")


def latency(window) -> None:
    from random import Random

    import instance_library
    from app.document.state import State
    from instance_library.presets import preset
    from packing import ObjectType, Problem

    def cartons(rows: int, each: int) -> Problem:
        draw = Random(1).randint
        objects = [
            ObjectType([draw(200, 600) for _ in range(3)], each, rotation="upright") for _ in range(rows)
        ]
        return Problem([preset("40hc")], objects, support=0.75, unit="mm", weight_unit="kg")

    def pause(seconds: float) -> Callable[[], bool]:
        end = time.perf_counter() + seconds
        return lambda: time.perf_counter() > end

    print(f"The first seconds, while the other tabs are made: {waits(lambda: None, pause(3))}")
    window.problem.search.seconds.setValue(SEARCH_SECONDS)
    problems = {
        name: instance_library.load(name)
        for name in ("example/paper", "mpv/5-200-1", "br/7-1", "example/kitchen")
    }
    for name, problem in {
        **problems,
        "10,000 cartons": cartons(10, 1000),
        "100,000 cartons": cartons(10, 10_000),
    }.items():
        window.document.start(State.of(problem))
        waits(lambda: None, pause(0.3))
        print(f"Solving {name}: {waits(window.solve, lambda: not window.search.running)}")
        if name in ("example/kitchen", "10,000 cartons", "100,000 cartons"):
            after_solving(window, pause)

    window.document.start(State.of(cartons(10_000, 1)))
    table = window.problem.objects
    waits(lambda: None, pause(1.5))
    bar = table.view.verticalScrollBar()
    began = time.perf_counter()
    for _ in range(50):
        bar.setValue(bar.value() + 150)
        table.view.viewport().repaint()
    print(f"10,000 rows, scrolling: {(time.perf_counter() - began) * 20:.0f} ms a page")
    edit = lambda: table.model.setData(table.model.index(7500, 1), "2")  # noqa: E731
    print(f"10,000 rows, an edit with its check and autosave: {waits(edit, pause(2.5))}")


if __name__ == "__main__":
    main()
