import pickle
from dataclasses import replace
from threading import Event

import instance_library
import packing
from app.bench import Result, Settings, run_set, select, total_by_class
from app.bench.variants import shuffled, vary
from instance_library import published

DECODE = Settings(method="decode", threads=1)


def results(class_, count, value, figures=published.MPV, **others):
    return [Result(str(n), class_, "bins", value, published=figures, **others) for n in range(count)]


def test_a_set_name_ends_at_a_whole_number():
    assert [len(select(name)) for name in ("br/1", "br/1-1", "mpv/1-50", "mpv/")] == [100, 1, 10, 320]


def test_first_counts_within_each_size():
    assert [entry.name for entry in select("mpv/2", first=1)] == [f"mpv/2-{n}-1" for n in (50, 100, 150, 200)]
    assert [entry.name for entry in select("uniform/120", first=2)] == ["uniform/120-1", "uniform/120-2"]


def test_variants():
    sheets = instance_library.load("bin2d/1-20-1")
    assert vary(sheets, ["strip"]) == replace(instance_library.load("strip/1-20-1"), name=sheets.name)
    cut = vary(sheets, ["rotation", "guillotine"])
    assert (cut.guillotine, cut.objects[0].rotation) == (True, "any")
    mixed = shuffled(sheets, 1)
    assert mixed.objects != sheets.objects
    assert sorted(row.size for row in mixed.objects) == sorted(row.size for row in sheets.objects)


def test_published_totals_stand_only_beside_whole_classes():
    table = total_by_class(
        results("1", 40, 30) + results("2", 40, 31) + results("4", 40, 70) + results("5", 39, 9)
    )
    best, table_3 = table.headings.index("BRKGA-VD"), table.headings.index("Table 3 MPC")
    rows = {row[0]: (row[2], row[best], row[table_3]) for row in table.rows}
    assert rows["1"] == ("1200", "1271", "1294")
    assert rows["5"] == ("351", "", "")
    assert rows["All"] == ("5591", "", "")
    assert rows["1-2, 4"] == ("5240", "5463", "")
    assert rows["1, 4"] == ("4000", "4210", "4297")


def test_a_variant_is_not_compared_with_the_plain_results():
    (result,) = run_set(select("mpv/1-50-1"), replace(DECODE, variants=("rotation",)))
    assert result.published == ()


def test_an_invalid_plan_counts_for_nothing(monkeypatch):
    solve = packing.solve

    def without_its_first_container(*arguments, **options):
        solution = solve(*arguments, **options)
        return replace(solution, containers=solution.containers[1:])

    monkeypatch.setattr(packing, "solve", without_its_first_container)
    (result,) = run_set(select("mpv/1-50-1"), DECODE)
    assert result.fault
    assert total_by_class([result]).rows == []


def test_work_can_be_sent_to_another_process():
    def by_pickle(function, items):
        return (pickle.loads(pickle.dumps(function))(pickle.loads(pickle.dumps(item))) for item in items)

    entries = select("mpv/6", first=1)
    sent = [result.value for result in run_set(entries, DECODE, executor=by_pickle)]
    assert sent == [result.value for result in run_set(entries, DECODE)]


def test_stop_ends_the_run():
    stop, finished = Event(), []
    for result in run_set(select("mpv/6"), DECODE, stop=stop):
        finished.append(result)
        stop.set()
    assert len(finished) == 1


def test_results_priced_by_area_stand_only_beside_that_variant():
    priced = packing.Problem(
        [packing.ContainerType([5, 5], cost=10)], [packing.ObjectType([4, 4])], objective="cost"
    )
    entry = replace(select("example/paper")[0], load=lambda: priced, published=published.PISINGER_SIGURD)
    (plain,), (by_area,) = (run_set([entry], replace(DECODE, variants=each)) for each in ((), ("area",)))
    assert (plain.value, plain.published) == (10, ())
    assert (by_area.value, by_area.published) == (25, published.PISINGER_SIGURD)


def test_values_of_different_objectives_are_not_added():
    assert total_by_class([Result("a", "mine", "bins", 2), Result("b", "mine", "strip", 90)]).rows[0][:4] == [
        "mine",
        "2",
        "",
        "",
    ]
