"""Containers, sheets and bars that people buy, in millimetres and kilograms.

Freight figures are from forwarders' public tables; makers differ by about 10 mm.
`docs/guides/loading.md` gives the source of each vehicle's figures, or calls them typical.
"""

from dataclasses import replace
from decimal import Decimal
from difflib import get_close_matches

from packing import Axle, ContainerType, InputError, Obstacle, PalletType
from packing.model.numbers import Number
from packing.model.units import convert, convert_row, ratio


def _freight(name: str, size: tuple[int, ...], door: tuple[int, int] | None, payload: int) -> ContainerType:
    return ContainerType(size, name=name, door=door, max_weight=payload)


def _stock(name: str, *size: Number) -> ContainerType:
    return ContainerType(size, name=name)


def _feet(feet: int) -> Number:
    return convert(Decimal(feet), "ft", "mm")


_VAN = replace(
    _freight("3.5 t van", (4300, 1780, 1940), (1555, 1840), 1100),
    obstacles=[Obstacle((2450, across, 0), (900, 215, 350)) for across in (0, 1565)],  # wheel arches
    axles=[Axle(-1425, 1400, 1860, "Front axle"), Axle(2900, 1000, 2250, "Rear axle")],
)
_LORRY = replace(
    _freight("18 t rigid lorry", (7300, 2480, 2500), None, 9700),
    axles=[Axle(-700, 4700, 7500, "Front axle"), Axle(4800, 3600, 11500, "Rear axle")],
)
_SEMI_TRAILER = replace(
    _freight("40 t EU semi-trailer", (13600, 2500, 3000), None, 25950),
    kingpin=1600,
    axles=[
        Axle(-1400, 5306, 10000, "Steer"),
        Axle(2200, 3415, 11500, "Drive"),
        Axle(9200, 5329, 24000, "Trailer"),
    ],
)
_DRY_VAN = convert_row(
    replace(
        _freight("53 ft US trailer", (630, 100, 110), (98, 109), 45000),
        kingpin=36,
        axles=[
            Axle(-180, 10500, 12000, "Steer"),
            Axle(48, 13000, 34000, "Drive"),
            Axle(528, 8500, 34000, "Trailer"),
        ],
    ),
    ratio("in", "mm"),
    ratio("lb", "kg"),
)

# A pallet's height is that of the load above its deck: 1.8 m or 60 in overall, less the pallet itself.
PRESETS: dict[str, ContainerType] = {
    "20ft": _freight("20 ft container", (5898, 2350, 2392), (2338, 2280), 28180),
    "40ft": _freight("40 ft container", (12032, 2350, 2392), (2338, 2280), 26730),
    "40hc": _freight("40 ft high cube", (12032, 2350, 2693), (2338, 2585), 26540),
    "45hc": _freight("45 ft high cube", (13556, 2352, 2698), (2340, 2590), 25660),
    "trailer": _freight("13.6 m trailer", (13620, 2480, 2700), None, 24000),
    "van": _VAN,
    "lorry": _LORRY,
    "semi-trailer": _SEMI_TRAILER,
    "53ft": _DRY_VAN,
    "eur-pallet": _freight("EUR pallet", (1200, 800, 1656), None, 1500),
    "gma-pallet": _freight("GMA pallet", (1219, 1016, 1384), None, 1134),
    "sheet-2800x2070": _stock("Board 2800 × 2070", 2800, 2070),
    "sheet-2500x1250": _stock("Sheet 2500 × 1250", 2500, 1250),
    "sheet-2440x1220": _stock("Sheet 2440 × 1220", 2440, 1220),
    "sheet-1525x1525": _stock("Birch plywood 1525 × 1525", 1525, 1525),
    "sheet-3000x1500": _stock("Metal sheet 3000 × 1500", 3000, 1500),
    "sheet-2000x1000": _stock("Metal sheet 2000 × 1000", 2000, 1000),
    "sheet-8x4ft": _stock("Sheet 8 × 4 ft", _feet(8), _feet(4)),
    "bar-3m": _stock("Bar 3 m", 3000),
    "bar-6m": _stock("Bar 6 m", 6000),
    "bar-12m": _stock("Bar 12 m", 12000),
    "bar-8ft": _stock("Bar 8 ft", _feet(8)),
    "bar-12ft": _stock("Bar 12 ft", _feet(12)),
    "bar-20ft": _stock("Bar 20 ft", _feet(20)),
}

# Pallets that are built first, and then loaded.
PALLETS = {
    "eur-pallet": PalletType((1200, 800, 1656), deck=144, tare=25, max_weight=1500, name="EUR pallet"),
    "industrial-pallet": PalletType(
        (1200, 1000, 1656), deck=144, tare=30, max_weight=1250, name="Industrial pallet"
    ),
    "gma-pallet": PalletType((1219, 1016, 1384), deck=140, tare=20, max_weight=1134, name="GMA pallet"),
}


def preset(name: str, unit: str = "mm", weight_unit: str = "kg") -> ContainerType:
    """The preset called `name`, in the given units."""
    found = PRESETS.get(name.strip().lower())
    if found is None:
        known = get_close_matches(name.lower(), PRESETS) or PRESETS
        raise InputError(f'There is no container preset "{name}". Try {", ".join(known)}.')

    def length(side: Number) -> Number:
        return convert(side, "mm", unit or "mm")

    payload = found.max_weight
    # Rounded to the nearest, unlike a user's own room, which is rounded up.
    return replace(
        convert_row(found, ratio("mm", unit), ratio("kg", weight_unit)),
        size=tuple(length(side) for side in found.size if side is not None),
        door=found.door and (length(found.door[0]), length(found.door[1])),
        max_weight=payload and convert(payload, "kg", weight_unit or "kg"),
    )
