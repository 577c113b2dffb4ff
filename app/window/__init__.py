"""The desktop application. `docs/window.md` describes it."""


def run(path_or_name: str | None = None) -> int:
    """Open the window on a file or library instance, or on the paper's example. Returns the exit status."""
    # Imported here, so that the process that solves can import this package without Qt.
    from .application import run_application

    return run_application(path_or_name)
