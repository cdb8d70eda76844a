import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from tests.calc.ground.test_proposals import site
from tests.files.importers.test_cones import layered
from tests.ui.test_imports import confirm, from_menu
from tests.ui.user import LEFT


def press(user, text):
    QTest.mouseClick(user.reveal(user.window.findChild(QPushButton, text)), LEFT)


def profile(user):
    return user.document.project.soil_profiles[0]


def test_values_are_proposed_marked_followed_and_accepted(user):
    user.load({"soil_profiles": [site()]})
    user.table("Layers")
    press(user, "Propose values")
    assert user.shown("Layers", 5, "φ") == "≈ 33"
    assert "Wolff" in user.cell("Layers", 5, "φ")[1].data(Qt.ItemDataRole.ToolTipRole)
    user.enter("Layers", 5, "SPT N", "5")
    assert [user.shown("Layers", 5, column) for column in ("SPT N", "φ")] == ["5", "≈ 28"]
    user.enter("Soil profiles", 0, "Dry", "yes")
    assert profile(user).water_depth is None
    press(user, "Accept")
    assert user.shown("Layers", 5, "φ") == "28"
    user.press("Ctrl+Z")
    assert user.shown("Layers", 5, "φ") == "≈ 28"


def test_one_tick_takes_the_support_from_fill_and_peat(user):
    pile = {"name": "P", "width": "400 mm", "length": "10 m", "profile": site().name}
    user.load({"soil_profiles": [site()], "pile_types": [pile]})
    user.enter("Soil profiles", 0, "Fill", "yes")
    assert [layer.no_support for layer in profile(user).layers[:3]] == [True, True, None]
    press(user, "Propose values")
    assert ("soil_profiles", 0, "layers") in user.document.results.warnings_by_path
    assert user.shown("Soil profiles", 0, "Fill") == "yes"


def test_the_earthquakes_inputs_appear_with_its_acceleration(user):
    def titles(name):
        return [field.title for field in user.table(name).model().fields]

    user.load({"soil_profiles": [{"name": "B", "layers": [{"bottom": "5 m", "soil": "sand"}]}]})
    assert not {"Magnitude", "Fines", "RQD"} & {*titles("Site of the profile"), *titles("Kind of ground")}
    user.enter("Site of the profile", "Peak", 0, "0.3")
    user.enter("Site of the profile", "Magnitude", 0, "7")
    user.enter("Kind of ground", 0, "Fines", "15")
    assert (profile(user).pga, profile(user).magnitude, profile(user).layers[0].fines) == (0.3, 7, 15)


def test_a_cone_test_is_imported_and_a_reading_is_corrected(user, tmp_path):
    (path := tmp_path / "S1.gef").write_text(layered((3, 0.6, 0.02), (6, 10, 0.06)))
    from_menu(user, "Cone test…", path, confirm)
    user.enter("Cone readings", 1, "qc", "0.55")
    assert profile(user).cone[1] == pytest.approx((0.04, 550, 20, None))
    user.enter("Cone readings", 1, "Depth", "4")
    assert user.shown("Cone readings", 1, "Depth") == "✗ 4"
