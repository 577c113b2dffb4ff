"""The command line, the window and the reports."""

__version__ = "1.0.0"
