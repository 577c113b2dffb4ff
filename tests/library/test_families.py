import hashlib
from collections import Counter
from decimal import Decimal

import pytest

import instance_library
from instance_library import generators
from instance_library.presets import PRESETS, preset
from packing import InputError

# Those of mpv and br were taken from the published files. The others keep the drawn instances from changing.
CHECKSUMS = {
    "mpv/": "9bbd70488acb9f0a",
    "br/": "69cf335aa18bfdab",
    "bin2d/": "4114ae054f24f41a",
    "strip/10-": "d657250628b9144b",
    "fs/1-40-": "e815ade9f8da9b2b",
    "fs/3-50-": "b6844eea9fecb8bd",
    "uniform/": "783096c29cb9ef77",
    "triplet/": "38861ef0c116d3d7",
}


def checksum(problems):
    digest = hashlib.sha256()
    for problem in problems:
        rows = [(row.size, row.count, row.rotation, row.value) for row in problem.objects]
        digest.update(repr((problem.objective, problem.containers[0].size, rows)).encode())
    return digest.hexdigest()[:16]


@pytest.mark.parametrize("prefix", CHECKSUMS)
def test_instances_never_change(prefix):
    assert checksum(entry.load() for entry in instance_library.entries(prefix)) == CHECKSUMS[prefix]


def test_fekete_and_schepers_rectangles_are_offered_as_bin_packing():
    valued, binned = instance_library.load("fs/2-40-3-1"), instance_library.load("fsbin/2-40-3-1")
    assert (binned.objective, binned.stock(0)) == ("bins", None)
    assert [(row.size, row.count) for row in binned.objects] == [(row.size, 3) for row in valued.objects]


def test_family_sizes():
    sizes = Counter(name.partition("/")[0] for name in instance_library.names())
    assert sizes == {
        "example": 10,
        "mpv": 320,
        "br": 1600,
        "bin2d": 500,
        "strip": 500,
        "fs": 630,
        "fsbin": 630,
        "uniform": 80,
        "triplet": 80,
    }


def test_only_published_instances_show_published_totals():
    for family in instance_library.families()[1:]:
        assert family.citation
        assert bool(family.published) == (family.prefix in ("mpv", "br"))
        assert ("not the published instances" in family.description) == (not family.published)


def test_the_papers_example():
    problem = instance_library.load("example/paper")
    assert sum(row.count for row in problem.objects) == 180
    assert (problem.containers[0].size, problem.containers[0].count) == ((100, 100, 100), 4)
    assert (problem.objects[2].size, problem.objects[2].color) == ((10, 30, 60), "#26CF4C")


def test_triplets_fill_their_bins_exactly():
    rows = instance_library.load("triplet/249-3").objects
    assert sum(row.size[0] * row.count for row in rows) == 83 * 1000
    assert all(250 <= row.size[0] <= 500 for row in rows)


def test_drawn_classes_follow_their_distributions():
    wide = [row.size for row in generators.bin2d(7, 3000, 1).objects]
    # 70% are of the wide kind, and a few large ones are 50 high.
    assert sum(width >= 66 and height <= 50 for width, height in wide) / 3000 == pytest.approx(0.7, abs=0.03)
    mixed = generators.fekete_schepers(2, 3000, 1, 1).objects
    assert sum(max(row.size) <= 50 for row in mixed) / 3000 == pytest.approx(0.55, abs=0.03)


def test_an_unknown_name_gets_its_neighbours():
    with pytest.raises(InputError, match="example/kitchen"):
        instance_library.load("example/kitchn")


def test_presets_convert_exactly():
    high_cube = preset("40HC", "cm", "t")
    assert high_cube.size == (Decimal("1203.2"), 235, Decimal("269.3"))
    assert (high_cube.door, high_cube.max_weight) == ((Decimal("233.8"), Decimal("258.5")), Decimal("26.54"))
    assert preset("sheet-8x4ft", "in").size == (96, 48)
    assert {len(container.size) for container in PRESETS.values()} == {1, 2, 3}
    with pytest.raises(InputError, match="40hc"):
        preset("40hq")
