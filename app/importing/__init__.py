"""The preview through which a list enters the window."""

from packing.formats.tables.table import Imported

from .dialog import FILE_FILTER, ask_import
from .preview import Job

__all__ = ["FILE_FILTER", "Imported", "Job", "ask_import"]
