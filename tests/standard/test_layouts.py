"""Small files of our own, one in each published layout."""

import pytest

import packing
from packing import ContainerType, InputError, ObjectType, Problem
from packing.formats.standard import parse_standard

MPV = "10 20 30\n2\n1 2 3\n4 5 6\n"
BR = "2\n1 77\n50 40 30\n2\n1 9 0 8 0 3 1 5\n2 7 0 6 1 5 1 4\n2 78\n60 40 30\n1\n1 3 1 2 1 2 1 9\n"
IVANCIC = "1\n1\n20 20 20\n2\n1 2 1 3 1 4 1 7\n2 5 1 8 11 1 6\n"
BERKEY_WANG = """\
    3   PROBLEM CLASS
    2   N. OF ITEMS
    1  101  RELATIVE AND ABSOLUTE N. OF INSTANCE
   30   40  HBIN,WBIN
    9    5  H(I),W(I),I=1,...,N
    2    4
"""
OKP = "50 60\n2\n4 9 83 5\n2 7 52 2\n"
NGCUT = "1\n2\n50 60\n4 9 0 5 83\n2 7 0 2 52\n"

STRIP = Problem(
    [ContainerType((20, None))],
    [ObjectType((2, 12)), ObjectType((7, 3))],
    objective="strip",
    load_direction=(2, 1),
)
SHEET = Problem(
    [ContainerType((50, 60))],
    [ObjectType((4, 9), 5, value=83), ObjectType((2, 7), 2, value=52)],
    objective="knapsack",
)
LAYOUTS = {
    "mpv": (MPV, Problem([ContainerType((10, 20, 30))], [ObjectType((1, 2, 3)), ObjectType((4, 5, 6))])),
    "br": (
        BR,
        Problem(
            [ContainerType((50, 40, 30))],
            [ObjectType((9, 8, 3), 5, rotation="upright"), ObjectType((7, 6, 5), 4, rotation=(2, 3))],
            objective="knapsack",
        ),
    ),
    "ivancic, one flag missing": (
        IVANCIC,
        Problem(
            [ContainerType((20, 20, 20))],
            [ObjectType((2, 3, 4), 7, rotation="any"), ObjectType((5, 8, 11), 6, rotation="any")],
        ),
    ),
    "height first": (
        BERKEY_WANG,
        Problem([ContainerType((40, 30))], [ObjectType((5, 9)), ObjectType((4, 2))]),
    ),
    "hopper": ("2\n20 15\n2 12\n7 3\n", STRIP),
    "burke": ("2\n20 15\n1 2 12\n2 7 3\n", STRIP),
    "pisinger": (
        "1 2 1\n10 10 1 100\n6 8 1 41\n0 5 7 1\n",
        Problem(
            [ContainerType((10, 10), cost=100), ContainerType((6, 8), cost=41)],
            [ObjectType((5, 7))],
            objective="cost",
        ),
    ),
    "okp": (OKP, SHEET),
    "ngcut": (NGCUT, SHEET),
    "bpplib": (
        "3\n150\n70\n70\n20\n",
        Problem([ContainerType((150,))], [ObjectType((70,), 2), ObjectType((20,))]),
    ),
}
SAVINGS = {
    "plain": lambda text: text.encode(),
    "windows": lambda text: text.replace("\n", " \r\n").replace(" ", "\t").encode("utf-8-sig"),
    "utf-16, blank lines": lambda text: text.replace("\n", "\n\n").rstrip().encode("utf-16"),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_is_known_by_its_content(tmp_path, layout, saving):
    text, expected = LAYOUTS[layout]
    (tmp_path / "nameless").write_bytes(SAVINGS[saving](text))
    problem = packing.read(tmp_path / "nameless#1")
    assert (problem.containers, problem.objects) == (expected.containers, expected.objects)
    assert (problem.objective, problem.load_direction) == (expected.objective, expected.load_direction)


def test_a_number_picks_one_of_several(tmp_path):
    (tmp_path / "set.txt").write_text(BR)
    second = packing.read(tmp_path / "set.txt#2")
    assert (second.name, second.containers[0].size) == ("set.txt#2", (60, 40, 30))
    with pytest.raises(InputError, match=r"holds 2 instances.*set\.txt#1"):
        packing.read(tmp_path / "set.txt")
    for number in (0, 3):
        with pytest.raises(InputError, match=f"no instance {number}"):
            packing.read(tmp_path / f"set.txt#{number}")


def test_a_file_may_have_a_hash_in_its_name(tmp_path):
    (tmp_path / "order#2").write_text(MPV)
    assert packing.read(tmp_path / "order#2").name == "order#2"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MPV.removesuffix("4 5 6\n"), "ends after line 3"),
        (MPV + "7 8 9\n", "line 5 comes after"),
        (MPV.replace("4 5 6", "4 five 6"), 'line 4 .* "4 five 6"'),
        (MPV.replace("4 5 6", "4 5 6.5"), "line 4"),
        (MPV.replace("\n2\n", "\n999999999999\n"), "ends after line 4"),
        (BR.replace("9 0 8", "9 2 8"), "line 5 .* flag"),
        (BERKEY_WANG.replace("    2    4", "    2    4.5"), "line 6"),
        (NGCUT.replace("9 0 5", "9 1 5"), "least number of copies"),
    ],
)
def test_damage_is_named_by_line(text, message):
    with pytest.raises(InputError, match=message):
        parse_standard(text, "damaged")


@pytest.mark.parametrize(
    "text",
    [
        "",
        "1200\n800\n450\n",
        "2\n300\n900\n450\n",
        "1200\n800 2\n450 3\n",
        "60 40 30\n50 40 20\n",
        "a,b\n1,2\n",
    ],
)
def test_a_parts_list_is_left_to_the_table_reader(text):
    assert parse_standard(text, "list.txt") is None
