"""The Problem tab."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFormLayout, QFrame, QHBoxLayout, QScrollArea, QSplitter, QVBoxLayout, QWidget

from packing.plans.advice import objective_advice
from packing.plans.summary import counted

from ...controls.widgets import Notice, configured, label, tool_button
from ...document import totals
from ...document.columns import field_of
from ...document.document import Document
from ...document.draft import Fault
from ...document.own_presets import OwnPresets
from ...document.starting_points import Layout, layout_for
from ...document.wording import objectives
from ..solving.search_settings import SearchSettings
from .presets_menu import PresetsMenu
from .settings_panel import SettingsPanel
from .table_model import shown_key
from .table_panel import TablePanel

# Checking a long table takes a moment, so it waits for a pause in the typing.
CHECK_DELAY_MS = 300
SHORT_TABLE = 500
# The column that an objective or a rule reads.
COLUMN_FOR = {
    "cost": ("containers", "cost"),
    "knapsack": ("objects", "value"),
    "heavy_below": ("objects", "weight"),
    "max_load_factor": ("objects", "weight"),
    "apart": ("objects", "category"),
    "pallets": ("objects", "pallet"),
    "bands": ("objects", "edges"),
}
# The setting that a column cannot do without.
SETTING_FOR = {"category": "apart", "pallet": "pallets", "edges": "bands"}


class ProblemTab(QWidget):
    def __init__(self, document: Document, own_presets: OwnPresets) -> None:
        super().__init__()
        self._document = document
        self.settings = SettingsPanel(document, _form())
        self.search = SearchSettings(_form())
        self.containers = TablePanel(document, "containers")
        self.objects = TablePanel(document, "objects")
        self.panels = {"containers": self.containers, "objects": self.objects}
        self.presets = PresetsMenu(self.containers.view, own_presets)
        self.containers.bar.insertWidget(3, tool_button(self.presets, "cargo"))
        self.containers.filter.hide()
        self.objects.bar.addSpacing(6)
        self.objects.bar.addWidget(self.objects.filter)
        self.hint = label(
            "Nothing to pack yet.\nType into the first row, paste a list, or drop a spreadsheet here.",
            "muted",
        )
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hint.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        QVBoxLayout(self.objects.view.viewport()).addWidget(self.hint)
        self.notice = Notice()
        self._check_timer = QTimer(self, singleShot=True, interval=CHECK_DELAY_MS)
        self._check_timer.timeout.connect(self._check)
        self._container_rows = -1
        self._lay_out()
        self.objects.view.selectionModel().selectionChanged.connect(self._show_totals)
        self.objects.filter.textChanged.connect(self._show_totals)
        document.resets.append(lambda: self.arrange(layout_for(document.draft)))
        document.listeners.append(self.refresh)
        self.arrange(layout_for(document.draft))

    def arrange(self, layout: Layout) -> None:
        """Show the columns that a kind of job needs."""
        self.objects.model.first_row = layout.first_object
        self.settings.wanted = set(layout.settings)
        for panel, fields in ((self.containers, layout.containers), (self.objects, layout.objects)):
            panel.model.fields = set(fields)
            panel.view.reset()
            panel.filter.clear()
            panel.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            panel.view.scrollToTop()
        self.refresh()
        self.fit_columns()

    def fit_columns(self) -> None:
        for panel in self.panels.values():
            panel.view.fit_columns()

    def refresh(self) -> None:
        draft = self._document.draft
        for cause in (draft.objective, *draft.settings.cells):
            if needed := COLUMN_FOR.get(cause):
                self.panels[needed[0]].model.fields.add(needed[1])
        for table, panel in self.panels.items():
            panel.heading.setText(f"{draft.dialect.noun(table).capitalize()}s")
            panel.model.refresh()
        self.settings.wanted |= {
            SETTING_FOR[field] for field in self.objects.model.in_use & SETTING_FOR.keys()
        }
        self.settings.refresh()
        self.hint.setVisible(not draft.objects)
        self.containers.summary.setText(counted(len(draft.containers), "type"))
        self._show_totals()
        self._fit_containers()
        if len(draft.objects) <= SHORT_TABLE:
            self._check()
        else:
            self._check_timer.start()

    def commit(self) -> None:
        """Take whatever is being typed."""
        self.settings.commit()
        for panel in self.panels.values():
            panel.view.commit()

    def go_to(self, fault: Fault) -> None:
        if fault.table is None:
            self.settings.go_to(fault.key)
            return
        panel = self.panels[fault.table]
        panel.filter.clear()
        if fault.key:
            panel.show_field(field_of(shown_key(fault.key)))
        panel.view.go_to(fault.row or 0, shown_key(fault.key))

    def active_panel(self) -> TablePanel:
        return self.containers if self.containers.isAncestorOf(self.focusWidget() or self) else self.objects

    def _check(self) -> None:
        fault = self._document.draft.fault
        self.settings.set_fault(fault)
        for panel in self.panels.values():
            panel.model.set_fault(fault)
        if fault:
            self.notice.say(
                fault.message,
                "warning" if fault.unfinished else "error",
                "Show me",
                lambda: self.go_to(fault),
            )
        elif (problem := self._document.draft.problem) and (advice := objective_advice(problem)):
            better = objectives(self._document.draft.dialect)[advice.objective].lower()
            choose = partial(self.settings.set, "objective", advice.objective)
            self.notice.say(advice.reason, "", f"Aim for the {better}", choose)
        else:
            self.notice.hide()

    def _show_totals(self) -> None:
        draft, model = self._document.draft, self.objects.model
        rows, prefix = model.rows, ""
        chosen = self.objects.view.selected_rows()
        if len(chosen) > 1:
            rows, prefix = tuple(rows[row] for row in chosen), f"{len(chosen):,} rows selected:  "
        elif model.filter:
            rows, prefix = (
                tuple(rows[row] for row in model.lines),
                f"{len(model.lines):,} of {len(rows):,} rows:  ",
            )
        total = totals.totals(rows, draft.dimension)
        self.objects.summary.setText(prefix + totals.describe(total, draft.dialect) if rows else prefix)

    def _fit_containers(self) -> None:
        """The upper table is as tall as its rows, up to a point."""
        rows = min(len(self.containers.model.lines), 7)
        if rows != self._container_rows:
            self._container_rows = rows
            line = self.containers.view.verticalHeader().defaultSectionSize()
            height = self.containers.bar.sizeHint().height() + (rows + 1) * line + 22
            self._splitter.setSizes([height, max(self._splitter.height() - height - 10, height)])

    def _lay_out(self) -> None:
        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(4, 6, 12, 0)
        column.setSpacing(16)
        column.addWidget(self.settings)
        column.addWidget(self.search)
        column.addStretch()
        digit = self.fontMetrics().horizontalAdvance("0")
        for panel in (self.settings, self.search):
            form = panel.layout()
            assert isinstance(form, QFormLayout)
            for row in range(form.rowCount()):
                if (item := form.itemAt(row, QFormLayout.ItemRole.LabelRole)) and (title := item.widget()):
                    title.setMinimumWidth(self.fontMetrics().horizontalAdvance("Load direction") + 2)
        scroll = configured(QScrollArea(), widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(side)
        scroll.setFixedWidth(31 * digit + 40)

        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=10)
        self._splitter.addWidget(self.containers)
        self._splitter.addWidget(self.objects)
        self._splitter.setStretchFactor(1, 1)
        body = QHBoxLayout()
        body.setContentsMargins(10, 10, 10, 10)
        body.setSpacing(0)
        body.addWidget(scroll)
        body.addWidget(self._splitter, 1)
        page = QVBoxLayout(self)
        page.setContentsMargins(0, 0, 0, 0)
        page.setSpacing(0)
        page.addLayout(body, 1)
        page.addWidget(self.notice)


def _form() -> QFormLayout:
    form = QFormLayout(fieldGrowthPolicy=QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    form.setContentsMargins(0, 0, 0, 0)
    form.setHorizontalSpacing(10)
    form.setVerticalSpacing(6)
    return form
