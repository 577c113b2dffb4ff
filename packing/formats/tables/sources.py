"""Open a file or pasted text as sheets. The content decides the format, whatever the file is called."""

import io
from itertools import islice
from pathlib import Path

from packing.formats.tables.delimited import SAMPLE_CHARACTERS, choose_encoding, find_delimiter, split_rows
from packing.formats.tables.markup import is_markup, read_markup
from packing.formats.tables.table import Sheet
from packing.formats.tables.workbooks import is_workbook, read_workbook
from packing.formats.text import decode_as
from packing.model.errors import InputError

MAX_BYTES = 20_000_000
MAX_ROWS = 200_000


def open_file(path: Path, encoding: str = "") -> list[Sheet]:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    _check_length(len(data))
    if is_workbook(data):
        return read_workbook(data)
    encoding, notes = (encoding, ()) if encoding else choose_encoding(data)
    return open_text(decode_as(data, encoding), notes)


def open_text(text: str, notes: tuple[str, ...] = ()) -> list[Sheet]:
    _check_length(len(text))
    text = text.lstrip("\ufeff").rstrip("\0")
    if "\0" in text or text.startswith("%PDF"):
        raise InputError("This is neither text nor a workbook.")
    if is_markup(text):
        return read_markup(text)
    if max(text.count("\n"), text.count("\r")) > 1_100_000:  # more than a spreadsheet's empty rows
        raise InputError(f"The list is too large: the limit is {MAX_ROWS:,} rows.")
    delimiter = find_delimiter(text[:SAMPLE_CHARACTERS])
    rows = list(islice(split_rows(io.StringIO(text, newline=""), delimiter), MAX_ROWS + 1))
    if len(rows) > MAX_ROWS:
        raise InputError(f"The list is too large: the limit is {MAX_ROWS:,} rows.")
    return [Sheet("", rows, delimiter, notes)]


def _check_length(length: int) -> None:
    if length > MAX_BYTES:
        raise InputError(f"The list is too large: the limit is {MAX_BYTES // 10**6} MB.")
