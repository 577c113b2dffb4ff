from decimal import Decimal

import pytest

from packing import ContainerType, InputError, Lock, ObjectType, Placement, Problem
from packing.formats.tables.quantities import parse_length, parse_number, parse_weight, read_sides
from packing.model.units import convert, convert_problem

NUMBERS = {
    "12": "12",
    "12,5": "12.5",
    " 12.5 ": "12.5",
    ",5": "0.5",
    "0,125": "0.125",
    "1.125": "1.125",
    "1234,567": "1234.567",
    "1.020,5": "1020.5",
    "1,020.5": "1020.5",
    "1,000,000": "1000000",
    "1.000.000": "1000000",
    "1 200": "1200",
    "1\u202f200,125": "1200.125",
    "1’200.5": "1200.5",
    "23 5/8": "23.625",
    "23-1/4": "23.25",
    "30¾": "30.75",
    "1.2E+03": "1200",
    "−4": "-4",
    "１２": "12",
}


@pytest.mark.parametrize("text", NUMBERS)
def test_numbers(text):
    assert parse_number(text) == Decimal(NUMBERS[text])


@pytest.mark.parametrize(
    "text", ["", "6O0", "1.2.3", "1,2.5", "12 34", "10-12", "600/400", "1/0", "nan", "1e999", "5 mm", "5-"]
)
def test_other_text_is_no_number(text):
    with pytest.raises(InputError, match="number"):
        parse_number(text)


def test_a_comma_before_three_digits_is_ambiguous():
    with pytest.raises(InputError, match=r"could be 1200 or 1\.2"):
        parse_number("1,200")


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [
        ("1.2 m", "1200"),
        ("62,5CM", "625"),
        ('23 5/8"', "600.075"),
        ("2' 6\"", "762"),
        ("2'-6 1/2''", "774.7"),
        ("2ft 6in.", "762"),
        ("5′6″", "1676.4"),
        ("40 см", "400"),
        ("7", "7"),
    ],
)
def test_lengths(text, millimetres):
    assert parse_length(text, "mm") == Decimal(millimetres)


def test_weights():
    assert parse_weight("1 lb", "kg") == Decimal("0.45359237")
    assert parse_weight("1 lb 8 oz", "lb") == Decimal("1.5")
    with pytest.raises(InputError, match="not a weight"):
        parse_weight("3 cm", "kg")


def test_the_last_unit_holds_for_every_side():
    assert read_sides("60 × 40,5 x 30 cm") == [(60, "cm"), (40.5, "cm"), (30, "cm")]


def test_conversion_is_exact_where_decimals_allow():
    assert convert(Decimal("0.1"), "in", "mm") == Decimal("2.54")
    assert convert(100, "mm", "in") == Decimal("3.937")
    with pytest.raises(InputError, match="Cannot convert"):
        convert(1, "mm", "kg")


def test_an_exact_fit_survives_rounding():
    problem = Problem((ContainerType((900,)),), (ObjectType((100,), 3), ObjectType((200,), 3)), unit="mm")
    inches = convert_problem(problem, "in", "")
    assert inches.unit == "in"
    assert inches.objects[1].size == (Decimal("7.874"),)
    assert sum(item.size[0] * item.count for item in inches.objects) <= inches.containers[0].size[0]


def test_locks_are_converted_exactly_or_not_at_all():
    lock = Lock(0, (Placement(0, (10,), (100,)),))
    problem = Problem((ContainerType((900,)),), (ObjectType((100,)),), locked=(lock,), unit="mm")
    assert convert_problem(problem, "cm", "").locked[0].placements == (Placement(0, (1,), (10,)),)
    with pytest.raises(InputError, match="Unlock"):
        convert_problem(problem, "in", "")
