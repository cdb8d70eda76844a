"""The stage, the order of the results, and what the window loads to start."""

import os
import subprocess
import sys

from PySide6.QtTest import QTest

from pilegui.bundled import MANUAL
from pilegui.calc.formula.check import Check
from pilegui.drawing.shapes import Text
from pilegui.drawing.site import site_extent, site_plan
from pilegui.ui.manual.topics import of_the_window
from pilegui.ui.results.order import Fold
from tests.calc.building.test_site import row_of_caps
from tests.support import example, example_path, job, points
from tests.ui.pointing import click_view
from tests.ui.user import LEFT, PLAIN

VIEWS = ["Cap plan", "Site plan", "3D", "Figures", "Schedules"]


def views(user):
    tabs = user.window.stage.tabs
    return [tabs.tabText(index) for index in range(tabs.count())]


def listed(user):
    return [row.id if isinstance(row, Check) else row.title for row in user.window.results.checks.checks.rows]


def test_the_views_stay_whatever_is_selected(user):
    user.load(example("first-cap"))
    click_view(user, "Schedules")
    user.document.show_subject("pile_types", 0)
    assert (views(user), user.window.stage.view) == (VIEWS, "Schedules")


def test_the_cap_plan_gives_way_to_a_pile_type_and_comes_back(user):
    user.load(example("first-cap"))
    user.document.show_subject("pile_types", 0)
    assert (views(user), user.window.stage.view) == (VIEWS, "Figures")
    user.document.show_subject("caps", 0)
    assert user.window.stage.view == "Cap plan"


def test_every_figure_of_a_beam_is_in_sight_and_the_choice_is_kept(user):
    user.load(example("house"))
    user.qtbot.waitUntil(lambda: not user.document.results.waiting)
    user.press("Ctrl+4")
    titles = user.window.stage.figures.titles
    boxes = {titles.item(row).text(): titles.visualItemRect(titles.item(row)) for row in range(titles.count())}
    assert len(boxes) > 4 and all(titles.viewport().rect().contains(box) for box in boxes.values())
    QTest.mouseClick(titles.viewport(), LEFT, PLAIN, boxes["Elevation"].center())
    user.document.pick_beam("B3")
    assert (user.window.stage.view, titles.currentItem().text()) == ("Figures", "Elevation")


def test_failures_come_first_and_what_does_not_arise_is_folded(user):
    user.load(job(pile={"allowable_compression": "400 kN"}))
    checks = user.window.results.checks
    assert (listed(user)[0], "pile_tension" in listed(user)) == ("pile_compression", False)
    fold = checks.checks.index(listed(user).index("Do not arise"))
    checks.scrollTo(fold)
    QTest.mouseClick(checks.viewport(), LEFT, PLAIN, checks.visualRect(fold).center())
    assert "pile_tension" in listed(user)
    user.press("Return")
    assert "pile_tension" not in listed(user)
    folded = sum(row.size for row in checks.checks.rows if isinstance(row, Fold) and row.title != "Other results")
    assert folded + sum(isinstance(row, Check) for row in checks.checks.rows) == len(user.document.cap.checks)


def test_the_governing_check_leads_a_cap_that_passes(user):
    user.load(example("first-cap"))
    assert listed(user)[0] == user.document.cap.governing.id


def test_a_folded_check_that_fails_in_a_drag_comes_to_the_top_and_no_panel_is_rebuilt(user):
    user.load(job())
    user.drag((0.75, 0.75), (0.8, 0.75), release=False)
    watched, fields = user.window.watch.found, user.window.results.properties.form.view.sheet.fields
    assert "pile_spacing" not in listed(user)
    QTest.mouseMove(user.plan.viewport(), user.plan.pixel(0.75, 0.1).toPoint())
    failing = [check.id for check in user.document.cap.checks if check.status == "fail"]
    assert "pile_spacing" in failing and set(listed(user)[: len(failing)]) == set(failing)
    user.window.watch.catch_up()
    assert user.window.watch.found is watched and user.window.results.properties.form.view.sheet.fields is fields
    user.press("Esc")


def test_the_inputs_open_to_full_width_and_give_the_room_back(user):
    user.load(job())
    window, width = user.window, user.window.editors.width()
    user.press("F4")
    user.qtbot.waitUntil(lambda: window.editors.width() > 1300)
    user.press("Ctrl+2")
    user.qtbot.waitUntil(lambda: window.editors.width() == width)
    assert window.site.isVisible() and window.results.isVisible() and not window.editors.full_width.isChecked()


def test_an_example_that_fails_on_purpose_says_why(user):
    user.window.storage.open(example_path("fotinos-interior"))
    assert user.window.banner.isVisible() and user.window.banner.text.text() == user.document.project.notes
    user.load(job())
    assert not user.window.banner.isVisible()


def test_the_site_plan_bears_the_marks(user):
    data = row_of_caps((0, 0), (6, 0))
    data["columns"][1]["loads"]["D"]["N"] = "9000 kN"
    user.load(data)
    user.go_to_site()
    shapes = site_plan(user.document.results, user.plan.view, site_extent(user.document.results))
    assert {"F0 T", "F1 T-a"} <= {shape.text for shape in shapes if isinstance(shape, Text)}


def test_the_site_plan_fits_the_foundations_and_the_boundary_beside_them(user):
    user.load(row_of_caps((0, 0), (9, 0)) | {"boundary": points([(-2.5, -40), (80, -40), (80, 40), (-2.5, 40)])})
    user.go_to_site()
    (left, _), (right, _) = user.plan.extent()
    assert left < -2.5 and right < 12


def test_the_manuals_topic_follows_what_is_on_screen(user):
    window, seen = user.window, []
    user.load(example("boundary-strap"))
    for act in (
        window.stage.focus_plan,
        lambda: user.document.pick_beam("S1"),
        lambda: click_view(user, "Cap plan"),
        window.results.checks.setFocus,
        lambda: user.click_cell("Columns", 0, "x"),
        window.show_attention,
    ):
        act()
        seen.append(of_the_window(window, window.focusWidget()).partition("#")[0])
    assert seen == ["building.md", "beams.md", "caps.md", "cap-methods.md", "loads.md", "verdicts.md"]
    assert all((MANUAL / page).is_file() for page in seen)


def test_the_launch_loads_no_design_search_and_no_view_that_is_not_on_show(tmp_path):
    script = "import sys; from pilegui.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, example_path("first-cap"), "--screenshot", tmp_path / "window.png"]
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "PILEGUI_HOME": str(tmp_path)}
    loaded = subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout.split()
    late = ("calc.design", "ui.site.panel", "ui.solid_view", "ui.figure_browser", "ui.attention.drawer", "report.book")
    assert "pilegui.ui.window" in loaded
    assert not [name for name in loaded if name.removeprefix("pilegui.").startswith(late)]
