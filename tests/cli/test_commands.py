import csv
import json
import sys
from decimal import Decimal
from pathlib import Path

import pytest

import instance_library
import packing
from app.cli.menu import upgrade_entry
from tests.dock.test_axles import half_locked_plan
from tests.standard.test_layouts import BR

QUICK = "--method decode"
PARTS = "Name,Length,Width,Qty\n[bold]Shelf,800,300,4\nSide,1900,300,2\n"


def converted(run, arguments):
    return json.loads(run(f"convert {arguments}").stdout, parse_float=Decimal)


def test_solve_check_and_spaces(run):
    assert run(f"solve example/paper {QUICK} -o plan.json").stdout.startswith("4 containers, proven optimal")
    assert "valid" in run("check plan.json").stdout
    spaces = json.loads(run("spaces plan.json --container 4").stdout)
    assert spaces
    assert all(at + side <= 100 for s in spaces for at, side in zip(s["position"], s["size"], strict=True))
    assert "the plan uses 4" in run("spaces plan.json --container 5", 2).stderr


@pytest.mark.parametrize("name", instance_library.names("example/"))
def test_every_example_solves(run, name):
    run(f"solve {name} {QUICK} -o plan.json")
    run("check plan.json")


def test_standard_output_holds_the_document_alone(run):
    result = run(f"solve mpv/1-50-1 {QUICK} -o -")
    assert len(json.loads(result.stdout)["solution"]["containers"]) >= 13
    assert "containers" in result.stderr


def test_a_spoilt_plan_has_status_1(run):
    plan = json.loads(run(f"solve example/paper {QUICK} -o -").stdout)
    first, second = plan["solution"]["containers"][0]["placements"][:2]
    second["position"] = first["position"]
    Path("plan.json").write_text(json.dumps(plan))
    assert "overlap" in run("check plan.json", 1).stdout
    assert "invalid" in run("solve plan.json --continue", 2).stderr


def test_pieces_left_out_have_status_3_unless_the_objective_chooses(run):
    Path("parts.csv").write_text(PARTS)
    result = run(f"solve parts.csv --container 1000x1000 {QUICK} -o plan.json", 3)
    assert "2 × Side (1900 × 300 mm): too large" in result.stdout
    assert packing.read_solution("plan.json").unplaced[0].count == 2
    assert "[bold]Shelf" in run(f"solve parts.csv --container 800x300 --objective knapsack {QUICK}").stdout


def test_flags_say_what_a_table_cannot(run):
    Path("parts.csv").write_text(PARTS)
    flags = "--container sheet-2800x2070 --container 2x1m --gap 1/8in --trim 1cm --guillotine --rotation any"
    document = converted(run, f"parts.csv {flags} --objective cost")
    assert [(row["size"], row["trim"]) for row in document["containers"]] == [
        ([2800, 2070], 10),
        ([2000, 1000], 10),
    ]
    assert (document["gap"], document["guillotine"], document["objective"]) == (
        Decimal("3.175"),
        True,
        "cost",
    )
    assert {row["rotation"] for row in document["objects"]} == {"any"}


def test_containers_take_the_unit_of_the_document(run):
    run("convert example/van -o van.json")
    for source in ("van.json", "example/van"):
        document = converted(run, f"{source} --container 20ft --container 300x170x180 --support 90%")
        assert [row["size"][1] for row in document["containers"]] == [235, 170]
        assert document["support"] == Decimal("0.9")
    assert converted(run, "van.json --unit mm")["containers"][0]["size"] == [3300, 1720, 1880]


def test_containers_from_a_table_and_mapped_columns(run):
    Path("parts.csv").write_text("Foo,Bar,Baz\n2,30,80\n")
    Path("stock.csv").write_text("Name,Length,Width,Qty\nOffcut,1000,500,3\n")
    document = converted(
        run, "parts.csv --container stock.csv --columns count=Foo,width=Bar:cm,length=Baz:cm"
    )
    assert (document["objects"][0]["size"], document["objects"][0]["count"]) == ([800, 300], 2)
    assert (document["containers"][0]["name"], document["containers"][0]["count"]) == ("Offcut", 3)


def test_unused_columns_are_noted(run):
    Path("parts.csv").write_text("Length,Width,Zzz\n800,300,x\n")
    assert "Zzz" in run("convert parts.csv --container 1000x1000").stderr.partition("Note: ")[2]


def test_the_strip_objective_opens_the_length(run):
    assert converted(run, "example/paper --objective strip")["containers"][0]["size"] == [None, 100, 100]


def test_continuing_never_loses_ground(run):
    run("solve bin2d/1-40-1 --iterations 2000 --threads 1 -o plan.json")
    before = packing.read_solution("plan.json").value
    run("solve plan.json --continue --iterations 0 -o plan.json")
    assert packing.read_solution("plan.json").value <= before
    assert "no option may change" in run("solve plan.json --continue --gap 1", 2).stderr


def test_how_many_fit(run):
    assert run(f"fit 10x10x10 --container 30x30x35 {QUICK}").stdout.startswith("27 fit")
    assert run(f"fit 400x400x400 --weight 0.5t --container eur-pallet {QUICK}").stdout.startswith(
        "3 fit, proven"
    )
    assert run(f"fit 50x10 --container 30x30 {QUICK}").stdout.startswith("0 fit: too large")


def test_fit_spaces_and_bench_know_of_pallets(run):
    asked = f"fit 600x400x800 --container 2400x800x1800 --pallet eur-pallet --rotation upright {QUICK}"
    assert run(f"{asked} -o plan.json").stdout.startswith("16 fit")
    assert json.loads(run("spaces plan.json").stdout) == [{"position": [0, 0, 1744], "size": [2400, 800, 56]}]
    assert "96.8" in run(f"bench plan.json {QUICK} -o -").stdout


def test_a_half_locked_load_is_completed_by_its_saved_plan(run):
    packing.write(half_locked_plan(), "plan.json")
    assert run("solve plan.json --iterations 3000 --threads 1").stdout.startswith("2 containers")


def test_library_lists_names_alone_on_standard_output(run):
    result = run("library mpv/1-50")
    assert result.stdout.split() == [f"mpv/1-50-{number}" for number in range(1, 11)]
    assert "Martello" in result.stderr
    assert "9771" in result.stderr
    assert "not the published instances" in " ".join(run("library strip").stderr.split())


def test_bench_totals_and_csv(run):
    result = run(f"bench mpv/5 {QUICK} -o runs.csv")
    row = next(line.split() for line in result.stdout.splitlines() if line.startswith("5 "))
    assert row[1:3] == ["40", "734"]
    assert row[-3:] == ["703", "706", "664"]
    rows = list(csv.DictReader(Path("runs.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert sum(int(row["value"]) for row in rows) == 734


def test_bench_goes_on_past_a_bad_file(run):
    Path("set").mkdir()
    Path("set/a.txt").write_text(BR[:-8])
    Path("set/b.txt").write_text(BR)
    result = run(f"bench set {QUICK}", 2)
    assert "a.txt" in result.stderr
    assert result.stdout.splitlines()[2].split()[:2] == ["b", "2"]


@pytest.mark.skipif(sys.platform != "linux", reason="a freedesktop.org entry")
def test_menu_entry(run, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setattr(sys, "executable", "/opt/my $env/100%/python")
    run("menu")
    entry = tmp_path / "applications/orthopack.desktop"
    assert r'Exec="/opt/my \\$env/100%%/python" -P -m orthopack %f' in entry.read_text()
    assert "<svg" in (tmp_path / "icons/hicolor/scalable/apps/orthopack.svg").read_text()
    written = entry.read_text()
    entry.write_text(written.replace("-m orthopack", "-m app"))  # as release 1.0 wrote it
    upgrade_entry()
    assert entry.read_text() == written
    run("menu --remove")
    assert not entry.exists()


@pytest.mark.parametrize(
    ("cells", "place"),
    [
        ("1,1,1,3000000,1", 'E "Qty": count'),
        ("1,1,1,1,0", 'F "Stop": stop'),
        (f"1,{10**18},1,1,1", 'C "W": size 2'),
    ],
)
def test_limits_name_the_row_and_column_of_the_table(run, tmp_path, cells, place):
    (tmp_path / "list.csv").write_text(f"Week 12\n\nName,L,W,H,Qty,Stop\nA,1,1,1,1,1\nB,{cells}\n")
    assert f"list.csv: Row 5, column {place}" in run("convert list.csv --container 40hc", 2).stderr


def test_other_containers_take_the_materials_of_any_input(run):
    run("convert example/kitchen -o kitchen.json")
    for source in ("example/kitchen", "kitchen.json"):
        result = run(f"solve {source} --container sheet-2800x2070 --method decode")
        assert "each material was given containers" in result.stderr


def test_materials_match_in_any_letter_case(run, tmp_path):
    (tmp_path / "parts.csv").write_text("Length,Width,Material\n600,400,OAK 18mm\n500,400,oak 18 mm\n")
    (tmp_path / "stock.json").write_text('{"containers": [{"size": [2000, 1000], "material": "Oak 18 mm"}]}')
    result = run("convert parts.csv --container stock.json")
    assert [row["material"] for row in json.loads(result.stdout)["objects"]] == ["Oak 18 mm"] * 2
    assert '"OAK 18mm" was read as "Oak 18 mm"' in result.stderr


def test_a_closed_container_ends_a_strip(run):
    assert "objective" not in json.loads(run("convert strip/1-20-1 --container 10x10").stdout)


@pytest.mark.parametrize(
    "line", ["convert example/van -o out.pdf", "solve example/van -o out.csv", "bench mpv -o out.xlsx"]
)
def test_no_file_gets_content_of_another_kind(run, tmp_path, line):
    assert "saved as" in run(line, 2).stderr
    assert not list(tmp_path.iterdir())


def test_how_many_fit_offers_layer_patterns(run, tmp_path):
    asked = f"fit 380x255x310 --container eur-pallet --rotation upright --weight 12 {QUICK}"
    text = run(f"{asked} --pattern 2 -o {tmp_path / 'plan.json'}").stdout
    assert "2 Two blocks, interlocked 9 5 45 540 kg 1550 mm" in " ".join(text.split())
    assert "+-------+------+-------+" in text
    assert (
        len({piece.size for piece in packing.read_solution(tmp_path / "plan.json").containers[0].placements})
        == 2
    )
