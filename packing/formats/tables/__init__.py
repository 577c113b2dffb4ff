"""Lists of objects and containers in spreadsheets and text files. `docs/spreadsheets.md` describes them."""
