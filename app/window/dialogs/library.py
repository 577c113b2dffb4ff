"""The library browser: search the instances, read about their families, open one or run many."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

import instance_library
from instance_library import Family, folders
from instance_library.published import FILL, Published
from packing import InputError, Problem
from packing.plans.summary import counted

from ...controls.messages import tell
from ...controls.widgets import configured, label
from ...drawing.words import size_text
from ...views.parts.table import Column, Table


class LibraryDialog(QDialog):
    """After it is accepted, `name` and `problem` are those of the chosen instance."""

    def __init__(self, parent: QWidget, run_family: Callable[[QWidget, Family, list[str]], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Library")
        self.name = ""
        self.problem: Problem | None = None
        self._all: list[tuple[Family, list[str]]] = []
        self._found: list[tuple[Family, list[str]]] = []
        self.search = configured(QLineEdit(), clearButtonEnabled=True, accessibleName="Search the library")
        self.search.setPlaceholderText("Search by name or subject, such as mpv/5-50, strip or pallet")
        self.families = configured(
            QListWidget(), accessibleName="Families", objectName="roomy", wordWrap=True
        )
        self.instances = configured(QListWidget(), accessibleName="Instances", uniformItemSizes=True)
        self.title = label(style="title", wrap=True)
        self.about = configured(
            QPlainTextEdit(), readOnly=True, accessibleName="About the family", objectName="prose"
        )
        self.about.document().setDocumentMargin(0)
        self.published = Table("Published results")
        self.facts = label(style="heading", wrap=True)

        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Open | QDialogButtonBox.StandardButton.Cancel
        )
        self.open_button = buttons.button(QDialogButtonBox.StandardButton.Open)
        side = QDialogButtonBox.ButtonRole.ResetRole
        self.run_button = buttons.addButton("Run the family…", side)
        self.run_button.clicked.connect(lambda: run_family(self, *self._found[self.families.currentRow()]))
        buttons.addButton("Add a folder…", side).clicked.connect(self._add_folder)
        self.remove_button = buttons.addButton("Forget the folder", side)
        self.remove_button.clicked.connect(self._remove_folder)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.search.textChanged.connect(self._filter)
        self.families.currentRowChanged.connect(self._show_family)
        self.instances.currentTextChanged.connect(self._show_instance)
        self.instances.itemDoubleClicked.connect(self.accept)
        self._lay_out(buttons)
        self._read_library()

    def accept(self) -> None:
        if self.problem:
            super().accept()

    def _read_library(self) -> None:
        self._all = [(each, [entry.name for entry in each.entries()]) for each in instance_library.families()]
        self._filter()

    def _filter(self) -> None:
        """Each word must be in the instance's name, or else in what is said about its family."""
        words = self.search.text().casefold().split()
        by_name, by_subject = [], []
        for family, names in self._all:
            prose = f"{family.title} {family.description} {family.citation}".casefold()
            if named := [name for name in names if all(word in name.casefold() for word in words)]:
                by_name.append((family, named))
            elif about := [n for n in names if all(word in n.casefold() or word in prose for word in words)]:
                by_subject.append((family, about))
            elif not words:
                by_name.append((family, []))  # a folder that has gone, which can still be forgotten
        self.families.clear()
        self._found = by_name + by_subject
        self.families.addItems(
            [f"{family.title}\n{counted(len(names), 'instance')}" for family, names in self._found]
        )
        self.families.setCurrentRow(0)
        if not self._found:
            self._show_family(-1)

    def _show_family(self, row: int) -> None:
        family, names = self._found[row] if 0 <= row < self.families.count() else (None, [])
        self.instances.clear()
        self.instances.addItems(names)
        self.instances.setCurrentRow(0)
        self.title.setText(family.title if family else "Nothing found")
        published = family.published if family else ()
        paragraphs = [family.description, family.citation, _sources(published)] if family else []
        self.published.setVisible(bool(published))
        self.published.show_rows(*_by_class(published))
        self.about.setPlainText("\n\n".join(filter(None, paragraphs)) or "Try fewer or shorter words.")
        self.run_button.setEnabled(bool(names))
        whole = not names or (family, names) in self._all
        self.run_button.setText("Run the family…" if whole else f"Run {counted(len(names), 'instance')}…")
        self.remove_button.setVisible(family is not None and family not in instance_library.BUILT_IN)

    def _show_instance(self, name: str) -> None:
        self.name, self.problem = name, None
        try:
            self.problem = instance_library.load(name) if name else None
            self.facts.setText(_facts(name, self.problem) if self.problem else "")
        except InputError as error:
            self.facts.setText(str(error))
        self.open_button.setEnabled(self.problem is not None)

    def _add_folder(self) -> None:
        if chosen := QFileDialog.getExistingDirectory(self, "Add a folder of instances"):
            try:
                prefix = folders.add(Path(chosen))
            except InputError as error:
                tell(self, "The folder was not added", str(error))
                return
            self.search.clear()
            self._read_library()
            self.families.setCurrentRow([family.prefix for family, _ in self._found].index(prefix))

    def _remove_folder(self) -> None:
        try:
            folders.remove(self._found[self.families.currentRow()][0].prefix)
        except InputError as error:
            tell(self, "The folder is still listed", str(error))
        self._read_library()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self.families.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        details = QVBoxLayout()
        details.setContentsMargins(8, 0, 0, 0)
        details.addWidget(self.title)
        details.addWidget(self.about, 4)
        details.addWidget(self.published, 5)
        details.addWidget(self.facts)
        body = QHBoxLayout()
        body.addWidget(self.families, 5)
        body.addWidget(self.instances, 3)
        body.addLayout(details, 10)
        column = QVBoxLayout(self)
        column.setContentsMargins(16, 16, 16, 14)
        column.setSpacing(10)
        column.addWidget(self.search)
        column.addLayout(body, 1)
        column.addWidget(buttons)
        self.resize(1080, 620)


def _facts(name: str, problem: Problem) -> str:
    pieces = counted(sum(row.count for row in problem.objects), "piece")
    first, *others = problem.containers
    room = size_text(first.size, problem.unit) + (
        f" and {counted(len(others), 'other size')}" if others else ""
    )
    return f"{name}: {pieces} of {counted(len(problem.objects), 'type')}, into {room}."


def _name(result: Published) -> str:
    return ", ".join(filter(None, (result.label, result.variant)))


def _sources(published: Sequence[Published]) -> str:
    if not published:
        return ""
    lines = dict.fromkeys(f"{result.label}: {result.source}." for result in published)
    return "\n".join([f"The table gives the published {published[0].measure} of each class.", *lines])


def _by_class(published: Sequence[Published]) -> tuple[int, list[Column]]:
    """A row for each class, and a column for each published method."""
    classes = list(dict.fromkeys(class_ for result in published for class_ in result.by_class))
    totalled = any(result.measure != FILL for result in published)

    def figure(result: Published, row: int) -> str:
        summed = classes[row : row + 1] or classes  # a total over fewer classes would not compare
        known = all(class_ in result.by_class for class_ in summed)
        return f"{sum(result.by_class[class_] for class_ in summed):.10g}" if known else ""

    columns = [Column(_name(result), partial(figure, result)) for result in published]
    return len(classes) + totalled, [Column("Class", [*classes, "Total"].__getitem__), *columns]
