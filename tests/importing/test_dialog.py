from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from app.importing import ask_import
from app.importing.dialog import ImportDialog
from app.importing.preview import Preview

LISTS = Path(__file__).parents[1] / "tables" / "lists"


@pytest.fixture
def preview(qtbot):
    def show(source, dimension=None):
        dialog = ImportDialog(None, Preview(source, "mm", "kg", "objects", dimension))
        qtbot.addWidget(dialog)
        dialog.show()
        return dialog

    return show


def choose(choice, label):
    choice.setCurrentIndex(choice.findText(label))
    choice.activated.emit(choice.currentIndex())


def shown(dialog, row):
    return [dialog.grid.cellWidget(row, at).currentText() for at in range(dialog.grid.columnCount())]


def test_the_mapping_is_shown(preview):
    dialog = preview(LISTS / "german-excel.csv")
    assert shown(dialog, 0) == ["Name", "Quantity", "Length", "Width", "Height", "Weight"]
    assert shown(dialog, 1) == ["", "", "cm", "cm", "cm", "kg"]
    assert dialog.verdict.text() == "10 pieces in 2 rows. The first: Kühlbox, 625 × 400 × 380 mm, 11.2 kg."
    assert "Summe" in dialog.notes.toPlainText()
    assert "=" not in dialog.notes.toPlainText()


def test_the_user_corrects_columns_and_units(preview):
    dialog = preview("foo\tbar\tbaz\n60\t40\t3", dimension=2)
    assert not dialog.add_button.isEnabled()
    for column, label in enumerate(["Length", "Width", "Quantity"]):
        choose(dialog.grid.cellWidget(0, column), label)
    choose(dialog.grid.cellWidget(1, 0), "cm")
    choose(dialog.choices["Pieces may turn"], "Any way")
    dialog.add_button.click()
    (item,) = dialog.imported.objects
    assert (item.size, item.count, item.rotation, dialog.imported.append) == ((600, 400), 3, "any", True)


def test_a_fault_is_marked_even_far_down(preview):
    dialog = preview("L,W\n" + "1,2\n" * 500 + "3,6O0")
    assert 'Row 502, column B "W": "6O0"' in dialog.verdict.text()
    assert dialog.grid.item(4, 1).text() == "6O0"
    assert dialog.grid.item(4, 1).background() != dialog.grid.item(4, 0).background()
    assert not dialog.replace_button.isEnabled()


def test_the_user_settles_the_decimal_sign_and_the_role(preview):
    dialog = preview("Length;Width\n1.200;800")
    assert dialog.verdict.text().endswith("could be 1200 or 1.2.")
    choose(dialog.choices["Decimal sign"], "Comma: 1.234,5")
    choose(dialog.choices["Rows are"], "Containers")
    dialog.replace_button.click()
    assert [container.size for container in dialog.imported.containers] == [(1200, 800)]


def test_rows_of_another_dimension_cannot_be_added(preview):
    dialog = preview("L,W\n1,2", dimension=3)
    assert (dialog.add_button.isEnabled(), dialog.replace_button.isEnabled()) == (False, True)


@pytest.mark.parametrize("source", ["L,W\n1,2", "no list at all", Path("missing.csv")])
def test_cancelling_or_failing_imports_nothing(qtbot, source):
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().reject())
    assert ask_import(None, source, "mm", "kg") is None
