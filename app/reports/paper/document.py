"""A whole report, laid out for one size of page and painted on a PDF writer or a printer."""

from itertools import chain

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPagedPaintDevice, QPainter

from packing import InputError, Problem, Solution

from ...drawing.text import RIGHT, STAND_IN, draw_text, has_glyph
from ...drawing.words import one_line
from ..options import Progress, ReportOptions
from .cutting import cutting_flowables
from .flow import paginate
from .flowables import BRAND, MUTED, STYLE, paragraph, rule
from .labels import label_pages, piece_labels
from .loading import loading_flowables
from .parts import Report
from .wording import joined

MARGIN, HEAD, FOOT = 38.0, 56.0, 44.0
QUOTED_CHARACTERS = 8


def kind_of(problem: Problem) -> str:
    """What the report is called."""
    if problem.dimension == 1 or problem.guillotine:
        return "Cutting plan"
    return {2: "Layout plan", 3: "Loading instructions"}.get(problem.dimension, "Packing plan")


class Document:
    def __init__(self, solution: Solution, options: ReportOptions, page: QSizeF) -> None:
        self.problem, self.size = solution.problem, page
        self.kind = kind_of(self.problem)
        self.title = joined(self.kind, self.problem.name)
        self.body = QRectF(MARGIN, HEAD, page.width() - 2 * MARGIN, page.height() - HEAD - FOOT)
        report = Report(solution, options, self.body.width(), self.body.height())
        self.notes = _font_notes(self.problem)
        flowables = list(
            (cutting_flowables if self.problem.dimension < 3 else loading_flowables)(report, self.kind)
        )
        flowables[1:1] = chain(*(paragraph(note, report.width, STYLE.accent) for note in self.notes))
        self.pages = paginate(flowables, self.body)
        self._numbered = len(self.pages)
        if options.labels:
            self.pages += label_pages(list(piece_labels(report)), options.paper, page)

    def paint(self, device: QPagedPaintDevice, progress: Progress | None = None) -> None:
        """`device` must paint on the full page. Only its page ranges are painted, if it has any."""
        wanted = device.pageRanges()
        numbers = [n for n in range(1, len(self.pages) + 1) if wanted.isEmpty() or wanted.contains(n)]
        painter = QPainter()
        if not painter.begin(device):
            raise InputError("The printer or file cannot be opened.")
        try:
            for done, number in enumerate(numbers):
                if progress:
                    progress(done, len(numbers))
                if done:
                    device.newPage()
                painter.save()
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.scale(device.logicalDpiX() / 72, device.logicalDpiY() / 72)
                self.paint_page(painter, number)
                painter.restore()
        finally:
            painter.end()

    def paint_page(self, painter: QPainter, number: int) -> None:
        """One page, counted from 1, in points."""
        page = self.pages[number - 1]
        if page.section is not None:
            head = QRectF(self.body.left(), HEAD - 28, self.body.width(), 14)
            half = head.width() / 2
            draw_text(painter, head.adjusted(0, 0, -half - 6, 0), self.kind, 8.5, BRAND, bold=True)
            draw_text(painter, head.adjusted(half - 100, 0, 0, 0), page.section, 8.5, MUTED, align=RIGHT)
            rule(painter, head, head.bottom() + 2, BRAND, 1.2)
            foot = QRectF(self.body.left(), self.body.bottom() + 8, self.body.width(), 12)
            draw_text(
                painter, foot.adjusted(0, 0, -100, 0), joined("Orthopack", self.problem.name), 7.5, MUTED
            )
            draw_text(painter, foot, f"Page {number} of {self._numbered}", 7.5, MUTED, align=RIGHT)
        for paint, rect in page.contents:
            paint(painter, rect)


def _font_notes(problem: Problem) -> list[str]:
    texts = [problem.name, problem.unit, problem.weight_unit]
    texts += [row.name + row.material + row.comment for row in problem.containers]
    texts += [row.name + row.code + row.mark + row.material + row.comment for row in problem.objects]
    texts += problem.bands
    missing = [c for c in dict.fromkeys(one_line("".join(texts))) if not has_glyph(c)]
    if not missing:
        return []
    codes = ", ".join(f"U+{ord(c):04X}" for c in missing[:QUOTED_CHARACTERS])
    return [
        f"No installed font has {len(missing)} of the characters in the names ({codes}"
        f'{" and more" if len(missing) > QUOTED_CHARACTERS else ""}), so they are printed as "{STAND_IN}". '
        "Install a font for that script, such as one of the Noto family, and make the report again."
    ]
