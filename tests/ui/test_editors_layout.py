"""What the editors show and fold away, how their tabs are laid out, and how an input is found."""

from collections import Counter

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QScrollArea, QTabBar, QTabWidget

from pilegui.calc.analysis.needs import all_needs
from pilegui.model.fields import Record
from pilegui.ui.manual.topics import of_the_tabs
from pilegui.ui.paint import Picture
from pilegui.ui.tables.arranged import ArrangedView
from pilegui.ui.tables.sheet import SheetView
from pilegui.ui.widgets import ancestors, raise_tabs_to
from tests.support import column, example, job
from tests.ui.editors_alone import typist  # noqa: F401
from tests.ui.user import LEFT, settle

# ruff: noqa: F811


def in_sight(user, name):
    table = user.table(name)
    return [table.sheet.fields[index].title for index in table.shown_fields] if table.isVisible() else []


def cursor(user):
    """The path of the input that typing would change, if its cell can be seen."""
    view = QApplication.focusWidget()
    index, sheet = view.currentIndex(), view.sheet
    assert view.viewport().visibleRegion().contains(view.visualRect(index).center()), view.objectName()
    record, _ = sheet.cell(index.row(), index.column())
    return sheet.rows.path(user.document.project, record) + sheet.field(index).at


def test_rare_columns_come_on_request_and_stay_while_they_hold_anything(typist):
    usual = ["Name", "x", "y", "Side x", "Side y", "Shape"]
    assert in_sight(typist, "Columns") == usual
    more = typist.table("Columns").parentWidget().more
    assert (more.text(), "Rotation" in more.toolTip()) == ("7 more fields", True)
    typist.enter("Columns", 0, "Rotation", "30")
    typist.enter("Columns", 0, "Dowels", "many")
    QTest.mouseClick(more, LEFT)
    assert in_sight(typist, "Columns") == [*usual, "Rotation", "Dowels"]
    typist.click_cell("Columns", 0, "Rotation")
    typist.press("Del")
    assert cursor(typist) == ("columns", 0, "rotation")
    typist.load({"columns": [column(q="0 kPa")], "load_cases": [{"name": "D", "kind": "dead"}]})
    assert (in_sight(typist, "Columns"), in_sight(typist, "Unfactored loads")[-2:]) == (usual, ["Mz", "q"])


def test_typing_and_pasting_pass_over_hidden_columns(typist):
    typist.load({"columns": [{"name": "C1", "pile_count": 4}, {"name": "C2"}]})
    typist.enter("Columns", 0, "Shape", "round\t5")
    typist.click_cell("Columns", 1, "Shape")
    typist.paste("round\t6\t7")
    assert [(each.pile_count, each.acts_as) for each in typist.document.project.columns] == [(5, None), (6, None)]
    assert "1 of the pasted cells fell outside" in typist.messages[-1]


def test_a_field_comes_with_its_method_and_stays_once_typed(typist):
    typist.load(job())
    typist.click_cell("Cap type", "Thickness", 0)
    typist.press("Ctrl+M")
    assert "Node depth" not in in_sight(typist, "Cap type")
    typist.enter("Cap type", "Method", 0, "strut")
    typist.enter("Cap type", "Node depth", 0, "150")
    typist.enter("Cap type", "Method", 0, "beam")
    typist.press("Ctrl+M")
    assert "Node depth" in in_sight(typist, "Cap type")
    assert in_sight(typist, "Safety format") == ["Format", "Field check", "Factor of safety"]
    typist.enter("Safety format", "Format", 0, "LRFD")
    assert in_sight(typist, "Safety format") == ["Format", "Field check", "LRFD φ, compression", "LRFD φ, tension"]


def lacking():
    layers = [{"bottom": "4 m", "soil": "clay"}, {"bottom": "30 m", "soil": "sand"}]
    data = job(pile={"allowable_compression": None, "profile": "B", "length": "12 m", "method": "beta"}, fc=None)
    data["pile_types"].insert(0, {"name": "Other", "width": "300 mm", "profile": "B", "method": "nordlund"})
    return data | {
        "soil_profiles": [{"name": "A"}, {"name": "B", "layers": layers}],
        "lateral_cases": [{"name": "L", "pile_type": "P"}],
        "driving_cases": [{"name": "D", "pile_type": "P"}],
    }


def test_every_missing_input_is_found_and_marked(typist):
    typist.load(lacking())
    results = typist.document.results
    paths = [results.path_of(need.input) for need in all_needs(results)]
    assert len({path[0] for path in paths}) >= 4
    for path in paths:
        assert typist.window.editors.reveal(path)
        settle()
        assert cursor(typist)[: len(path)] == path
    assert typist.shown("Driving case", "Ram", 0) == "needed"


def test_a_hidden_row_and_a_hidden_column_are_revealed_ready_for_typing(typist):
    typist.load({"columns": [column(f"C{n}", n) for n in range(60)], "load_cases": [{"name": "D", "kind": "dead"}]})
    typist.filter("Unfactored loads", "C2")
    typist.click_heading("Unfactored loads", "Column")
    typist.table("Layers")
    path = ("columns", 55, "loads", "D", "w")
    assert typist.window.editors.reveal(path)
    settle()
    assert cursor(typist) == path
    typist.type("12\n")
    assert typist.document.project.columns[55].loads["D"].w == 12
    for path, place in {
        ("columns", 7): ("columns", 7, "name"),
        ("columns", 7, "loads"): ("columns", 7, "loads", "D", "N"),
        ("pile_types",): ("pile_types", 0, "name"),
    }.items():
        assert typist.window.editors.reveal(path)
        settle()
        assert cursor(typist) == place
    assert not typist.window.editors.reveal(("units",))


def test_the_lists_follow_the_selection_and_an_input_of_another_record_takes_it_along(typist):
    typist.load(example("house-on-ground"))
    document = typist.document
    typist.filter("Beams", "B1")
    typist.table("Columns")
    document.pick_beam("B3")
    assert typist.table("Beams").currentIndex().siblingAtColumn(0).data() == "B3"
    typist.window.editors.reveal(("beams", 5, "cover"))
    settle()
    assert (cursor(typist), document.beam.name) == (("beams", 5, "cover"), "B6")
    typist.load(example("lateral-load"))
    typist.window.editors.reveal(("lateral_cases", 2, "H"))
    settle()
    assert (cursor(typist), document.shown) == (("lateral_cases", 2, "H"), ("lateral_cases", 2))


def typed_paths(node, path):
    """Every value that was given. Of a list, only the last record is followed."""
    if isinstance(node, Record):
        for name, info in type(node).model_fields.items():
            if getattr(node, name) != info.get_default(call_default_factory=True):
                yield from typed_paths(getattr(node, name), (*path, name))
    elif isinstance(node, tuple | dict) and node:
        last = list(node)[-1] if isinstance(node, dict) else len(node) - 1
        yield from typed_paths(node[last], (*path, last))
    else:
        yield path


@pytest.mark.parametrize("stem", ["lateral-load", "house-on-ground", "nigels"])
def test_every_typed_value_of_an_example_is_in_sight(typist, stem):
    typist.load(example(stem))
    paths = set(typed_paths(typist.document.project, ())) - {("units",), ("code",), ("format",)}
    paths = sorted((path for path in paths if not {"by_others", "proposals", "tie_beams"} & set(path)), key=str)
    astray = []
    for path in paths:
        typist.window.editors.reveal(path)
        settle()
        if (found := cursor(typist))[: len(path)] != path[: len(found)]:
            astray.append((path, found))
    assert len(paths) > 20
    assert not astray


@pytest.mark.parametrize("stem", [None, "first-cap", "house-on-ground", "structures-centre-three"])
def test_nothing_scrolls_sideways_in_the_dock(typist, stem):
    if stem:
        typist.load(example(stem))
    editors, wide = typist.window.editors, []
    for index in range(editors.count()):
        editors.widget(index).build()
    for view in editors.findChildren(ArrangedView):
        raise_tabs_to(view)
        settle()
        pages = [each for each in ancestors(view) if isinstance(each, QScrollArea)]
        if view.isVisible() and any(each.horizontalScrollBar().maximum() for each in (view, *pages)):
            wide.append(view.objectName())
        for bar in (each for each in editors.findChildren(QTabBar) if each.isVisible()):
            assert bar.sizeHint().width() <= bar.width(), bar.tabText(0)
    assert (wide, editors.width()) == ([], 470)


def test_at_full_width_each_picture_stands_beside_its_tables(typist):
    typist.load(example("first-cap"))
    typist.window.resize(1366, 650)
    editors = typist.window.editors
    for index in range(editors.count() - 1):
        editors.setCurrentIndex(index)
        settle()
        pictures = [each for each in editors.findChildren(Picture) if each.isVisible()]
        views = [each for each in editors.findChildren(SheetView) if each.isVisible()]
        right = max(view.mapTo(editors, QPoint(view.width(), 0)).x() for view in views)
        assert pictures
        assert all(picture.mapTo(editors, QPoint()).x() >= right for picture in pictures), editors.tabText(index)
        assert not editors.grab().isNull()


def test_f4_gives_the_inputs_the_window_with_every_button_in_reach(user):
    user.load(example("first-cap"))
    user.click_cell("Columns", 0, "Dowels")
    user.press("F4")
    settle()
    table = user.table("Columns")
    assert (user.window.editors.width() > 1300, table.horizontalScrollBar().maximum()) == (True, 0)
    assert table.geometry().right() < table.parentWidget().width()
    QTest.mouseClick(user.window.editors.cornerWidget(), LEFT)
    user.qtbot.waitUntil(lambda: user.window.editors.width() < 500)


def test_the_window_has_two_levels_of_tabs_and_no_name_twice(user):
    for stem in ("lateral-load", "house-on-ground"):
        user.load(example(stem))
        project = user.document.project
        for key in ("caps", "beams", "pile_types", "lateral_cases", "driving_cases"):
            if getattr(project, key):
                user.document.show_subject(key, 0)
            bars = [bar for bar in user.window.findChildren(QTabBar) if bar.count()]
            names = Counter(bar.tabText(index) for bar in bars for index in range(bar.count()))
            assert [name for name, count in names.items() if count > 1] == []
    for bar in bars:
        holders = [each for each in ancestors(bar) if isinstance(each, QTabWidget) and each.tabBar() is not bar]
        beside = [each for each in ancestors(bar) if each is user.window.stage and bar is not each.tabs]
        assert len(holders) + len(beside) <= 1, bar.tabText(0)


def test_the_manual_page_follows_the_tabs(typist):
    pages = {"Columns": "loads.md", "Pile in the ground": "ground.md", "Driving cases": "driving.md"}
    for name, page in pages.items():
        typist.table(name)
        assert of_the_tabs(typist.window.editors) == page
    assert typist.window.editors.cornerWidget(Qt.Corner.TopRightCorner).text() == "Widen"
