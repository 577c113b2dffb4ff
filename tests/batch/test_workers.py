import json
import os
import sys
from contextlib import ExitStack

import pytest
from click.testing import CliRunner

from app.batch.workers import Lost, open_workers
from app.cli import orthopack
from tests.batch.conftest import has_lines, lines_of, start, wait_until, write_orders


def square_or_die(number):
    if number == 3:
        os._exit(1)
    return number * number


def test_an_item_that_kills_its_process_is_lost_alone():
    with open_workers(None, 2) as workers:
        results = list(workers.map_unordered(square_or_die, range(9)))
    assert sorted(results, key=str) == sorted([0, 1, 4, Lost(3), 16, 25, 36, 49, 64], key=str)


def test_items_are_taken_only_a_little_ahead():
    items = iter(range(10_000))
    with open_workers(None, 2) as workers:
        next(workers.map_unordered(abs, items))
    assert next(items) < 20


def test_without_dask_the_extra_is_named(monkeypatch, tmp_path, cartons):
    monkeypatch.setitem(sys.modules, "distributed", None)
    arguments = ["batch", str(cartons), "-o", str(tmp_path / "out.jsonl"), "--scheduler", "unused"]
    assert "orthopack[cluster]" in CliRunner().invoke(orthopack, arguments).stderr


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two worker processes on this machine alone."""
    from distributed import Client  # not at the top: the local workers import this module

    with ExitStack() as stack:

        def serve(*arguments):
            local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            process = stack.enter_context(start(*arguments, *local, "--scheduler-file", file))
            stack.callback(process.kill)
            return process

        file = tmp_path / "scheduler.json"
        scheduler = serve("distributed.cli.dask_scheduler", "--port", 0)
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"), scheduler)
        address = json.loads(file.read_text())["address"]
        options = ["--nthreads", 1, "--no-nanny", "--local-directory", tmp_path]
        workers = [serve("distributed.cli.dask_worker", *options) for _ in range(2)]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, workers


def test_a_cluster_survives_the_death_of_a_worker(tmp_path, cartons, cluster):
    address, workers = cluster
    orders, out = write_orders(tmp_path / "orders.csv", 500), tmp_path / "out.jsonl"
    with start("app", "batch", orders, "--containers", cartons, "-o", out, "--scheduler", address) as process:
        wait_until(has_lines(out), process)
        workers[0].kill()
        assert out.read_bytes().count(b"\n") < 500
        _, messages = process.communicate(timeout=400)
    assert process.returncode == 0, messages
    lines = lines_of(out)
    assert sorted(line["order"] for line in lines) == sorted(f"A{order}" for order in range(500))
    assert all(line["solution"]["unplaced"] == [] for line in lines)

    bench = ["bench", "mpv/1", "--first", "1", "--method", "decode"]
    there, here = (
        CliRunner().invoke(orthopack, [*bench, *more, "-o", "-"]) for more in (["--scheduler", address], [])
    )
    assert there.exit_code == 0, there.stderr
    values = [sorted(line.split(",")[:4] for line in run.stdout.splitlines()) for run in (there, here)]
    assert values[0] == values[1] and len(values[0]) > 1
