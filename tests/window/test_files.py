import errno
import json
import os
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
)

import packing
from app.document.state import State
from app.window.recovery import Autosave
from tests.document.samples import EVERY_KEY, STACK, STACK_PLAN
from tests.window.user import pixels

CRASH = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from app.window import application

def work(window, _):
    view = window.problem.objects.view
    view.go_to(0, "size.0")
    QTest.keyClicks(view, "x")
    window.problem.commit()
    QTimer(window, interval=20, timeout=lambda: window.autosave.file.exists() and print(flush=True)).start()

application.Preferences = lambda kind=application.Preferences: kind(__import__("pathlib").Path(sys.argv[1]))
application._begin = work
application.IDLE_MS = 10**6
application.run_application(None)
"""


def edit(user, text="31\n"):
    user.tab("Problem")
    user.cell(user.window.problem.objects, 0, "count")
    user.type(text)


def test_a_document_is_opened_edited_saved_and_found_again(window, user, tmp_path):
    source, copy = tmp_path / "R&D [*].json", tmp_path / "copy.json"
    packing.write(STACK_PLAN, source)
    user.expect(source)
    user.keys("Ctrl+O")
    user.settle()
    assert (window.tabs.currentWidget(), window.result.view.solution) == (window.result, STACK_PLAN)
    user.expect(copy.with_suffix(""))
    user.keys("Ctrl+Shift+S")
    user.settle()
    assert copy.read_bytes() == source.read_bytes()

    edit(user)
    user.expect("Cancel")
    assert not window.close()
    user.expect("Save")
    user.menu("File", "Open recent", "RD [*].json")
    user.settle()
    assert packing.read(copy).objects[0].count == 31
    assert window.windowHandle().title() == "R&D [*].json – Orthopack"


@pytest.mark.parametrize("problem", [EVERY_KEY[0], *EVERY_KEY[-2:]])
def test_visiting_every_cell_and_setting_changes_nothing(window, user, problem):
    window.document.start(State.of(problem))
    for panel in window.problem.panels.values():
        panel.view.go_to(len(panel.model.rows) - 1)
        for _ in panel.model.columns:
            user.keys("F2")
            user.keys("Tab")
    for line in window.problem.settings.lines.values():
        if line.isVisible():
            user.click(line)
            user.type("\n")
    assert not window.document.modified


def test_a_broken_file_changes_nothing_and_an_invalid_plan_is_not_shown(window, user, tmp_path):
    path = tmp_path / "plan.json"
    path.write_text('{"containers": [{"size": [1]}], "objects": [{"size": [-1]}]}')
    user.expect_message("objects row 1")
    user.drop(path, window.problem.objects)
    assert window.document.state is window.welcome

    packing.write(replace(STACK_PLAN, problem=replace(STACK, locked=())), path)
    data = json.loads(path.read_text())
    data["solution"]["containers"][0]["placements"][2]["position"] = [0, 0, 0]
    path.write_text(json.dumps(data))
    user.drop(path, window.problem.objects)
    user.wait(window.notice.text)
    assert "not valid" in window.notice.text()
    assert (window.document.state.plan, window.document.path, len(window.document.draft.objects)) == (
        None,
        None,
        3,
    )


def test_a_full_disk_leaves_the_old_file_whole_and_says_so(window, user, tmp_path, monkeypatch):
    def run_out_of_room(path, data):
        with path.open("wb") as file:
            file.write(data[:10])
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = tmp_path / "load.json"
    packing.write(STACK, path)
    window.files.open(str(path))
    edit(user)
    monkeypatch.setattr(Path, "write_bytes", run_out_of_room)
    user.expect_message("The file is as it was")
    user.keys("Ctrl+S")
    user.settle()
    assert (packing.read(path), window.isWindowModified()) == (STACK, True)


def test_work_is_recovered_after_the_process_is_killed(window, user, tmp_path):
    command = [sys.executable, "-c", CRASH, str(tmp_path / "home")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[2]) as other:
        try:
            assert other.stdout.readline()
            assert not window.autosave.offer_recovery(window), "That window is still alive."
        finally:
            other.kill()
    user.expect_message("example/paper", "Recover")
    assert window.autosave.offer_recovery(window)
    assert window.problem.objects.model.index(0, 2).data() == "x"
    assert window.isWindowModified()
    user.expect("Don't save")
    assert window.close()
    assert list((tmp_path / "home" / "autosave").iterdir()) == []


def test_an_autosave_that_cannot_be_written_says_so(window, qtbot, tmp_path):
    (tmp_path / "file").touch()
    autosave = Autosave(window.document, tmp_path / "file" / "autosave")
    window.document.start(State.of(STACK), saved=False)
    with qtbot.waitSignal(autosave.failed):
        autosave.save_now()
    autosave.close()


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_shown_and_logged_and_the_work_stays(window, user):
    edit(user)
    window.errors.install()
    try:
        user.expect_message("ZeroDivisionError")
        QTimer.singleShot(0, lambda: 1 / 0)
        user.settle()
    finally:
        window.errors.uninstall()
    assert "Traceback" in window.errors.log_file.read_text()
    assert window.document.draft.problem.objects[0].count == 31


def test_tables_template_and_picture_are_exported(window, user, tmp_path):
    window.document.start(State.of(replace(STACK_PLAN, problem=replace(STACK, locked=(), name="Stack"))))
    for command, name in (
        ("Export tables…", "tables.xlsx"),
        ("Save a template workbook…", "template.xlsx"),
        ("Save the view as a picture…", "view.png"),
    ):
        user.expect(tmp_path / name)
        user.menu("File", command)
        user.settle()
    assert packing.read(tmp_path / "tables.xlsx") == window.document.draft.problem
    assert packing.read(tmp_path / "template.xlsx").objects
    assert pixels(QImage(str(tmp_path / "view.png"))).std() > 10


def test_the_theme_and_the_layout_are_remembered(window, user, open_window):
    assert pixels(window.grab().toImage()).mean() > 220
    user.menu("View", "Theme", "Dark")
    try:
        assert pixels(window.grab().toImage()).mean() < 70
        window.resize(1300, 650)
        window.close()
        again = open_window()
        assert (again.preferences.get("theme", ""), again.width(), again.height()) == ("dark", 1300, 650)
    finally:
        window.theme.choose("light")


def test_views_join_the_open_window_and_all_fits_a_small_laptop(window, user):
    native = window.winId()
    user.solve()
    for title in ("Potential containers", "Decoder"):
        user.tab(title)
    assert window.winId() == native, "Qt closed and reopened the window."
    assert (window.width(), window.height()) == (1366, 700)


def test_controls_have_accessible_names_and_no_label_takes_markup(window):
    kinds = (QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit, QAbstractButton)
    for widget in (each for kind in kinds for each in window.problem.findChildren(kind)):
        is_part = isinstance(widget, QHeaderView) or isinstance(widget.parent(), kinds)
        if widget.isVisible() and not is_part:
            assert widget.accessibleName() or widget.property("text"), widget
    markup = "<h1>big</h1>"
    window.document.start(
        State.of(
            replace(
                STACK,
                objects=[replace(row, name=markup, count=10**6) for row in STACK.objects[:1]],
                locked=(),
            )
        )
    )
    window.notice.say(markup)
    for label in (each for top in QApplication.topLevelWidgets() for each in top.findChildren(QLabel)):
        assert markup not in label.text() or label.textFormat() == Qt.TextFormat.PlainText


def test_work_goes_on_while_a_slow_save_is_written(window, user, tmp_path, monkeypatch):
    release, write = threading.Event(), packing.write
    monkeypatch.setattr(packing, "write", lambda *what: (release.wait(), write(*what)))
    saved = window.document.draft.problem
    try:
        window.files.saver.save(tmp_path / "slow.json")
        user.cell(window.problem.objects, 0, "count")
        user.type("7\n")
    finally:
        release.set()
    user.settle()
    assert (packing.read(tmp_path / "slow.json").objects, window.document.modified) == (saved.objects, True)
    user.keys("Ctrl+Z")
    assert (window.document.modified, window.document.path) == (False, tmp_path / "slow.json")


def test_a_benchmark_file_that_fits_two_layouts_is_asked_about(window, user, tmp_path):
    (tmp_path / "order.txt").write_text("2\n50 40\n12 9 2\n7 15 3\n")
    user.expect_message("What does each row hold?", "Length, width and demand")
    window.files.open(str(tmp_path / "order.txt"))
    user.settle()
    assert [item.count for item in window.document.draft.problem.objects] == [2, 3]


def test_the_menus_outlive_the_list_of_shortcuts(window, user):
    def read(dialog):
        assert "Ctrl+E" in [label.text() for label in dialog.findChildren(QLabel)]
        user.press("Close", dialog)

    for _ in range(2):
        user.expect(read)
        user.menu("Help", "Keyboard shortcuts")
        user.settle()
