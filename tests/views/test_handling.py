from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from packing.plans.editing import Piece
from tests.views.driving import AMBER, BLUE, GREEN, LEFT, RED, RIGHT, area, plan, stack

Key = Qt.Key
TOP = (20, 20, 80)


def choose(user, menu, text):
    entry = next(each for each in menu.actions() if text in each.text())
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())
    user.wait()


def test_a_dragged_box_snaps_to_a_lit_place(result):
    result.show(stack())
    start, near_corner = result.pixel(*TOP), result.pixel(100, 80, 40) + QPoint(5, -4)
    result.click(start)
    result.hold(start, near_corner)
    assert area(result.look(), BLUE) == 0
    assert result.sees(GREEN, 120, 15, 20)
    assert area(result.look(), AMBER) > 40
    result.release(near_corner)
    assert result.positions() == [(0, 0, 0), (80, 60, 0)]
    assert (result.edits, result.tab.selected) == (["Move Blue"], Piece(0, 1))
    assert area(result.look(), GREEN) == 0


def test_a_drag_that_ends_where_it_began_or_is_given_up_changes_nothing(result):
    result.show(stack())
    start = result.pixel(*TOP)
    result.click(start)
    result.drag(start, start)
    result.hold(start, result.pixel(100, 80, 40))
    result.key(Key.Key_Escape)
    result.release(result.pixel(100, 80, 40))
    assert result.edits == []
    assert area(result.look(), BLUE) > 200


def test_a_move_that_breaks_a_rule_is_refused_with_the_reason(result, qtbot):
    result.show(plan((120, 100, 100), [[(0, (0, 0, 0)), (1, (80, 60, 0))]], red={"max_load": 0}))
    start, end = result.pixel(100, 80, 40), result.pixel(*TOP)
    result.click(start)
    result.hold(start, end)
    assert "may carry nothing" in result.hint
    with qtbot.waitSignal(result.tab.message) as said:
        result.release(end)
    assert "this piece (Blue) rests on piece 1 (Red), which may carry nothing" in said.args[0]
    assert result.edits == []


def test_take_out_and_place_from_the_unplaced_list(result):
    result.show(stack())
    result.click(result.pixel(20, 40, 20))
    result.key(Key.Key_Delete)
    assert "hangs in the air" in result.hint
    result.click(result.pixel(*TOP))
    result.key(Key.Key_Delete)
    assert area(result.look(), BLUE) == 0
    assert result.tab.unplaced.card(0).detail == "Taken out by hand"

    result.press(result.tab.commands.place_tool)
    assert result.sees(GREEN, 100, 80, 20)
    result.click(result.pixel(100, 20, 20))
    assert result.positions() == [(0, 0, 0), (80, 0, 0)]
    assert result.edits == ["Take out Blue", "Place Blue"]
    assert not result.tab.unplaced.isVisible()


def test_a_part_slides_on_its_sheet_and_turns_in_place_or_in_hand(result):
    result.show(plan((200, 100), [[(0, (0, 0)), (1, (40, 0))]], blue={"size": (40, 20), "rotation": "any"}))
    result.drag(result.pixel(60, 10), result.pixel(120, 50))
    assert result.positions()[1] == (100, 40)
    result.key(Key.Key_R)
    assert result.tab.solution.containers[0].placements[1].size == (20, 40)
    result.hold(result.pixel(110, 60), result.pixel(181, 91))
    result.key(Key.Key_R)
    result.release(result.pixel(181, 91))
    assert result.tab.solution.containers[0].placements[1][1:] == ((160, 80), (40, 20))


def test_a_piece_moves_to_another_container_by_drag_list_or_menu(result, qtbot):
    result.show(plan((130,), [[(0, (0,)), (1, (40,))], [(0, (0,))]], container={"name": "R&D"}))
    result.drag(result.pixel(60), result.pixel(110, container=1))
    assert result.positions(1) == [(0,), (90,)]

    listed = result.tab.containers
    first = listed.viewport().mapToGlobal(listed.visualRect(listed.model().index(0)).center())
    result.drag(result.pixel(110, container=1), result.canvas.mapFromGlobal(first))
    assert result.positions(0) == [(0,), (40,)]

    result.click(result.pixel(60), RIGHT)
    choose(result, QApplication.activePopupWidget(), "Move to")
    qtbot.waitUntil(result.tab.commands.move.isVisible)
    choose(result, result.tab.commands.move, "New bar: R&&D")
    assert (result.tab.container, result.positions(2)) == (2, [(0,)])


def test_a_locked_box_is_hatched_and_stays_put(result):
    result.show(plan((120, 100, 100), [[(0, (0, 0, 0))], [(0, (0, 0, 0)), (1, (0, 0, 40))]]))
    result.click_row(result.tab.containers, 1)
    result.click(result.pixel(*TOP, container=1))
    patch = [result.pixel(4 + step, 40, 6, container=1) for step in range(20)]
    plain = {result.tab.grab_image().pixel(at) for at in patch[:1]}
    result.key(Key.Key_L)
    assert len(result.tab.solution.problem.locked[0].placements) == 2
    assert (result.tab.selected, result.tab.containers.card(0).locked) == (Piece(0, 1), True)
    hatched = result.tab.grab_image()
    assert {hatched.pixel(at) for at in patch} > plain
    assert area(result.look(), RED) > 100

    result.drag(result.pixel(*TOP), result.pixel(100, 80, 40))
    assert "locked" in result.hint
    result.click(QPoint(5, 5), RIGHT)
    choose(result, QApplication.activePopupWidget(), "Unlock container 1")
    assert result.edits == ["Lock Blue", "Unlock container 1"]


def test_nothing_is_edited_during_a_search(result):
    result.show(stack())
    result.tab.set_editable(False)
    result.click(result.pixel(*TOP))
    for key in (Key.Key_Delete, Key.Key_L):
        result.key(key)
    result.drag(result.pixel(*TOP), result.pixel(100, 80, 40))
    assert result.edits == []
