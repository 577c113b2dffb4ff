from dataclasses import fields
from decimal import Decimal

import pytest

import packing
from app.document import clipboard, edits, imports, snapshot, totals
from app.document.cells import Units
from app.document.columns import SETTINGS, TABLES, columns_of
from app.document.document import State
from app.document.draft import Draft
from app.document.own_presets import OwnPresets
from app.document.starting_points import STARTING_POINTS
from packing import ContainerType, ObjectType, Problem
from packing.formats.tables.table import Imported
from tests.document.samples import EVERY_KEY, STACK, STACK_PLAN, opened, type_into


def test_every_key_of_the_format_can_be_edited():
    for table, kind in (("containers", ContainerType), ("objects", ObjectType)):
        offered = {column.field for dimension in (1, 2, 3) for column in columns_of(table, dimension)}
        assert offered == {field.name for field in fields(kind)}
    assert {*SETTINGS, *TABLES, "locked"} == {field.name for field in fields(Problem)}


@pytest.mark.parametrize("content", [*EVERY_KEY, STACK_PLAN])
def test_opening_and_saving_loses_nothing(content, tmp_path):
    packing.write(content, tmp_path / "original.json")
    opened(content).save(tmp_path / "saved.json")
    assert (tmp_path / "saved.json").read_bytes() == (tmp_path / "original.json").read_bytes()


@pytest.mark.parametrize("problem", EVERY_KEY)
def test_a_cell_reads_back_what_it_shows(problem):
    draft = Draft.of(problem)
    rows = [(row, columns_of(table, draft.dimension)) for table in TABLES for row in draft.rows(table)]
    for row, columns in [*rows, (draft.settings, SETTINGS.values())]:
        for column in columns:
            if column.key in row.cells:
                assert column.parse(row.text(column), draft.units) == row.cells[column.key]


@pytest.mark.parametrize(
    ("text", "size"), [("12,5", "12.5"), ("23 5/8", "23.625"), ("1.2 m", "120"), ('2"', "5.08")]
)
def test_sizes_are_read_as_people_type_them(text, size):
    document = opened(EVERY_KEY[2])
    type_into(document, "objects", 0, "size.1", text)
    assert document.draft.problem.objects[0].size == (2, Decimal(size), 4)


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("size.0", "abc", "abc"),
        ("size.1", "0", "above zero"),
        ("size.2", "", "size is needed"),
        ("count", "1.5", "whole number"),
        ("count", "3000000", "2,000,000"),
        ("weight", "-1", "negative"),
        ("weight", "3 cm", "not a weight"),
        ("color", "red", "#26CF4C"),
        ("rotation", "2, 2", "stand vertical"),
        ("stop", "0", "from 1"),
    ],
)
def test_a_bad_cell_is_located_and_explained(key, text, words):
    document = opened(STACK)
    type_into(document, "objects", 1, key, text)
    fault = document.draft.fault
    assert (fault.table, fault.row, fault.key) == ("objects", 1, key)
    assert words in fault.message
    assert "row 2" in fault.message


@pytest.mark.parametrize(
    ("text", "share"), [("75%", "0.75"), ("75", "0.75"), ("0,75", "0.75"), ("1", "1"), ("1%", "0.01")]
)
def test_support_is_a_share_or_a_percentage(text, share):
    assert edits.with_setting(Draft.of(STACK), "support", text).problem.support == Decimal(share)


def test_another_dimension_drops_the_keys_that_it_lacks():
    flat = edits.with_dimension(Draft.of(EVERY_KEY[0]), 2)
    assert flat.problem.objects[1] == ObjectType((1, 2), 7, material="cold", color="#26cf4c", comment="\t")
    assert edits.with_dimension(flat, 4).fault.key == "size.2"


def test_a_strip_gets_an_open_side():
    sheet = Draft.of(Problem([ContainerType((10, 20), 4)], []))
    assert edits.with_setting(sheet, "objective", "strip").problem.containers[0].size == (10, None)


def test_converting_units_takes_the_locks_along():
    problem = edits.converted(Draft.of(STACK), Units("mm", "g")).problem
    assert (problem.objects[2].size, problem.objects[2].weight) == ((50, 50, 50), 3000)
    assert problem.locked[0].placements[1].position == (0, 0, 40)


def test_a_half_typed_draft_converts_and_keeps_its_bad_cell():
    document = opened(EVERY_KEY[2])
    document.edit(
        "Unlock", Draft(3, document.draft.settings, document.draft.containers, document.draft.objects)
    )
    type_into(document, "objects", 0, "size.0", "abc")
    cells = edits.converted(document.draft, Units("mm", "kg")).objects[0].cells
    assert (cells["size.0"].text, cells["size.1"]) == ("abc", 30)


def test_new_rows_get_colours_of_their_own():
    document = opened(STARTING_POINTS[0].problem)
    for row in range(20):
        type_into(document, "objects", row, "name", "box")
    draft = edits.duplicated(edits.removed(document.draft, "objects", [0, 1]), "objects", range(18))
    assert len({row.cells["color"] for row in draft.objects}) == 36


def test_totals_skip_what_is_not_a_number():
    document = opened(
        Problem(
            [ContainerType((9, 9, 9))],
            [ObjectType((500, 400, 300), 10, weight=2.5)] * 2,
            unit="mm",
            weight_unit="kg",
        )
    )
    type_into(document, "objects", 1, "weight", "heavy")
    total = totals.totals(document.draft.objects, 3)
    assert totals.describe(total, 3, document.draft.units) == "20 pieces  ·  1.2 m³  ·  25 kg"


def test_a_range_survives_the_clipboard():
    grid = [['23 5/8"', "a\tb", ""], ["two\nlines", '"', "x"]]
    assert clipboard.as_grid(clipboard.as_text(grid)) == grid
    assert clipboard.as_grid('"Big" box\t3\r\n') == [['"Big" box', "3"]]


@pytest.mark.parametrize(
    ("text", "is_list"),
    [
        ("Crate\t2\t60\t40\t30", False),
        ("Crate\nDrum, large", False),
        ("Name\tQty\tL\tW\tH\nCrate\t2\t60\t40\t30", True),
        ("60\t40\t30", True),
        ("name;l;w;h\nCrate;6;4;3", True),
    ],
)
def test_only_a_whole_list_is_previewed_when_pasted(text, is_list):
    assert (
        clipboard.needs_preview(clipboard.as_grid(text), columns_of("objects", 3), Units(), True) == is_list
    )


def test_own_presets_convert_to_the_unit_in_use(tmp_path):
    presets = OwnPresets(tmp_path / "presets")
    presets.keep(ContainerType((300, 170, 180), 2, name="Van/1", max_weight=1), Units("cm", "t"))
    (van,) = presets.listed(3, Units("mm", "kg"))
    assert van == ContainerType((3000, 1700, 1800), name="Van/1", max_weight=1000)
    assert presets.listed(2, Units("mm", "kg")) == []
    presets.forget(van)
    assert presets.listed(3, Units()) == []


@pytest.mark.parametrize("content", [*EVERY_KEY, STACK_PLAN])
@pytest.mark.parametrize("half_typed", [False, True])
def test_autosave_holds_everything(content, half_typed, tmp_path):
    document = opened(content)
    if half_typed:
        type_into(document, "objects", 0, "size.0", "abc")
        type_into(document, "objects", 9, "name", "no sizes yet")
    before: State = document.state
    after, path, title = snapshot.loads(snapshot.dumps(snapshot.Snapshot(before, tmp_path, "Title")))
    assert (after.draft, after.plan, after.out_of_date) == (before.draft, before.plan, before.out_of_date)
    assert (after.draft.fault, path, title) == (before.draft.fault, tmp_path, "Title")


def test_an_imported_material_takes_the_spelling_of_the_stock():
    draft = Draft.of(Problem([ContainerType((10, 20), material="Oak 18")], []))
    parts = tuple(ObjectType((1, 2), material=name) for name in ("oak18", "Ash", "ASH"))
    found, notes = imports.respelt(Imported(parts, (), "", ""), draft)
    assert [row.material for row in imports.merged(draft, found).problem.objects] == ["Oak 18", "Ash", "Ash"]
    assert notes[0] == 'The material "oak18" was read as "Oak 18".'
