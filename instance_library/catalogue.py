"""The built-in families."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from instance_library import generators, published
from instance_library.examples import EXAMPLES
from instance_library.family import Entry, Family
from packing import Problem

_IDENTICAL = " Identical to the published instances."
_DRAWN = (
    " These are not the published instances, whose random stream is unknown: "
    "they are drawn from the same distributions with fixed seeds."
)
_2D_CITATION = (
    "Berkey and Wang, Journal of the Operational Research Society 38(5), 1987; "
    "Martello and Vigo, Management Science 44(3), 1998"
)
_FALKENAUER = "Falkenauer, Journal of Heuristics 2(1), 1996"
_ONE_TO_TEN = range(1, 11)
_FS_PARAMETERS = ((1, 2, 3), (40, 50, 100, 150, 250, 500, 1000), (1, 3, 4), _ONE_TO_TEN)
_2D_PARAMETERS = (_ONE_TO_TEN, (20, 40, 60, 80, 100), _ONE_TO_TEN)


def _generated(
    prefix: str,
    title: str,
    description: str,
    citation: str,
    generate: Callable[..., Problem],
    parameters: Sequence[Sequence[int]],
    results: tuple[published.Published, ...] = (),
) -> Family:
    """A family named by its generator's arguments. The first is the class and the last the number."""

    def load(name: str, arguments: tuple[int, ...]) -> Problem:
        return replace(generate(*arguments), name=name)

    def entries() -> Iterator[Entry]:
        for arguments in product(*parameters):
            name = f"{prefix}/{'-'.join(map(str, arguments))}"
            yield Entry(name, partial(load, name, arguments), str(arguments[0]), results, len(arguments) > 2)

    return Family(prefix, title, description, citation, entries, results)


BUILT_IN = (
    Family(
        "example",
        "Examples",
        "The paper's 180 boxes, and lifelike jobs: a van with three stops, grocery pallets, a shipping "
        "container, a lorry with axle limits, pallets in a trailer, a plain and a banded kitchen, steel bars "
        "and an oven schedule in four dimensions.",
        "example/paper is Figure 12 of Chekanin and Chekanin, "
        "Implementation of packing methods for the orthogonal packing problems",
        lambda: (Entry(f"example/{name}", build, name) for name, build in EXAMPLES.items()),
    ),
    _generated(
        "mpv",
        "3D bin packing",
        "mpv/CLASS-ITEMS-NUMBER: the fewest cubic bins, without rotation." + _IDENTICAL,
        "Martello, Pisinger and Vigo, Operations Research 48(2), 2000",
        generators.mpv,
        (range(1, 9), (50, 100, 150, 200), _ONE_TO_TEN),
        published.MPV,
    ),
    _generated(
        "br",
        "Container loading",
        "br/CLASS-NUMBER: the greatest volume in one container, "
        "from 1 box type in class 0 to 100 in class 15." + _IDENTICAL,
        "Bischoff and Ratcliff, Omega 23(4), 1995; "
        "Davies and Bischoff, European Journal of Operational Research 114(3), 1999",
        generators.br,
        (range(16), range(1, 101)),
        published.BR,
    ),
    _generated(
        "bin2d",
        "2D bin packing",
        "bin2d/CLASS-ITEMS-NUMBER: the fewest square sheets, without rotation." + _DRAWN,
        _2D_CITATION,
        generators.bin2d,
        _2D_PARAMETERS,
    ),
    _generated(
        "strip",
        "Strip packing C1–C10",
        "strip/CLASS-ITEMS-NUMBER: the shortest strip for the rectangles of bin2d." + _DRAWN,
        _2D_CITATION,
        generators.strip,
        _2D_PARAMETERS,
    ),
    _generated(
        "fs",
        "Fekete–Schepers types I–III",
        "fs/TYPE-ITEMS-COPIES-NUMBER: the most value on one sheet." + _DRAWN,
        "Beasley, European Journal of Operational Research 156(3), 2004, after Fekete and Schepers",
        generators.fekete_schepers,
        _FS_PARAMETERS,
    ),
    _generated(
        "fsbin",
        "Fekete–Schepers 2D bin packing",
        "fsbin/TYPE-ITEMS-COPIES-NUMBER: the rectangles of fs, all of them, in the fewest bins." + _DRAWN,
        "Fekete and Schepers, Lecture Notes in Computer Science 1412, 1998",
        generators.fekete_schepers_bins,
        _FS_PARAMETERS,
    ),
    _generated(
        "uniform",
        "1D uniform",
        "uniform/ITEMS-NUMBER: sizes from 20 to 100 in bins of 150." + _DRAWN,
        _FALKENAUER,
        generators.uniform,
        ((120, 250, 500, 1000), range(1, 21)),
    ),
    _generated(
        "triplet",
        "1D triplets",
        "triplet/ITEMS-NUMBER: the optimum fills each bin of 1000 exactly with three items." + _DRAWN,
        _FALKENAUER,
        generators.triplets,
        ((60, 120, 249, 501), range(1, 21)),
    ),
)
