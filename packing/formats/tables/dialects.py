"""Other tools' lists that a header's words cannot describe, rewritten as plain lists."""

from dataclasses import replace

from packing.formats.tables.headerless import is_measure
from packing.formats.tables.table import Row, Sheet

# PackingSolver's turns, in the order of the bits of its ROTATIONS column.
_TURN_COLUMNS = [f"ROTATION_{turn}" for turn in ("XYZ", "YXZ", "ZYX", "YZX", "XZY", "ZXY")]
_KEYED_HEADERS = {
    1: {"S": ["Length", "Quantity", "Material", "Cost"], "P": ["Length", "Quantity", "Name", "Material"]},
    2: {"S": ["Length", "Width", "Quantity"], "P": ["Length", "Width", "Quantity", "Name", "Rotation"]},
}
_KEYED_SETTINGS = {"N": "name", "K": "gap"}


def normalise(sheet: Sheet) -> Sheet:
    if not sheet.rows:
        return sheet
    if set(sheet.rows[0].cells) & set(_TURN_COLUMNS):
        return _with_rotation_bits(sheet)
    if any("same as material" in cell.lower() for cell in sheet.rows[0].cells):
        return _without_inherited_rotation(sheet)
    keys = {row.cells[0] for row in sheet.rows}
    if {"S", "P"} <= keys and keys & {"@", "K", "N"} and all(len(key) <= 2 for key in keys):
        return _from_keyed_rows(sheet)
    return sheet


def _with_rotation_bits(sheet: Sheet) -> Sheet:
    """PackingSolver may give each turn a column of its own."""
    header = sheet.rows[0].cells
    bits = {at: 1 << _TURN_COLUMNS.index(name) for at, name in enumerate(header) if name in _TURN_COLUMNS}
    rows: list[Row] = []
    for row in sheet.rows:
        cells = ["" if at in bits else row.cell(at) for at in range(len(header))]
        odd = next((row.cell(at) for at in bits if row.cell(at) not in ("", "0", "1")), "")
        mask = sum(bit for at, bit in bits.items() if row.cell(at) == "1")
        cells[min(bits)] = odd or str(mask) if rows else "ROTATIONS"
        rows.append(Row(row.number, cells))
    return replace(sheet, rows=rows)


def _without_inherited_rotation(sheet: Sheet) -> Sheet:
    """Under "Can Rotate (0 = No / 1 = Yes / 2 = Same As Material)", a 2 states nothing."""
    at = next(at for at, cell in enumerate(sheet.rows[0].cells) if "same as material" in cell.lower())
    rows = [
        Row(row.number, [*row.cells[:at], "", *row.cells[at + 1 :]]) if row.cell(at) == "2" else row
        for row in sheet.rows
    ]
    return replace(sheet, rows=rows)


def _from_keyed_rows(sheet: Sheet) -> Sheet:
    """optiCutter's files: the first cell says whether a row is stock (S), a part (P) or a setting."""
    flat = all(is_measure(row.cell(3)) for row in sheet.rows if row.cells[0] == "P")
    rows = []
    for key, title in (("S", "Containers"), ("P", "Objects")):
        listed = [Row(row.number, ["", *row.cells[1:]]) for row in sheet.rows if row.cells[0] == key]
        header = ["", *_KEYED_HEADERS[2 if flat else 1][key]]
        header += ["?"] * (max(len(row.cells) for row in listed) - len(header))
        rows += [Row(0, [title]), Row(0, header), *listed]
    rows += [Row(0, ["Settings"]), Row(0, ["Setting", "Value"])]
    notes = list(sheet.notes)
    for row in sheet.rows:
        if row.cells[0] in _KEYED_SETTINGS:
            rows.append(Row(row.number, [_KEYED_SETTINGS[row.cells[0]], row.cell(1)]))
        elif row.cells[0] not in ("S", "P", "@"):
            notes.append(f'Row {row.number} was not used: "{" ".join(row.cells).strip()}".')
    return replace(sheet, rows=rows, notes=tuple(notes))
