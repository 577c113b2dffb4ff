"""A plan as a file for people and machines. Each format loads its libraries, and Qt, only when it is used."""

from pathlib import Path

from packing import InputError, Solution
from packing.formats.atomic import replacing

from .options import Progress, ReportOptions

__all__ = ["FORMATS", "ReportOptions", "export", "refusal"]

FORMATS = {
    ".pdf": "Printable plan",
    ".xlsx": "Excel workbook",
    ".csv": "Table",
    ".svg": "Vector drawing",
    ".dxf": "CAD drawing",
    ".glb": "3D model",
}
# The dimensions that a format of pure geometry can show. The others suit every plan.
GEOMETRY = {".svg": (1, 2), ".dxf": (1, 2), ".glb": (3,)}


def refusal(solution: Solution, suffix: str) -> str | None:
    """Why this plan cannot be written in that format, if it cannot."""
    if suffix not in FORMATS:
        return f"A report's name must end in one of {', '.join(FORMATS)}; found {suffix or 'no ending'}."
    if suffix not in GEOMETRY:
        return None
    dimension = solution.problem.dimension
    if dimension not in GEOMETRY[suffix]:
        shows = " and ".join(f"{each}D" for each in GEOMETRY[suffix])
        others = ", ".join(other for other in FORMATS if dimension in GEOMETRY.get(other, (dimension,)))
        return (
            f"{suffix[1:].upper()} shows {shows} plans, and this one is {dimension}D. Choose from {others}."
        )
    if not solution.containers:
        return "The plan places nothing, so there is nothing to draw. A .pdf or .xlsx report says why."
    return None


def export(
    solution: Solution,
    path: str | Path,
    options: ReportOptions | None = None,
    progress: Progress | None = None,
) -> list[str]:
    """Write the format that `path` ends in, and return any notes for the user.

    An earlier file stays whole unless the new one is complete. `progress` may raise to cancel.
    """
    suffix = Path(path).suffix.lower()
    if reason := refusal(solution, suffix):
        raise InputError(reason)
    with replacing(Path(path)) as temporary:
        notes = _write(solution, temporary, suffix, options or ReportOptions(), progress)
        if progress:
            progress(1, 1)
    return notes


def _write(
    solution: Solution, path: Path, suffix: str, options: ReportOptions, progress: Progress | None
) -> list[str]:
    if suffix in (".pdf", ".svg"):
        from .headless import start_qt

        start_qt()
    match suffix:
        case ".pdf":
            from .pdf import write_pdf

            return write_pdf(solution, path, options, progress)
        case ".svg":
            from .svg import write_svg

            write_svg(solution, path, options)
        case ".dxf":
            from .dxf import write_dxf

            write_dxf(solution, path, options)
        case ".glb":
            from .glb import write_glb

            write_glb(solution, path, options)
        case ".xlsx":
            from .spreadsheets import write_workbook

            write_workbook(solution, path, options)
        case ".csv":
            from .spreadsheets import write_table

            write_table(solution, path, options)
    return []
