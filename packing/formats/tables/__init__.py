"""Lists of objects and containers in spreadsheets and text files. `docs/spreadsheets.md` describes them."""


class TableNote(UserWarning):
    """Something that was assumed or left out while a table was read."""
