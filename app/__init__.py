"""The command line, the window and the reports.

This folder is installed as `orthopack`, since `app` is a name that users' own packages have. So its modules
import each other relatively, and never spell out the package's name.
"""

__version__ = "1.1.0"
