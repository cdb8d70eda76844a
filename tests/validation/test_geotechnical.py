"""Published examples of the ground's methods. docs/ground.md and docs/load-tests.md give their sources."""

import numpy as np
import pytest

from pilegui.calc.ground.resistance.axial import resistance_profile
from pilegui.calc.ground.settlement import raft
from pilegui.calc.ground.settlement.neutral_plane import Transfer, neutral_plane_study
from pilegui.model.patterns import grid
from pilegui.model.project import Project
from tests.ground_support import capped, ground, single, with_load_test
from tests.support import FT, IN, KIP, PSF, cap_of, example, printed, results_of


def close(value):
    return pytest.approx(value, rel=0.005)


def test_setup_study_resistances():
    results = results_of(example("setup"))
    values = {name: results.subjects["pile_types", name].values for name in ("14 days", "28 days", "Alpha")}
    assert [each["setup_gain"] / KIP for each in values.values()] == close([42.98, 54.27, 16.9])
    resistances = [
        values[n][key] for n in ("Alpha", "28 days") for key in ("resistance_without_setup", "factored_compression")
    ]
    assert [535 * KIP / each for each in resistances] == close([13.6, 12.01, 9.68, 7.42])
    assert results.status == "pass"
    assert sum(len(cap.layout.piles) for cap in results.caps.values()) == 68


@pytest.mark.parametrize(
    ("name", "main_column", "in_all"),
    [("Alpha", (14, 13), (118,)), ("14 days", (10, 8), (84, 69)), ("28 days", (10, 8), (84, 68))],
)
def test_setup_study_totals_round_column_by_column(name, main_column, in_all):
    """The study's 110, 79, 64 and 60 piles divide the summed load. Column by column they are 118, 84, 69 and 68."""
    results = results_of(example("setup"))
    study = next(each for each in results.subjects["pile_types", name].studies if each.title == "Setup")
    rows = study.figures(results.context)[1].rows
    assert rows[6][2:4] == main_column
    assert rows[-1][2 : 2 + len(in_all)] == in_all
    assert rows[-1][1] / KIP == close(4324)


@pytest.mark.parametrize(
    ("layer", "depth", "friction", "toe"),
    [
        ({"soil": "clay", "su": "50 kPa"}, 5, 35.355, 450),
        ({"soil": "sand", "density": "medium"}, 2.5, 18.5, 1000),
        ({"soil": "sand", "density": "medium"}, 5, 37, 2000),
    ],
)
def test_api_unit_values_of_groundhog(layer, depth, friction, toe):
    project = Project.model_validate(ground([layer | {"bottom": "20 m", "unit_weight": "20 kN/m3"}], method="api"))
    depths, shaft, end = resistance_profile(project.pile_types[0], project.soil_profiles[0], depth)
    assert (np.diff(shaft)[-1] / np.diff(depths)[-1] / 1.6, end / 0.16) == close((friction, toe))


@pytest.mark.parametrize(("length", "shaft"), [(19.99, 51.5), (35, 137.5), (44.99, 209.7), (60, 344.1)])
def test_gec_12_h_pile_with_its_back_figured_friction(length, shaft):
    rows = ((25, 105, 0.448), (50, 112, 0.595), (90, 125, 0.595))
    layers = [
        {
            "bottom": f"{z} ft",
            "soil": "sand",
            "density": "dense",
            "unit_weight": f"{weight} pcf",
            "beta": beta,
            "spt_n": 30,
        }
        for z, weight, beta in rows
    ]
    sizes = {"shape": "H", "width": "12.22 in", "depth": "12.13 in", "head_depth": "5 ft", "length": f"{length} ft"}
    # This method's limit on the friction is out of reach, as Nordlund's method has none.
    assert single(layers, "15 ft", method="drilled-shaft", **sizes).values["shaft_resistance"] / KIP == close(shaft)


def test_das_group_in_clay():
    layers = [
        {"bottom": "15 ft", "soil": "clay", "su": "1050 psf", "alpha": 0.4},
        {"bottom": "90 ft", "soil": "clay", "su": "1775 psf", "alpha": 0.54},
    ]
    pile = {"width": "14 in", "length": "60 ft", "safety_factor": 4, "block_bearing_factor": 8.75}
    cap = cap_of(capped(layers, 1000, piles=grid(4, 3, 35 * IN, 35 * IN), **pile))
    assert cap.values["block_resistance"] / KIP == close(4314)
    assert 12 * cap.by_id["pile_compression"].capacity / KIP == close(757)


def test_gec_12_neutral_plane():
    depths, shaft = np.array([0, 19.99, 35, 44.99, 50, 53, 54, 60]), [0, 51.5, 137.5, 209.7, 250.7, 277.2, 286.3, 344.1]
    values = neutral_plane_study(Transfer(depths, np.array(shaft), 428.1), 201).values
    assert [amount.value for amount in values.values()] == close([54, 285, 486])


def test_das_settlement_of_one_pile():
    layer = {
        "bottom": "30 m",
        "soil": "sand",
        "unit_weight": "18 kN/m3",
        "phi": "35 deg",
        "Es": "25 MPa",
        "poisson": 0.35,
    }
    inputs = {"toe_share": 152 / 502, "shaft_distribution": 0.62}
    pile = single(
        [layer], shape="octagon", width="356 mm", length="21 m", E="21 GPa", working_load="502 kN", settlement=inputs
    )
    # The true octagon is 0.5 % larger than the book's rounded area.
    assert pile.values["settlement"] * 1000 == pytest.approx(19.8, rel=0.006)


def test_das_raft_on_clay_in_the_books_three_slices():
    thickness, middle = np.array([21, 12, 6]) * FT, np.array([10.5, 27, 36]) * FT
    added = raft.SPREAD.evaluate({raft.Q_g: 500 * KIP, raft.B_g: 6 * FT, raft.L_g: 9 * FT, raft.z: middle})
    soil = {raft.C_c: np.array([0.3, 0.2, 0.25]), raft.e_0: np.array([0.82, 0.7, 0.75]), raft.C_r: 0.0, raft.OCR: 1.0}
    stresses = {raft.sigma_0: np.array([2602.5, 3500.4, 4024.8]) * PSF, raft.added: added}
    assert raft.CONSOLIDATION.evaluate(soil | stresses | {raft.H: thickness}).sum() / IN == close(9.6)


def test_gec_12_raft_on_sand():
    thickness = np.array([5] * 10 + [2]) * FT
    group = {raft.Q_g: 1540 * KIP, raft.B_g: 5 * FT, raft.L_g: 41 * FT, raft.z: thickness.cumsum() - thickness / 2}
    embankment = np.array([530] * 4 + [520] * 2 + [510] * 2 + [500, 490, 490]) * PSF
    added = raft.SPREAD.evaluate(group) + embankment
    assert raft.ELASTIC.evaluate({raft.H: thickness, raft.added: added, raft.E_s: 1416e3 * PSF}).sum() / IN == close(
        0.80
    )


@pytest.mark.parametrize(
    ("formula", "ultimate", "allowable"),
    [
        ("modified ENR", 607, 101),
        ("Danish", 417, 104),
        ("Gates", 251.7, 84),
        ("Ezeldin ENR", 758.7, 126.45),
        ("Michigan ENR", 948.4, 158.1),
        ("ENR", 1600, 266.7),
        ("ENR drop hammer", 320, 53.33),
    ],
)
def test_das_driving_formulas_both_ways(formula, ultimate, allowable):
    hammer = {"formula": formula, "energy": "30 kip-ft", "efficiency": 0.8, "set": "0.125 in", "restitution": 0.4}
    hammer |= {"ram_weight": "7.5 kip", "driven_weight": "12.55 kip"}
    pile = {"profile": None, "width": "12 in", "length": "80 ft", "E": "3000 ksi", "formula_hammer": hammer}
    found = single([], **pile).values
    assert (found["formula_ultimate"] / KIP, found["formula_allowable"] / KIP) == close((ultimate, allowable))
    needed = single([], **pile, working_load=f"{found['formula_allowable']} kN").values
    assert (needed["required_set"] / IN, needed["required_blows"]) == close((0.125, 96))


def test_butler_hoy():
    points = [(0, 0), (1000, 5), (2000, 12), (2200, 20), (2300, 40), (2350, 80)]
    assert results_of(with_load_test(points)).subjects["load_tests", "T"].values["butler_hoy"] == pytest.approx(
        2134.7, abs=0.1
    )


@pytest.mark.parametrize(("fit_points", "chin", "hansen"), [(None, 538.2, 500.5), (8, 560.1, 505.2)])
def test_olson_database_h_pile(fit_points, chin, hansen):
    loads = "0 62.1 114.8 169.3 216.1 274 326.8 369.3 405.1 439.2 461.4 477.6 486.2 492.2 496.5 498.3 498.3"
    inches = "0 .025 .071 .128 .189 .28 .371 .454 .543 .661 .776 .909 1.02 1.144 1.249 1.353 1.457"
    pile = {"width": "14.695 in", "length": "55 ft", "E": f"{1147 * 660 / 14.695**2} ksi"}
    data = with_load_test(
        zip(loads.split(), map(float, inches.split()), strict=True), "kip", "in", pile, fit_points=fit_points
    )
    test = results_of(data).subjects["load_tests", "T"]
    found = [test.values[key] / KIP for key in ("davisson", "chin", "hansen_80", "fuller_hoy")]
    assert found == close([437, chin, hansen, 496.5])
    assert printed(test.studies[0].working, "s") / IN == close(0.654)
