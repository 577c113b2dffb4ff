"""Write rows to CSV and XLSX so that text stays text: no spreadsheet runs a name as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from packing.model.errors import InputError
from packing.model.numbers import as_text

Value = str | int | float | Decimal | None
Rows = Iterable[Sequence[Value]]

# Apostrophes in front count too, so that taking one off always restores the text.
_FORMULA = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r])")
_WORKBOOK_DIGITS = 15  # a spreadsheet keeps no more of a number
_WIDEST_COLUMN = 50


def defuse(text: str) -> str:
    """Text for a CSV cell, behind an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def restore(text: str) -> str:
    """The inverse of `defuse`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_text(rows: Rows, delimiter: str = ",") -> str:
    """Rows as CSV, or with a tab as `delimiter`, as the clipboard holds them."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    writer.writerows([_csv_cell(value) for value in row] for row in rows)
    return text.getvalue()


def write_csv(path: Path, rows: Rows, delimiter: str = ",") -> None:
    """Write UTF-8 with the byte-order mark by which Excel knows it."""
    path.write_bytes(csv_text(rows, delimiter).encode("utf-8-sig"))


def write_xlsx(path: Path, sheets: Mapping[str, Rows]) -> None:
    """Write a workbook. The first row of each sheet is its header."""
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as workbook:
        header = workbook.add_format({"bold": True, "bg_color": "#E8EDF2", "bottom": 1})
        text = workbook.add_format({"num_format": "@"})  # stays text when edited, too
        for title, rows in sheets.items():
            sheet = workbook.add_worksheet(title)
            widths: dict[int, int] = {}
            for row, values in enumerate(rows):
                for column, value in enumerate(values):
                    if value is not None and value != "":
                        _write_cell(sheet, row, column, value, text if row else header)
                        widths[column] = max(widths.get(column, 8), len(str(value)) + 2)
            for column, width in widths.items():
                sheet.set_column(column, column, min(width, _WIDEST_COLUMN))
            sheet.freeze_panes(1, 0)
    path.write_bytes(data.getvalue())


def _csv_cell(value: Value) -> str:
    if isinstance(value, str):
        return defuse(value)
    if isinstance(value, int | Decimal):
        return as_text(value)
    return "" if value is None else repr(value)


def _write_cell(sheet: Any, row: int, column: int, value: str | int | float | Decimal, text: Any) -> None:
    if isinstance(value, int | Decimal) and len(Decimal(value).as_tuple().digits) > _WORKBOOK_DIGITS:
        value = as_text(value)
    if not isinstance(value, str):
        failed = sheet.write_number(row, column, float(value))
    elif value.startswith("<r>") and value.endswith("</r>"):
        # XlsxWriter takes such a string for its own rich-text XML, unless it comes in runs.
        failed = sheet.write_rich_string(row, column, value[0], value[1], value[2:], text)
    else:
        failed = sheet.write_string(row, column, value, text)
    if failed:
        raise InputError(f"Row {row + 1}, column {column + 1} is more than a workbook can hold. Write CSV.")
