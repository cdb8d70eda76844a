import pytest

from tests.calc.lateral.projects import PIPE, SAND, group, in_ground


def test_a_lateral_case_is_typed_and_its_figures_follow(user):
    user.load(in_ground(PIPE | {"fy": "345 MPa"}, [SAND]))
    user.enter("Lateral cases", 0, "Name", "Wind")
    user.enter("Lateral case", "Horizontal", 0, "100")
    assert user.document.subject.values["head_deflection"] == pytest.approx(0.00576, rel=0.01)
    assert "pass" in user.shown("Lateral cases", 0, "Verdict").lower()
    user.enter("Layers", 0, "p-y points", "5: 40; 20 mm: 80 kN/m")
    assert user.document.project.soil_profiles[0].layers[0].py_points == ((0.005, 40), (0.02, 80))


def test_a_driving_case_is_typed(user):
    user.load(in_ground(PIPE | {"fy": "345 MPa"}, [SAND]))
    user.enter("Driving cases", 0, "Name", "Rig")
    for field, text in (("Ram", "70"), ("Stroke", "1"), ("Hammer cushion", "2000"), ("Helmet", "10")):
        user.enter("Driving case", field, 0, text)
    assert user.document.subject.status == "pass"


def test_py_is_switched_on_for_a_cap(user):
    user.load(group({"N": "2000 kN", "Hx": "200 kN"}))
    user.enter("Pile under lateral load", "p-y", 0, "yes")
    user.enter("Cap type", "Pile heads", 0, "fixed")
    assert user.document.results.caps["F"].forces.head_moments.min() > 0


def test_a_case_follows_its_piles_deflection_limit_once_its_own_is_cleared(user):
    def limit():
        checks = user.document.results.subjects["lateral_cases", "Old"].checks
        return next(check.capacity for check in checks if check.id == "lateral_deflection")

    case = {"name": "Old", "pile_type": "P", "H": "100 kN", "deflection_limit": "12 mm"}
    user.load(in_ground(PIPE | {"fy": "345 MPa"}, [SAND]) | {"lateral_cases": [case]})
    user.enter("Pile under lateral load", "Deflection limit", 0, "18")
    assert limit() == 0.012
    user.click_cell("Lateral case", "Own deflection", 0)
    user.press("Delete")
    assert limit() == pytest.approx(0.018)
