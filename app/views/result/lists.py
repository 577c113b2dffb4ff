"""The lists of used containers and of unplaced objects, as cards."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractListModel,
    QItemSelection,
    QModelIndex,
    QPersistentModelIndex,
    QRectF,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from packing import Solution
from packing.plans.summary import container_noun, percent

from ...controls.theme import paint_icon
from ...controls.tones import Tones, mix
from ...controls.widgets import LEFT, RIGHT, draw_elided, scaled, tooltip
from ...drawing.colors import object_color
from ...drawing.words import object_name, one_line, rounded, sentence, size_text, type_title, with_unit
from ..parts.background import FEW_PIECES, Latest
from ..scene.facts import findings_of, judge, shipment_of, summary_of

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_WARNED = "#D98200"  # plain on light paper and on dark


class Card(NamedTuple):
    title: str
    detail: str
    figure: str
    share: float | None = None  # drawn as a bar
    color: str = ""
    locked: bool = False
    warned: bool = False


class _Model(QAbstractListModel):
    rows = 0
    card: Callable[[int], Card]

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return self.rows

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        text = "\n".join(self.card(index.row())[:3]).strip()
        return text if role == Qt.ItemDataRole.DisplayRole else tooltip(text)


class _Painter(QStyledItemDelegate):
    def __init__(self, view: "CardList", lines: int) -> None:
        super().__init__(view)
        self._view, self._lines = view, lines

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        return QSize(100, self._view.fontMetrics().height() * self._lines + 16)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        card, tones, font = self._view.card(index.row()), Tones.current(), self._view.font()
        frame, line = QRectF(option.rect).adjusted(3, 2, -3, -1), self._view.fontMetrics().height()
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setBrush(mix(tones.paper, tones.accent, 0.17))
            painter.drawRoundedRect(frame, 5, 5)
        head = QRectF(frame.left() + 9, frame.top() + 5, frame.width() - 18, line)
        body = QRectF(head.left(), head.bottom() + 2, head.width(), line * (self._lines - 1))
        if card.share is not None:
            bar = QRectF(body.right() - 84, body.center().y() - 3, 84, 6)
            for color, share in ((tones.shade(0.16), 1), (tones.accent, card.share)):
                painter.setBrush(color)
                painter.drawRoundedRect(QRectF(bar.left(), bar.top(), bar.width() * share, 6), 3, 3)
            body.setRight(bar.left() - 8)
        if card.color:
            painter.setBrush(QColor(card.color))
            painter.drawRoundedRect(QRectF(head.left(), head.center().y() - 5.5, 11, 11), 2, 2)
            head.setLeft(head.left() + 17)
        if card.warned:
            paint_icon(painter, "warning", QRectF(head.left(), head.top(), line, line), _WARNED)
            head.setLeft(head.left() + line + 5)
        painter.setPen(tones.ink)
        painter.setFont(scaled(font, bold=True))
        painter.drawText(head, RIGHT, card.figure)
        head.setRight(head.right() - painter.fontMetrics().horizontalAdvance(card.figure) - 8)
        if card.locked:
            paint_icon(painter, "lock", QRectF(head.right() - line, head.top(), line, line), tones.ink.name())
            head.setRight(head.right() - line - 4)
        draw_elided(painter, head, LEFT, card.title)
        painter.setPen(tones.muted)
        painter.setFont(scaled(font, 0.92))
        if self._lines > 2:
            painter.drawText(body, Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap, card.detail)
        else:
            draw_elided(painter, body, LEFT, card.detail)
        painter.restore()


class CardList(QListView):
    chosen = Signal(int)

    def __init__(self, name: str, lines: int) -> None:
        super().__init__()
        self._lines = lines
        self._model, self._quiet = _Model(self), False
        self._model.card = self.card
        self.setModel(self._model)
        self.setItemDelegate(_Painter(self, lines))
        self.setUniformItemSizes(True)
        self.setLayoutMode(QListView.LayoutMode.Batched)
        self.setBatchSize(2000)
        self.setAccessibleName(name)
        self.setMinimumHeight(self.height_for(1))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def card(self, row: int) -> Card:
        raise NotImplementedError

    def show_rows(self, rows: int) -> None:
        """Rows come and go at the end alone, so that the scroll bar stays put during a search."""
        model, self._quiet = self._model, True
        if rows < model.rows:
            model.beginRemoveRows(_ROOT, rows, model.rows - 1)
            model.rows = rows
            model.endRemoveRows()
        if rows > model.rows:
            model.beginInsertRows(_ROOT, model.rows, rows - 1)
            model.rows = rows
            model.endInsertRows()
        self._quiet = False
        self.viewport().update()

    def height_for(self, rows: int) -> int:
        return rows * (self.fontMetrics().height() * self._lines + 16) + 2 * self.frameWidth() + 2

    @property
    def selected(self) -> int:
        rows = self.selectionModel().selectedIndexes()
        return rows[0].row() if rows else -1

    def select(self, row: int) -> None:
        if row != self.selected:
            self._quiet = True
            self.setCurrentIndex(self._model.index(row))
            self._quiet = False

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._quiet and self.selected >= 0:
            self.chosen.emit(self.selected)


class ContainerList(CardList):
    solution: Solution
    is_settled = True  # no search is about to replace the plan

    def __init__(self) -> None:
        super().__init__("Used containers", lines=2)
        self.job = Latest(self, steady=True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)

    def card(self, row: int) -> Card:
        shipment, packed = shipment_of(self.solution), self.solution.containers[row]
        problem = shipment.problem
        title = f"{container_noun(problem).title()} {row + 1:,}"
        facts = [type_title(problem, packed.type), shipment.contents(packed)]
        locked = row < len(self.solution.problem.locked)
        if len(packed.placements) > FEW_PIECES and not summary_of.knows(problem, packed):
            self._work_out_later(lambda: summary_of(problem, packed))
            return Card(title, " · ".join(facts), "…", 0, locked=locked)
        summary, warned = summary_of(problem, packed), False
        if summary.weight:
            facts.append(with_unit(rounded(summary.weight), problem.weight_unit))
        if findings_of.knows(shipment, packed):
            warned = any(each.is_warning for each in findings_of(shipment, packed))
        elif problem.dimension == 3 and self.is_settled:
            self._work_out_later(lambda: judge(shipment, packed))
        return Card(title, " · ".join(facts), percent(summary.fill), summary.fill, "", locked, warned)

    def _work_out_later(self, work: Callable[[], object]) -> None:
        """One at a time: the repaint that follows asks for the next."""
        if not self.job.busy:
            self.job.run(work, lambda _: self.viewport().update())


class UnplacedList(CardList):
    solution: Solution

    def __init__(self) -> None:
        super().__init__("Unplaced objects", lines=3)

    def card(self, row: int) -> Card:
        problem, (kind, count, reason) = self.solution.problem, self.solution.unplaced[row]
        title = f"{object_name(problem, kind)} · {size_text(problem.objects[kind].size, problem.unit)}"
        return Card(title, sentence(one_line(reason)), f"× {count:,}", color=object_color(problem, kind))
