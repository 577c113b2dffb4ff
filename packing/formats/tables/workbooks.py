"""Sheets from XLSX, XLS and ODS files, with a look at their size before they are unpacked."""

import html
import io
import re
import unicodedata
import zipfile
from decimal import Decimal
from typing import Any

from packing.formats.tables.table import Numeric, Row, Sheet
from packing.model.errors import InputError
from packing.model.numbers import as_text

MAX_UNPACKED_BYTES = 100_000_000
MAX_CELLS = 10_000_000  # in the rectangle around a sheet's cells, which the reader allocates whole

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_XLSX_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>(?!</)""")
_XLSX_FAULT = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?:[^>]*t="e"[^>]*>(?:<f[^v]*?(?:/>|</f>))?<v>([^<]*)</v>'
    rb'|(?:(?!t="str")[^>])*><f[^>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>)'
)
_ODS_TAG = re.compile(rb"<(?:\w+:)?(table|table-row|table-cell|covered-table-cell)(\s[^>]*|/)?>")
_ODS_REPEAT = re.compile(rb"""-repeated=["'](\d{1,12})""")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(data: bytes) -> list[Sheet]:
    """The visible sheets. A formula gives the value that was saved with it."""
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    try:
        faults = _inspect(data) if data.startswith(_ZIP) else {}
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            return [
                _sheet(about.name, workbook.get_sheet_by_index(at), faults.get(at, {}))
                for at, about in enumerate(workbook.sheets_metadata)
                if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible
            ]
    except PasswordError:
        raise InputError("The workbook has a password. Save a copy without it.") from None
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the native reader is not an Exception
        raise InputError(f"The workbook is damaged, has a password or is no spreadsheet ({error}).") from None


Faults = dict[tuple[int, int], str]


def _sheet(title: str, source: Any, faults: Faults) -> Sheet:
    grid = [[_text(value) for value in values] for values in source.to_python(skip_empty_area=False)]
    for (row, column), text in faults.items():
        if row < len(grid):
            grid[row] += [""] * (column + 1 - len(grid[row]))
            grid[row][column] = grid[row][column] or text
    # A cell merged downward, such as an order number, holds for each of its rows.
    for (top, left), (bottom, _) in source.merged_cell_ranges or ():
        if top < len(grid) and left < len(grid[top]) and not isinstance(grid[top][left], Numeric):
            for cells in grid[top + 1 : bottom + 1]:
                if any(isinstance(cell, Numeric) for cell in cells):
                    cells[left] = grid[top][left]
    return Sheet(title, [Row(number, cells) for number, cells in enumerate(grid, 1) if any(cells)])


def _text(value: object) -> str:
    if isinstance(value, float):
        # Fifteen digits are what a spreadsheet shows; the rest is binary noise.
        return Numeric(as_text(Decimal(f"{value:.15g}")))
    return Numeric(value) if type(value) is int else unicodedata.normalize("NFC", str(value).strip(" \xa0"))


def _inspect(data: bytes) -> dict[int, Faults]:
    """Refuse a workbook that would fill the memory. Return, by sheet, the cells that would read as empty."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if (size := sum(part.file_size for part in parts)) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"The workbook is too large: it unpacks to {size // 10**6} MB, "
                f"and the limit is {MAX_UNPACKED_BYTES // 10**6} MB."
            )
        faults = {}
        for part in parts:
            content = archive.read(part)  # fails if the part holds more than it declares
            if part.filename == "content.xml":
                _check_ods(content)
            elif b"sheetData" in content:
                _check_xlsx(content)
                faults[part.filename] = _xlsx_faults(content)
        if not any(faults.values()):
            return {}
        return {at: faults.get(name, {}) for at, name in enumerate(_sheet_parts(archive))}


def _sheet_parts(archive: zipfile.ZipFile) -> list[str]:
    from xml.etree import ElementTree

    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/") for link in links}
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
    return [targets[value] for sheet in sheets for key, value in sheet.items() if key.endswith("}id")]


def _column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _check_extent(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"A sheet is too large: its cells span {rows:,} rows and {columns:,} columns. "
            "Delete what lies far outside the list."
        )


def _check_xlsx(content: bytes) -> None:
    rows, letters = 0, set()
    for cell in _XLSX_CELL.finditer(content):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    _check_extent(rows, max(map(_column_index, letters), default=0) + 1)


def _xlsx_faults(content: bytes) -> Faults:
    """Error values such as #REF!, and formulas that were saved without a value."""
    return {
        (int(row) - 1, _column_index(letters)): html.unescape((error or b"=" + formula).decode())
        for letters, row, error, formula in _XLSX_FAULT.findall(content)
    }


def _check_ods(content: bytes) -> None:
    """ODS can repeat a cell a billion times in a few bytes. Empty cells at the end cost nothing."""
    row = column = widest = 0
    for name, attributes in (tag.groups(b"") for tag in _ODS_TAG.finditer(content)):
        repeat = int(found[1]) if (found := _ODS_REPEAT.search(attributes)) else 1
        if name == b"table":
            row = widest = 0
        elif name == b"table-row":
            row, column = row + repeat, 0
        else:
            column += repeat
            if b"value" in attributes:
                widest = max(widest, column)
                _check_extent(row, widest)
