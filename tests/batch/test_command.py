import json

import psutil
import pytest
from click.testing import CliRunner

import packing
from app.batch.journal import open_journal
from app.cli import orthopack
from packing.formats import document
from tests.batch.conftest import has_lines, lines_of, start, wait_until, write_orders

pytestmark = pytest.mark.filterwarnings("always::packing.formats.tables.TableNote")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.jsonl"


@pytest.fixture
def run(cartons, out):
    def invoke(orders, *more, containers=cartons):
        stock = ["--containers", containers] if containers else []
        arguments = ["batch", orders, *stock, "-o", out, "--threads", 1, *more]
        return CliRunner().invoke(orthopack, list(map(str, arguments)))

    return invoke


def by_order(out):
    lines = lines_of(out)
    assert len({line["order"] for line in lines}) == len(lines)
    return {line["order"]: line for line in lines}


def test_a_table_of_orders(tmp_path, run, out):
    (orders := tmp_path / "orders.csv").write_text(
        "Bestellnummer;Artikel;L (cm);B (cm);H (cm);Menge;Drehbar\n"
        "A;Lampe;9;14;19;1;\nB;Topf;3O;20;20;1;\nC;Vase;9;14;19;1;nein\nD;Ski;190;9;9;1;\n"
        'A;Buch;20;15;0,5;1;\n;Hut;9;9;9;1;\nE;"Uhr;;;;;\nF;Ball;5;5;5;1;\nSumme;;;;;7;\n'
    )
    result = run(orders)
    lines = by_order(out)
    assert list(lines) == ["A", "B", "C", "D", "row 7", "E", "F"]
    assert (lines["A"]["objective"], len(lines["A"]["objects"])) == ("cost", 2)
    assert [lines[name]["solution"]["value"] for name in "ACF"] == [0.5, 1.25, 0.5]
    assert lines["B"] == {"order": "B", "error": 'Row 3, column C "L (cm)": "3O" is not a number.'}
    assert "error" in lines["E"] and "error" in lines["row 7"]
    assert lines["D"]["solution"]["unplaced"][0]["count"] == 1
    assert packing.check(document.loads(out.read_text().splitlines()[0])) == []
    assert result.exit_code == 3
    # The fills are (2394 + 150) / 3000, 2394 / 36000 and 125 / 3000.
    assert ["Total", "3", "2.25", "31.9%"] in [line.split() for line in result.stderr.splitlines()]


def test_json_lines(tmp_path, run, out):
    box = {"objects": [{"size": [19, 14, 9]}], "unit": "cm"}
    lines = [{"order": 7, **box}, box, {"order": "twice", **box}, {"order": "twice", **box}, [1]]
    text = "\n".join([*map(json.dumps, lines), "", '{"order": "torn", "objects": ['])
    (orders := tmp_path / "orders.jsonl").write_text(text, "utf-8-sig")
    run(orders)
    found = by_order(out)
    assert {name: "error" in line for name, line in found.items()} == {
        7: False,
        "line 2": False,
        "twice": True,
        "line 5": True,
        "torn": True,
    }
    assert found[7]["containers"][0]["size"] == [20, 15, 10]
    before = out.read_bytes()
    assert "5 of them in an earlier run" in run(orders).stderr
    assert out.read_bytes() == before


def test_a_folder_with_its_own_containers_or_those_of_a_document(tmp_path, run, out):
    (folder := tmp_path / "orders").mkdir()
    (folder / "one.json").write_text(
        '{"containers": [{"size": [10]}], "objects": [{"size": [5], "count": 2}]}'
    )
    assert run(folder, containers=None).exit_code == 0
    assert by_order(out)["one"]["solution"]["value"] == 1
    out.unlink()
    (bars := folder / "bars.json").write_text('{"gap": 1, "containers": [{"size": [10], "cost": 3}]}')
    assert run(folder, containers=bars).exit_code == 0
    assert {name: line["solution"]["value"] for name, line in by_order(out).items()} == {"one": 6}


def test_a_long_table_is_streamed_with_its_late_encoding_and_decimal_sign(tmp_path, run, out):
    rows = ["Order;Name;L;W;H;Qty", "A;x;1.200;1;1;0", *[f"A;{'x' * 100};1;1;1;0"] * 1500, "B;Tür;9,5;9;9;1"]
    (orders := tmp_path / "orders.csv").write_text("\n".join(rows), "cp1252")
    assert run(orders).exit_code == 0
    assert by_order(out)["A"]["objects"][0]["size"] == [1200, 1, 1]
    assert by_order(out)["B"]["objects"][0]["name"] == "Tür"


def test_a_run_goes_on_from_any_byte(tmp_path, run, out):
    orders = write_orders(tmp_path / "orders.csv", 4)
    summary = run(orders).stderr.partition("Orders:")[0]
    whole = out.read_bytes()
    first = whole.index(b"\n") + 1
    for kept in (
        b"",
        whole[:4],
        whole[: first - 1],
        whole[:first],
        whole[: first + 90],
        whole[:first] + bytes(9),
    ):
        out.write_bytes(kept)
        assert run(orders).stderr.partition("Orders:")[0] == summary
        assert list(by_order(out)) == ["A0", "A1", "A2", "A3"]
        assert out.read_bytes().startswith(kept[: kept.rfind(b"\n") + 1])


def test_other_input_is_refused_and_the_output_kept(tmp_path, run, out, cartons):
    orders = write_orders(tmp_path / "orders.csv", 3)
    run(orders)
    torn = out.read_bytes()[:-20]
    (dearer := tmp_path / "dearer.csv").write_text(cartons.read_text().replace("1.25", "2"))
    cases = [
        (torn, write_orders(tmp_path / "more.csv", 4), cartons),
        (torn, orders, dearer),
        (b'{"order": "A0", "error": "Row 2 of some other list"}\n', orders, cartons),
        (b"My notes", orders, cartons),
        (b"My notes\nand more\n", orders, cartons),
    ]
    for content, source, containers in cases:
        out.write_bytes(content)
        result = run(source, containers=containers)
        assert (result.exit_code, out.read_bytes()) == (2, content)
        assert "Cannot go on" in result.stderr


def test_faults_of_the_whole_input_write_nothing(tmp_path, run, out, cartons):
    (flat := tmp_path / "flat.csv").write_text("Order,L,W\nA,1,2")
    for orders, message in [
        (cartons, "hold the order"),
        (flat, "are 3D"),
        (tmp_path / "no.csv", "no such file"),
    ]:
        result = run(orders)
        assert (result.exit_code, out.exists()) == (2, False)
        assert message in result.stderr


def test_one_run_at_a_time(tmp_path, run, out):
    with open_journal(out):
        assert "Another run" in run(write_orders(tmp_path / "orders.csv", 1)).stderr


def test_a_killed_run_leaves_no_workers_and_goes_on(tmp_path, run, out, cartons):
    orders = write_orders(tmp_path / "orders.csv", 400)
    with start("app", "batch", orders, "--containers", cartons, "-o", out, "--threads", 2) as process:
        wait_until(has_lines(out), process)
        workers = psutil.Process(process.pid).children()
        process.kill()
        process.communicate(timeout=60)  # the workers hold its pipes until they end
    assert len(workers) >= 2
    assert out.read_bytes().count(b"\n") < 400
    assert run(orders).exit_code == 0
    assert set(by_order(out)) == {f"A{order}" for order in range(400)}


def test_orders_may_be_named_by_any_number(tmp_path, run, out):
    names = [1.5, 1.7, -3, 10**20]
    (orders := tmp_path / "orders.jsonl").write_text(
        "\n".join(json.dumps({"order": name, "objects": []}) for name in names)
    )
    assert run(orders).exit_code == 0
    assert list(by_order(out)) == ["1.5", "1.7", -3, 10**20]


def test_a_day_without_orders(tmp_path, run):
    assert "holds no orders" in run(write_orders(tmp_path / "orders.csv", 0)).stderr


def test_a_total_that_sums_the_sizes_too_is_no_order(tmp_path, run, out):
    (orders := tmp_path / "orders.csv").write_text(
        "Order,L,W,H,Qty\nA,9,9,9,1\nB,5,5,5,1\nTotal,14,14,14,2\n"
    )
    assert "Row 4: It was skipped as a total" in run(orders).stderr
    assert list(by_order(out)) == ["A", "B"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "cp1252"])
def test_json_lines_in_any_encoding_name_the_line_of_a_fault(tmp_path, run, out, encoding):
    text = '{"order": "Tür", "objects": []}\n\n{"order": "B", "objects": [,]}\n'
    (orders := tmp_path / "orders.jsonl").write_text(text, encoding)
    run(orders)
    assert "solution" in by_order(out)["Tür"]
    assert "Broken JSON at line 3" in by_order(out)["B"]["error"]
