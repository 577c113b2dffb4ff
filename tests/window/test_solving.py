import threading
import warnings
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

import packing
from app.bench import Settings
from app.document.state import State
from app.window.solving import jobs
from app.window.solving.engine import Engine, Task
from packing import ContainerType, Lock, ObjectType, Problem
from tests.dock.test_axles import half_locked_plan
from tests.document.samples import STACK, STACK_PLAN
from tests.window.user import User, share_in_color

RED, BLUE = "#E00000", "#0000E0"
# Too many odd sizes for any bound to be met soon, so that a search on it lasts until it is stopped.
ENDLESS = Problem(
    [ContainerType((233, 187, 211))],
    [ObjectType((23 + 7 * n % 41, 29 + 11 * n % 37, 19 + 13 * n % 43), 4, rotation="any") for n in range(60)],
    objective="knapsack",
)


def start_endless_search(window, user):
    window.document.start(State.of(ENDLESS))
    window.problem.search.iterations.setValue(0)
    user.press("Solve")
    user.wait(lambda: window.search.running.plan)


def test_an_edited_cell_reaches_the_pixels_of_the_result(window, user):
    rows = [ObjectType((10, 10, 10), 1, color=RED), ObjectType((10, 10, 10), 0, color=BLUE)]
    window.document.start(State.of(Problem([ContainerType((10, 10, 10))], rows)))
    user.solve()
    assert window.status.headline.text() == "1 container, proven optimal"
    assert share_in_color(window.picture(), RED) > 0.05
    assert share_in_color(window.picture(), BLUE) < 0.001

    user.tab("Problem")
    user.cell(window.problem.objects, 0, "count")
    user.type("0\n3")  # the second cell is still open when the tab changes
    user.tab("Result")
    assert window.status.headline.text() == "The result is out of date"
    assert not window.commands.print.isEnabled()
    user.solve("Solve again")
    assert (window.status.headline.text(), window.result.notice.text()) == (
        "3 containers, proven optimal",
        "",
    )
    assert share_in_color(window.picture(), BLUE) > 0.05
    assert share_in_color(window.picture(), RED) < 0.001


def test_a_late_parcel_joins_the_plan_and_nothing_moves(window, user):
    window.document.start(State.of(STACK_PLAN))
    user.tab("Problem")
    user.cell(window.problem.objects, 3, "name")
    user.type("Late\t1\t3\t3\t3\n")
    assert window.status.headline.text().startswith("1 container")
    assert window.commands.print.isEnabled()
    user.press("Add to the plan")
    user.wait(lambda: not window.search.running)
    assert window.notice.text() == "Added 1 piece; nothing moved."
    plan = window.document.state.current_plan
    assert set(STACK_PLAN.containers[0].placements) < set(plan.containers[0].placements)
    assert (plan.unplaced, packing.check(plan), window.commands.add.isEnabled()) == ((), [], False)


def test_a_warning_of_the_engine_reaches_the_user(window, monkeypatch):
    def fall_back(problem, *_, **__):
        warnings.warn("This is the last valid plan.", RuntimeWarning, stacklevel=1)
        return STACK_PLAN

    monkeypatch.setattr(packing, "solve", fall_back)
    outcome = jobs.solve(STACK, Settings(), None, print, threading.Event())
    window.document.start(State.of(STACK))
    task = Task(0, print)
    monkeypatch.setattr(window.engine, "submit", lambda _: task)
    window.solve()
    task.ended.emit(outcome)
    assert window.notice.text() == "This is the last valid plan."
    assert window.document.state.current_plan == STACK_PLAN


def test_the_search_is_seen_live_stopped_continued_and_restored(window, user):
    user.keys("F9")
    start_endless_search(window, user)
    assert window.result.view.solution is window.search.running.plan
    assert (window.document.state.plan, window.result.view.editable) == (None, False)
    assert window.status.progress.isVisible()
    user.press("Stop")
    first = user.result()
    assert packing.check(first) == []
    assert window.runs.plot.value.getData()[1][-1] == first.value
    assert window.runs.plot.bound.getData()[1][-1] == first.bound

    window.problem.search.iterations.setValue(500)
    assert user.solve("Keep improving").value >= first.value
    user.tab("Problem")
    user.fill(window.problem.settings.lines["gap"], "2\n")
    user.solve()
    table = window.runs.table
    assert [table.topLevelItem(line).text(6) for line in range(3)] == ["gap 2", "same", ""]

    oldest = table.topLevelItem(2)
    table.scrollToItem(oldest)
    user.click(table.viewport(), QPoint(20, table.visualItemRect(oldest).center().y()))
    user.press("Restore")
    assert window.document.state.current_plan is first
    assert (window.document.draft.problem.gap, window.problem.search.iterations.value()) == (0, 0)
    user.keys("Ctrl+Z")
    assert window.document.state.current_plan.problem.gap == 2


def test_a_change_by_hand_is_undone_and_its_locks_are_solved_around(window, user):
    plan = user.solve()
    lock = Lock(plan.containers[0].type, plan.containers[0].placements, closed=True)
    window.result.view.edited.emit(replace(plan, problem=replace(plan.problem, locked=[lock])), "Lock")
    assert window.commands.undo.text() == "&Undo lock"
    window.problem.search.seed.setValue(5)
    assert set(user.solve().containers[0].placements) == set(lock.placements)
    user.tab("Problem")
    user.click(window.problem.settings.unlock)
    assert window.document.draft.locked == ()
    for _ in range(3):
        user.keys("Ctrl+Z")
    assert window.result.view.solution is plan


def test_the_decoder_replaces_the_plan_only_when_asked(window, user):
    plan = user.solve()
    user.tab("Decoder")
    window.decoder.view.finish()
    assert window.document.state.plan is plan
    user.fill(window.decoder.view.direction, "3, 2, 1\n")
    window.decoder.view.finish()
    assert window.document.state.current_plan.problem.load_direction == (3, 2, 1)
    assert window.problem.settings.lines["load_direction"].text() == "3, 2, 1"


def test_a_half_locked_load_is_completed_by_the_plan_on_show(window, user):
    window.document.start(State.of(half_locked_plan()))
    plan = user.solve()
    assert (packing.check(plan), plan.value, plan.unplaced) == ([], 2, ())


def test_how_many_fit_answers_for_the_selected_object(window, user):
    def read(dialog):
        user.wait(lambda: not dialog.searching)
        assert dialog.answer.text() == "125 fit"
        assert dialog.details.text() == "100.0% full. No more can fit."
        assert share_in_color(dialog.picture.grab().toImage(), "#8030E2") > 0.05
        found, card = dialog.plan, dialog.patterns.cards[0]
        assert card.accessibleName().startswith("125 pieces, 25 a layer × 5 layers")
        user.click(card)
        assert dialog.plan is card.pattern.plan is not found
        user.press("Open this plan", dialog)

    user.cell(window.problem.objects, 0, "count")
    user.expect(read)
    user.press("How many fit?")
    user.settle()
    assert len(window.result.view.solution.containers[0].placements) == 125
    assert window.document.title == "How many fit"


def test_a_family_runs_beside_its_published_results(window, user):
    def browse(library):
        assert library.run_button.text() == "Run the family…"
        user.type("mpv/1-")
        user.press("Run 40 instances…", library)
        user.press("Cancel", library)

    def run(dialog):
        user.choose(dialog.method, "One decode")
        dialog.seed.setValue(7)
        user.press("Run", dialog)
        user.wait(lambda: dialog.run_button.text() == "Run")
        table = dialog.table
        row = {
            table.horizontalHeaderItem(at).text(): table.item(0, at).text()
            for at in range(table.columnCount())
        }
        assert (row["Class"], row["Runs"], row["Bins"], row["BRKGA-VD"]) == ("1", "40", "1324", "1271")
        dialog.pages.setCurrentWidget(dialog.each)
        user.press("Copy the table", dialog)
        _, *each = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
        assert (each[0][:2], len(each), sum(int(row[2]) for row in each)) == (["mpv/1-50-1", "7"], 40, 1324)
        user.press("Close", dialog)

    user.expect(browse, run)
    user.press("Library")
    user.settle()


@pytest.fixture
def own_engine():
    engine = Engine(compile_ahead=False)
    yield engine
    engine.close()


def test_a_search_that_dies_keeps_its_best_plan_and_closing_leaves_no_process(open_window, own_engine, qtbot):
    window = open_window(own_engine)
    user = User(window, qtbot)
    start_endless_search(window, user)
    own_engine._child.process.kill()
    user.wait(lambda: not window.search.running)
    assert "ended unexpectedly" in window.notice.text()
    assert packing.check(window.document.state.current_plan) == []

    start_endless_search(window, user)
    process = own_engine._child.process
    user.expect("Don't save")
    assert window.close()
    own_engine.close()
    assert process.poll() == 0
    user.leave()


def test_after_a_fresh_install_the_window_says_why_it_waits(open_window, qtbot, tmp_path, monkeypatch):
    monkeypatch.setenv("ORTHOPACK_CACHE", str(tmp_path / "empty"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr("app.window.solving.engine.PATIENCE_MS", 0)
    engine = Engine()
    window = open_window(engine)
    user = User(window, qtbot)
    try:
        user.press("Solve")
        user.wait(lambda: engine.compiling)
        assert "Compiling" in window.status.headline.text()
        assert window.compiling.isVisible()
        assert "Compiling" in window.result.view.empty.accessibleName()
        user.tab("Problem")
        user.cell(window.problem.objects, 0, "count")
        user.type("31\n")
        assert window.document.draft.problem.objects[0].count == 31
        user.press("Stop")
        user.wait(lambda: not window.search.running)
        assert (window.notice.text(), window.result.view.empty.accessibleName()) == ("", "No plan yet")
    finally:
        engine.close()
        user.leave()
