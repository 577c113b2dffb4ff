"""Published results, as one figure for each class of instances."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Published:
    """One method's results. A figure is the total over its class, or for container loading the mean fill."""

    label: str
    source: str
    by_class: dict[str, float]
    instances: int  # in each class
    measure: str = "bins"
    variant: str = ""  # the change made to the instances, such as "rotation"

    def __str__(self) -> str:
        figures = ", ".join(f"{class_}: {figure:.10g}" for class_, figure in self.by_class.items())
        variant = f", {self.variant}" if self.variant else ""
        total = "" if self.measure == FILL else f"; in all {sum(self.by_class.values()):.10g}"
        return (
            f"{self.label}{variant} ({self.source}). {self.measure.capitalize()} by class: {figures}{total}."
        )


FILL = "mean fill in per cent"
_LIST = "as listed by PackingSolver"


def _numbered(*figures: float, classes: Iterable[int] = range(1, 100)) -> dict[str, float]:
    return {str(class_): figure for class_, figure in zip(classes, figures, strict=False)}


def _table_3(label: str, *figures: int) -> Published:
    # The table sums four means of ten instances, so a class's total is ten times its entry.
    source = "ten times Table 3 of Chekanin and Chekanin"
    return Published(f"Table 3 {label}", source, _numbered(*figures, classes=(1, 4, 5, 6, 7, 8)), 40)


MPV = (
    Published(
        "BRKGA-VD",
        "Zudio et al. 2018, the best published, as quoted at github.com/artumino/BinPackingThesis",
        _numbered(1271, 1253, 1265, 2939, 703, 949, 582, 809),
        40,
    ),
    _table_3("MPC", 1294, 3003, 706, 969, 627, 882),
    _table_3("LB", 1240, 2922, 664, 930, 554, 778),
)

BR = (
    Published(
        "Best known",
        _LIST,
        _numbered(
            *(91.07, 96.08, 96.50, 96.73, 96.68, 96.67, 96.58, 96.41),
            *(96.21, 96.03, 95.92, 95.75, 95.61, 95.45, 95.29, 95.23),
            classes=range(16),
        ),
        100,
        FILL,
    ),
    Published(
        "BSG-VCS 30 s",
        "Araya et al.'s beam search, as run by Rojas and Araya",
        _numbered(
            *(95.61, 96.22, 96.45, 96.40, 96.36, 96.26, 96.01, 95.37),
            *(95.22, 95.16, 95.04, 94.92, 94.84, 94.75, 94.69),
        ),
        100,
        FILL,
    ),
)

# Classes 7 and, with rotation, 10 count one bin less than the list: its plans in three stages save that bin.
BERKEY_WANG = (
    Published("Best known", _LIST, _numbered(997, 124, 695, 120, 892, 109, 825, 833, 2130, 499), 50),
    Published(
        "Best known",
        _LIST,
        _numbered(972, 124, 674, 119, 858, 109, 752, 757, 2119, 491),
        50,
        variant="rotation",
    ),
    Published(
        "GDRR",
        "Gardeyn and Wauters 2022",
        _numbered(997, 124, 697, 121, 893, 110, 825, 833, 2130, 503),
        50,
        variant="guillotine",
    ),
    Published(
        "GDRR",
        "Gardeyn and Wauters 2022",
        _numbered(972, 124, 675, 119, 862, 109, 756, 759, 2119, 491),
        50,
        variant="rotation, guillotine",
    ),
    Published(
        "ISH",
        "approximate, from the gaps quoted at github.com/HolyChen/Strip-Packing",
        _numbered(9389, 3027, 25464, 9756, 81827, 25863, 79565, 71509, 167308, 46420),
        50,
        "length",
        "strip",
    ),
)

PISINGER_SIGURD = (
    Published(
        "Best known",
        f"{_LIST}, with each bin priced by its area and not by the cost in the file",
        _numbered(94051, 91741, 1038797, 993668, 8353520, 7921490, 7629421, 7700080, 17784992, 4769586),
        50,
        "cost",
        "area",
    ),
)

OKP = (
    Published("Best known", _LIST, {"okp": 135055}, 5, "value"),
    Published("Best known", _LIST, {"okp": 138766}, 5, "value", "rotation"),
)

_BPPLIB = "as listed by BPPLib.jl"
BPPLIB = (
    Published("Optimum", _BPPLIB, {"u120": 981, "u250": 2032, "u500": 4024, "u1000": 8011}, 20),
    Published("Optimum", _BPPLIB, {"t60": 400, "t120": 800, "t249": 1660, "t501": 3340}, 20),
    Published("Optimum", _BPPLIB, {"HARD": 562}, 10),
    Published("Optimum", _BPPLIB, {"Waescher": 296}, 17),
    Published("Optimum", _BPPLIB, {"Hard28": 1972}, 28),
)
