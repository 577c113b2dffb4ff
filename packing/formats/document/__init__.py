"""The JSON document that holds a problem and its solution. `docs/format.md` and `schema.json` describe it."""

from packing.formats.document.reading import from_data, loads, problem_from_data
from packing.formats.document.writing import FORMAT, dumps

__all__ = ["FORMAT", "dumps", "from_data", "loads", "problem_from_data"]
