import json
from decimal import Decimal
from pathlib import Path

import pytest

import packing
from packing.formats.tables import TableNote

LISTS = Path(__file__).parent / "lists"
EXPECTED = json.loads((LISTS / "expected.json").read_text("utf-8"), parse_float=Decimal)


@pytest.mark.filterwarnings("ignore::packing.formats.tables.TableNote")
@pytest.mark.parametrize("name", [name for name in EXPECTED if "objects" in EXPECTED[name]])
def test_sample_gives_its_rows(name):
    rows = EXPECTED[name]["objects"]
    problem = packing.read(LISTS / name, containers=[packing.ContainerType([5000] * len(rows[0]["size"]))])
    assert (problem.unit, problem.weight_unit) == ("mm", "kg")
    for item, row in zip(problem.objects, rows, strict=True):
        assert (list(item.size), item.count, item.weight) == (row["size"], row["count"], row.get("weight", 0))
        assert row["name"] in (None, item.name)


def test_a_typo_is_refused_by_row_column_and_text():
    with pytest.raises(packing.InputError, match=r'typo.csv: Row 3, column B "Length": "6O0"'):
        packing.read(LISTS / "typo.csv", containers=[packing.ContainerType([900, 900, 900])])


def test_unused_columns_are_mentioned():
    with pytest.warns(TableNote) as notes:
        packing.read(LISTS / "supplier.xlsx", containers=[packing.ContainerType([900, 900, 900])])
    assert any('B "QTY", C "PCS/CTN", H "N.W./CTN (KG)"' in str(note.message) for note in notes)


def test_a_sheet_without_a_material_is_stocked_for_each():
    with pytest.warns(TableNote):
        problem = packing.read(
            LISTS / "cut-list-enabled.csv", containers=[packing.ContainerType([2440, 1220])]
        )
    assert [sheet.material for sheet in problem.containers] == ["Birch 18"]
