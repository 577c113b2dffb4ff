import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QFileDialog, QMessageBox

from app.reports.dialogs import PrintPreview, ask_export, usual_paper
from tests.reports.plans import page_texts, sheets, van


@pytest.fixture
def exported(qtbot, monkeypatch):
    """Go through the export dialog, choosing the format whose title holds `title`."""

    def run(solution, title, path, picture=None, choose=lambda dialog: None):
        def fill_in():
            dialog = QApplication.activeModalWidget()
            run.offered = [button.text() for button in dialog.formats.buttons()]
            next(button for button in dialog.formats.buttons() if title in button.text()).click()
            choose(dialog)
            dialog.findChild(QDialogButtonBox).accepted.emit()

        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
        monkeypatch.setattr(QMessageBox, "exec", lambda box: run.messages.append(box.text()))
        QTimer.singleShot(0, fill_in)
        return ask_export(None, solution, picture)

    run.messages = []
    return run


def test_a_pdf_with_labels_on_letter_paper(exported, tmp_path):
    def choose(dialog):
        dialog.labels.click()
        dialog.paper.setCurrentText("Letter")

    path = exported(sheets(), "PDF", tmp_path / "v1.2", choose=choose)
    assert path == tmp_path / "v1.2.pdf"
    assert page_texts(path)[-1].count("Door") == 3
    assert usual_paper() == "Letter"
    assert [title[-4:-1] for title in exported.offered] == ["PDF", "LSX", "CSV", "SVG", "DXF"]


def test_the_view_as_a_picture(exported, tmp_path):
    picture = QImage(30, 20, QImage.Format.Format_RGB32)
    picture.fill("red")
    assert QImage(str(exported(van(), "PNG", tmp_path / "view.png", picture))) == picture


def test_a_failure_is_shown(exported, tmp_path):
    assert exported(van(), "CSV", tmp_path / "gone" / "plan.csv") is None
    assert "does not exist" in exported.messages[0]


def test_the_preview_follows_labels_and_prints_what_it_shows(qtbot, tmp_path):
    dialog = PrintPreview(None, sheets())
    qtbot.addWidget(dialog)
    dialog.show()
    assert dialog.preview.pageCount() == 3
    dialog.labels.click()
    assert dialog.preview.pageCount() == 4
    dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
    dialog.printer().setFromTo(2, 3)
    dialog.preview.print_()
    assert ["Page 2 of 3" in page for page in page_texts(tmp_path / "printed.pdf")] == [True, False]
