"""`python3 -m bundle.check` tries the built application on Linux, as a person without Python would.

It unpacks the archive, and runs that with an empty home and nothing on the path. It leaves pictures of
the window and the PDF in `build/bundle/seen`. Times mean something only on an idle machine.
"""

import json
import os
import resource
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import start
from bundle import build

MOST_SECONDS = 3.0  # from pressing Solve to a plan
LEAST_SPEED = 0.9  # of kernels that were compiled for this very processor
# Iterations that take a few seconds, for the searches that do most of the work.
SEARCHES = {
    "br/7-1": 2_000_000,
    "br/12-1 --support 1": 1_200_000,
    "mpv/7-100-1": 3_000_000,
    "bin2d/8-100-1 --guillotine --stages 3": 1_600_000,
}
REPEATS = 5
PATIENCE = 30  # seconds
SEEN = build.WORK / "seen"
TOOLS = {**start.FOR_TESTS, "xdotool": ("xdotool", "xdotool", "xdotool")}

Finding = tuple[bool, str]


class Computer:
    """One that has the bundle, and nothing else of ours."""

    def __init__(self, folder: Path) -> None:
        with tarfile.open(f"{build.ARCHIVE}.tar.gz") as archive:
            archive.extractall(folder / "Program files", filter="tar")
        self.program = folder / "Program files/orthopack/orthopack"
        self.home = folder / "home"
        self.home.mkdir()
        self.environment = {"HOME": str(self.home), "PATH": str(folder / "nothing"), "LANG": "C.UTF-8"}

    def run(self, *arguments: str) -> None:
        run([self.program, *arguments], self.home, self.environment)


def main() -> int:
    start.provide(TOOLS)
    shutil.rmtree(SEEN, ignore_errors=True)
    SEEN.mkdir(parents=True)
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        computer = Computer(Path(folder))
        for trial in (window, commands, nothing_compiled, *[speed] * ("--no-speed" not in sys.argv)):
            for passed, text in trial(computer):
                print("ok    " if passed else "FAILED", text, flush=True)
                failures += not passed
    return 1 if failures else 0


def window(computer: Computer) -> Iterator[Finding]:
    with _screen() as display:

        def xdotool(*arguments: str) -> str:
            command, environment = ["xdotool", *arguments], os.environ | {"DISPLAY": display}
            return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

        def focus(title: str) -> None:
            search = ("search", "--onlyvisible", "--name", title)
            _wait(lambda: xdotool(*search), f"the window {title}")
            xdotool(*search, "windowfocus", "--sync")

        began = time.monotonic()
        environment = computer.environment | {"DISPLAY": display}
        process = subprocess.Popen([computer.program], cwd=computer.home, env=environment)
        try:
            focus("– Orthopack")
            yield True, f"The window opens in {time.monotonic() - began:.1f} s."
            began = time.monotonic()
            xdotool("key", "F5")
            focus(r"\* – Orthopack")  # a plan is unsaved work
            seconds = time.monotonic() - began
            yield seconds <= MOST_SECONDS, f"Solve, pressed at once, gives a plan in {seconds:.1f} s."
            time.sleep(2)
            _photograph(display, SEEN / "window.png")
            xdotool("key", "ctrl+e")
            focus("Export the plan")
            xdotool("key", "Return")
            time.sleep(1)  # the next dialog has the same title
            focus("Export the plan")
            xdotool("type", str(computer.home / "window.pdf"))
            xdotool("key", "Return")
            _wait((computer.home / "window.pdf").exists, "the PDF")
            pdf = Path(shutil.copy(computer.home / "window.pdf", SEEN)).read_bytes()
            yield pdf.startswith(b"%PDF") and b"/FontFile" in pdf, "The window writes a PDF with text."
            time.sleep(1)  # for the progress dialog to close
            focus("– Orthopack")
            xdotool("key", "ctrl+p")
            focus("Print")
            time.sleep(1)
            yield from _loaded(process.pid)
        finally:
            _photograph(display, SEEN / "last.png")
            process.kill()
            process.wait()
    # Should this fail, the window would quietly draw without OpenGL.
    computer.run("-m", "orthopack.views.solid.gl_surface")
    logs = "".join(log.read_text("utf-8") for log in computer.home.rglob("*.log"))
    yield not logs, f"Its log is empty. {logs}"


def _loaded(window: int) -> Iterator[Finding]:
    children = "".join(file.read_text() for file in Path(f"/proc/{window}/task").glob("*/children"))
    maps = "".join(Path(f"/proc/{each}/maps").read_text() for each in [window, *children.split()])
    files = {line.split(maxsplit=5)[5] for line in maps.splitlines() if " /" in line}
    outside = [file for file in files if "python" in file.lower() and "Program files" not in file]
    yield not outside, f"Neither it nor its worker loads a file of another Python. {' '.join(outside)}"


def commands(computer: Computer) -> Iterator[Finding]:
    began = time.monotonic()
    computer.run("solve", "example/paper", "--time", "1", "-o", "paper.json")
    seconds = time.monotonic() - began
    yield seconds <= MOST_SECONDS, f"solve example/paper --time 1 takes {seconds:.1f} s."

    reports = {"van": ("pdf", "xlsx", "csv", "glb"), "kitchen": ("pdf", "svg", "dxf")}
    for name, suffixes in reports.items():
        computer.run("solve", f"example/{name}", "--time", "1", "-o", f"{name}.json")
        computer.run("check", f"{name}.json")
        for suffix in suffixes:
            computer.run("report", f"{name}.json", "-o", f"{name}.{suffix}")
        shutil.copy(computer.home / f"{name}.pdf", SEEN)
        yield True, f"example/{name} is solved, valid, and written as {', '.join(suffixes)}."

    rows = (f"Küche {order},{40 + order},{150 - order},80,5" for order in range(40))
    (computer.home / "orders.csv").write_text("\n".join(["Order,Length,Width,Height,Qty", *rows]), "cp1252")
    (computer.home / "cartons.csv").write_text("Name,Length,Width,Height\nLarge,400,300,300\n")
    computer.run("batch", "orders.csv", "--containers", "cartons.csv", "--threads", "2", "-o", "out.jsonl")
    lines = map(json.loads, (computer.home / "out.jsonl").read_bytes().splitlines())
    packed = {line["order"] for line in lines if "solution" in line}
    yield packed == {f"Küche {order}" for order in range(40)}, f"batch packs {len(packed)} of 40 orders."


def nothing_compiled(computer: Computer) -> Iterator[Finding]:
    compiled = [file.name for file in computer.home.glob(".cache/orthopack/**/*") if file.is_file()]
    yield not compiled, f"No kernel had to be compiled. {' '.join(compiled)}"


def speed(computer: Computer) -> Iterator[Finding]:
    """Against the same code in the build's environment, by the least CPU time for equal iterations."""
    native = build.PYTHON.with_name("orthopack")
    run([build.PYTHON, "-m", "packing.warmup"], computer.home, dict(os.environ))
    rivals = ((computer.program, computer.environment), (native, dict(os.environ)))
    for name, iterations in SEARCHES.items():
        times: dict[tuple[Path, int], list[float]] = {}
        for _ in range(REPEATS):
            for program, environment in rivals:
                for effort in (iterations // 100, iterations):  # the difference leaves out starting
                    arguments = f"solve {name} --threads 1 --iterations {effort}".split()
                    seconds = run([program, *arguments], computer.home, environment)
                    times.setdefault((program, effort), []).append(seconds)
        bundled, own = (
            min(times[program, iterations]) - min(times[program, iterations // 100]) for program, _ in rivals
        )
        text = f"{name} is searched at {own / bundled:.0%} of native speed ({bundled:.2f} s, {own:.2f} s)."
        yield own / bundled >= LEAST_SPEED, text


def run(command: list[str | Path], folder: Path, environment: dict[str, str]) -> float:
    """Returns the CPU seconds that it took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"FAILED {' '.join(map(str, command))}\n{done.stderr}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


@contextmanager
def _screen() -> Iterator[str]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


def _photograph(display: str, file: Path) -> None:
    program = f"from PIL import ImageGrab; ImageGrab.grab(xdisplay={display!r}).save({str(file)!r})"
    subprocess.run([build.PYTHON, "-c", program], check=True)


def _wait(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            sys.exit(f"FAILED No sign of {what} in {PATIENCE} s.")
        time.sleep(0.05)


if __name__ == "__main__":
    sys.exit(main())
