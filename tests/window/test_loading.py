"""The guides to a lorry and to pallets, as a new user would follow them. They also make the guides' pictures:

ORTHOPACK_GUIDE_IMAGES=docs/images python -m pytest tests/window/test_loading.py
"""

from dataclasses import replace

import packing
from app.document.document import State
from instance_library.presets import preset
from tests.loads.plans import van_round
from tests.window.test_jobs import export_pdf


def open_page(user, page):
    view = user.window.result.view
    view.finish()
    tabs = view.details.tabBar()
    user.click(tabs, tabs.tabRect(view.details.indexOf(page)).center())


def test_a_plan_with_warnings_is_never_plain_green(window):
    plan, status = van_round(), window.status
    window.document.start(State.of(plan))
    assert status.headline.property("tone") != "good"
    status.tally.job.finish()
    assert (status.headline.text(), status.headline.property("tone")) == (
        "1 container, proven optimal  ·  2 warnings",
        "warning",
    )
    rows = [replace(row, weight=0) for row in plan.problem.objects]
    floor = tuple(piece for piece in plan.containers[0].placements if piece.object != 2)
    problem = replace(plan.problem, objects=[*rows[:2], replace(rows[2], count=0), rows[3]])
    window.document.start(
        State.of(replace(plan, problem=problem, containers=(packing.PackedContainer(0, floor),)))
    )
    status.tally.job.finish()
    assert status.headline.property("tone") == "good"


def test_a_lorry_is_loaded_within_its_axle_limits(window, user, tmp_path):
    window.files.open("example/lorry")
    for name in ("3.5 t van", "18 t rigid lorry"):
        user.button_menu(window.problem.containers, window.problem.presets, name)
    (lorry,) = window.document.draft.problem.containers
    assert (lorry.axles, lorry.obstacles) == (preset("lorry").axles, ())
    plan = user.solve()
    assert (packing.check(plan), plan.unplaced) == ([], ())
    dock = window.result.view.dock
    open_page(user, dock.axles)
    assert dock.diagram.isVisible()
    user.look("load-axles")
    text = export_pdf(user, tmp_path / "lorry.pdf")
    assert all(words in text for words in ("Axle loads", "After stop 2", "Unloading container 1", "FT-600"))


def test_one_solve_builds_pallets_and_loads_them(window, user, tmp_path):
    window.files.open("example/trailer")
    plan = user.solve()
    assert (packing.check(plan), plan.unplaced) == ([], ())
    view = window.result.view
    open_page(user, view.dock.cartons)
    assert view.dock.cartons.model().rowCount() == 950
    assert len(view.viewer.canvas.scene.colors) == 950 + len(plan.pallets)
    user.look("load-pallets")
    text = export_pdf(user, tmp_path / "trailer.pdf")
    assert all(
        words in text for words in ("Build pallet", f"Pallet 1 of {len(plan.pallets)}", "Do not stack")
    )
