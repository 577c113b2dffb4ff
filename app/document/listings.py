"""Values that are edited as a small table of their own: axles, obstacles, pallet types, bands and so on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from packing import InputError, ObjectType, PalletType
from packing.model.declaring import Field, FrozenDict
from packing.plans.summary import counted

from .cells import Invalid
from .columns import Column, columns_of, plain_column
from .draft import Draft
from .edits import with_setting
from .row import Row

_LABEL = Field("text", "", "", None, required=True)
_LENGTH = Field("number", "", "", None, unit="length", required=True)
_NOUNS = {"axles": "axle group", "pallets": "type", "bands": "band", "apart": "pair"}
# In mm and kg, and 1.8 m or 60 in high when loaded. The tares and payloads are typical.
STANDARD_PALLETS = (
    PalletType((1200, 800, 1656), deck=144, tare=25, max_weight=1500, name="EUR pallet"),
    PalletType((1200, 1000, 1656), deck=144, tare=30, max_weight=1250, name="Industrial pallet"),
    PalletType((1219, 1016, 1384), deck=140, tare=20, max_weight=1134, name="GMA pallet"),
)


class Listing(NamedTuple):
    columns: Sequence[Column]
    rows_of: Callable[[Any], list[Row]]
    value_of: Callable[[Sequence[Row]], Any]  # of rows that have no complaint


def listing_of(column: Column) -> Listing:
    dialect, record = column.dialect, column.declared.record
    if column.declared.kind == "bands":
        columns = [
            plain_column("name", "Band", _LABEL, dialect),
            plain_column("thickness", "Thickness", _LENGTH, dialect),
        ]
        return Listing(columns, lambda bands: _rows(columns, dict(bands).items()), _bands)
    if column.declared.kind == "pairs":
        columns = [
            plain_column("one", "Category", _LABEL, dialect),
            plain_column("other", "Never with", _LABEL, dialect),
        ]
        return Listing(
            columns,
            lambda pairs: _rows(columns, pairs),
            lambda rows: tuple((row.cells["one"], row.cells["other"]) for row in rows),
        )
    columns = list(columns_of(record, dialect))
    columns.sort(key=lambda each: (each.field != "name", each.field != "position"))
    return Listing(
        columns,
        lambda records: list(map(Row.of, records)),
        lambda rows: tuple(record(**row.arguments(record)) for row in rows),
    )


def summary(column: Column, value: Any) -> str:
    """A list in a few words, such as “2 axle groups”."""
    if isinstance(value, Invalid):
        return value.text
    if column.field == "pallets" and len(value) == 1:
        return column.dialect.pallets[0]
    return counted(len(value), _NOUNS.get(column.field) or column.title.lower().removesuffix("s"))


def with_listed_setting(draft: Draft, key: str, value: Any, moved: Mapping[int, int]) -> Draft:
    """Objects follow a band that was renamed and a pallet type that moved, and lose one that is gone.

    `moved` gives the new place of each item that was kept.
    """
    old, draft = draft.listed(key), replace(draft, settings=draft.settings.holding(key, value))
    follows: Mapping[Any, Any]
    if key == "bands":
        names = list(value)
        follows = {name: names[moved[at]] if at in moved else None for at, name in enumerate(old)}
        keys = [column.key for column in columns_of(ObjectType, draft.dialect) if column.field == "edges"]
    elif key == "pallets":
        follows, keys = {at: moved.get(at) for at in range(len(old))}, ["pallet"]
    else:
        return draft

    def followed(row: Row) -> Row:
        for each in keys:
            if each in row.cells and (new := follows.get(was := row.cells[each], was)) != was:
                row = row.without([each]) if new is None else row.changed({each: new})
        return row

    return replace(draft, objects=tuple(map(followed, draft.objects)))


def without_rule(draft: Draft, key: str) -> Draft:
    is_list = draft.setting_columns[key].is_list
    return with_listed_setting(draft, key, (), {}) if is_list else with_setting(draft, key, "")


def _rows(columns: Sequence[Column], items: Any) -> list[Row]:
    return [Row({column.key: part for column, part in zip(columns, item, strict=True)}) for item in items]


def _bands(rows: Sequence[Row]) -> FrozenDict:
    bands = FrozenDict({row.cells["name"]: row.cells["thickness"] for row in rows})
    if len(bands) < len(rows):
        raise InputError("Two bands have the same name.")
    return bands
